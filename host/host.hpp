// The host is the Tcl, 8.6 or 9, that tclshim has been loaded into. These are the basic operations
// that tclshim needs from it, and they behave the same in both.
#pragma once

#include "host/calls.hpp"

#include <climits>
#include <initializer_list>
#include <span>
#include <utility>

namespace tclshim::host {

/// The facts about the host. host::findHost sets every field before anything else runs, and again
/// in each life of the host (see lifetime.hpp).
struct State {
    bool isTcl9;
    abi::Version version; ///< A Tcl 9 that is later than any known counts as the latest.
    bool isLaterThanKnown;
    const abi::TableHeader* table;
    const Tcl_ObjType* byteArrayType;
    const Tcl_ObjType* intType;
    const Tcl_ObjType* doubleType;
    const Tcl_ObjType* listType;
    const Tcl_ObjType* booleanType;
    const Tcl_ObjType* stringType; ///< The host's own, not one of tclshim's.
};
inline State state{};

/// Whether the process is a program for Tcl 8.6 that has got its Tcl 9 from the drop-in. It is set
/// before Tcl starts, and holds for every life of the host.
inline bool isDropIn = false;

inline bool isTcl9() {
    return state.isTcl9;
}

/// Stops the process through the host's panic handler, with "tclshim: " before the message.
[[noreturn, gnu::cold, gnu::format(printf, 1, 2)]] void panic(const char* format, ...);

[[noreturn, gnu::cold]] void panicTooLong(const char* function, long long length);

/// A length as the 8.x ABI reports it. Panics, naming `function`, where it does not fit.
template <typename Integer>
int narrow(Integer length, const char* function) {
    if (!std::in_range<int>(length)) [[unlikely]] {
        panicTooLong(function, static_cast<long long>(length));
    }
    return static_cast<int>(length);
}

// The host's allocator. tryAllocate and tryReallocate return null on failure, which on 8.6 includes
// any size above its 32-bit limit. The others panic.
void* tryAllocate(std::size_t size);
void* tryReallocate(void* block, std::size_t size);
void* allocate(std::size_t size);
void* reallocate(void* block, std::size_t size);
inline void release(void* block) {
    Tcl_Free(static_cast<char*>(block));
}

/// A Tcl_ObjType with Tcl 9's extra fields, which makes it safe on both hosts.
using ObjType = tcl9::ObjType;

/// The length in bytes of a Tcl_Obj's string representation, which must already exist.
inline std::size_t byteLength(const Tcl_Obj* value) {
    // One load and a mask, because a branch here shows in every call on a short string.
    const auto bits = static_cast<std::size_t>(reinterpret_cast<const tcl9::Obj*>(value)->length);
    return bits & (UINT32_MAX | -static_cast<std::size_t>(isTcl9()));
}

/// Sets a Tcl_Obj's string representation to a block from the host's allocator, without freeing an
/// earlier one. It writes all 64 bits of Tcl 9's length field, whose upper 32 are padding on 8.6.
inline void setBytes(Tcl_Obj* value, char* bytes, std::size_t length) {
    value->bytes = bytes;
    reinterpret_cast<tcl9::Obj*>(value)->length =
        isTcl9() ? static_cast<tcl9::Tcl_Size>(length) : narrow(length, "a value of Tcl 8.6");
}

/// Calls the Tcl_Obj's updateStringProc, and returns the string representation.
char* makeString(Tcl_Obj* value);

/// The Tcl_Obj's string representation, which is generated if need be. A NUL follows it.
inline std::string_view text(Tcl_Obj* value) {
    const char* bytes = value->bytes != nullptr ? value->bytes : makeString(value);
    return {bytes, byteLength(value)};
}

/// Tcl_InvalidateStringRep.
void dropString(Tcl_Obj* value);

inline void dropInternalRep(Tcl_Obj* value) {
    if (value->typePtr != nullptr && value->typePtr->freeIntRepProc != nullptr) {
        value->typePtr->freeIntRepProc(value);
    }
    value->typePtr = nullptr;
}

inline bool isShared(const Tcl_Obj* value) {
    return value->refCount > 1;
}

/// Tcl_IncrRefCount.
inline void retain(Tcl_Obj* value) {
    ++value->refCount;
}

/// Tcl_DecrRefCount.
inline void discard(Tcl_Obj* value) {
    if (value->refCount <= 1) {
        TclFreeObj(value);
    } else {
        --value->refCount;
    }
}

/// Holds one reference to a Tcl_Obj, or nothing.
class Ref {
public:
    Ref() = default;
    explicit Ref(Tcl_Obj* value) : value_(value) {
        if (value_ != nullptr) {
            retain(value_);
        }
    }
    Ref(const Ref& other) : Ref(other.value_) {}
    Ref(Ref&& other) noexcept : value_(std::exchange(other.value_, nullptr)) {}
    Ref& operator=(Ref other) noexcept {
        std::swap(value_, other.value_);
        return *this;
    }
    ~Ref() {
        if (value_ != nullptr) {
            discard(value_);
        }
    }

    Tcl_Obj* get() const { return value_; }
    operator Tcl_Obj*() const { return value_; }

private:
    Tcl_Obj* value_ = nullptr;
};

/// A new Tcl_Obj whose string representation has exactly these bytes.
Tcl_Obj* newString(std::string_view bytes);
Tcl_Obj* newByteArray(std::span<const unsigned char> bytes);
Tcl_Obj* newList(std::span<Tcl_Obj* const> elements);

/// Tcl_AppendToObj.
inline void append(Tcl_Obj* value, std::string_view bytes) {
    if (isTcl9()) {
        tcl9::Tcl_AppendToObj(value, bytes.data(), std::ssize(bytes));
    } else {
        tcl86::Tcl_AppendToObj(value, bytes.data(), narrow(bytes.size(), "Tcl_AppendToObj"));
    }
}

/// Whether this is a byte array with no string representation. Each byte is then one character, and
/// nothing needs decoding.
inline bool isPureByteArray(const Tcl_Obj* value) {
    return value->typePtr == state.byteArrayType && value->bytes == nullptr;
}

/// The bytes of a Tcl_Obj whose typePtr is state.byteArrayType.
std::span<unsigned char> bytesOf(Tcl_Obj* value);

/// Sets the length of an 8.x Tcl_DString and puts a NUL after it. Growth is amortised.
void resize(Tcl_DString* string, std::size_t length);

Tcl_Obj* result(Tcl_Interp* interp);
void setResult(Tcl_Interp* interp, Tcl_Obj* value);

/// Leaves a message and an error code in `interp`, unless it is null. Returns TCL_ERROR.
int fail(Tcl_Interp* interp, std::string_view message,
         std::initializer_list<std::string_view> errorCode = {});

/// The words of a command, as in objv.
using Words = std::span<Tcl_Obj* const>;

/// Tcl_WrongNumArgs. Returns TCL_ERROR.
int failUsage(Tcl_Interp* interp, Words words, const char* usage);

/// Runs one command. Its words are not parsed or substituted.
int invoke(Tcl_Interp* interp, Words words, int flags = TCL_EVAL_GLOBAL);
int invoke(Tcl_Interp* interp, std::initializer_list<std::string_view> words);

/// Runs a script at the global level.
int evaluate(Tcl_Interp* interp, std::string_view script);

} // namespace tclshim::host
