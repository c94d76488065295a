#include "host/host.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace tclshim::host {
namespace {

// 8.6 adds its block header to an unsigned size without checking for overflow.
constexpr std::size_t largestBlock86 = UINT_MAX - 64;

void* orPanic(void* block, std::size_t size) {
    if (block == nullptr) {
        panic("unable to allocate %zu bytes", size);
    }
    return block;
}

Tcl_Obj* newWordList(std::initializer_list<std::string_view> words) {
    Tcl_Obj* list = newList({});
    for (std::string_view word : words) {
        Tcl_ListObjAppendElement(nullptr, list, newString(word));
    }
    return list;
}

} // namespace

void panic(const char* format, ...) {
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (state.table != nullptr) {
        Tcl_Panic("tclshim: %s", message);
    }
    std::fprintf(stderr, "tclshim: %s\n", message);
    std::abort();
}

void panicTooLong(const char* function, long long length) {
    panic("%s: a length of %lld is too long for the 32 bits of Tcl 8", function, length);
}

void* tryAllocate(std::size_t size) {
    if (isTcl9()) {
        return tcl9::Tcl_AttemptAlloc(size);
    }
    return size > largestBlock86 ? nullptr : tcl86::Tcl_AttemptAlloc(static_cast<unsigned>(size));
}

void* tryReallocate(void* block, std::size_t size) {
    if (isTcl9()) {
        return tcl9::Tcl_AttemptRealloc(block, size);
    }
    return size > largestBlock86
               ? nullptr
               : tcl86::Tcl_AttemptRealloc(static_cast<char*>(block), static_cast<unsigned>(size));
}

void* allocate(std::size_t size) {
    return orPanic(tryAllocate(std::max<std::size_t>(size, 1)), size);
}

void* reallocate(void* block, std::size_t size) {
    return orPanic(tryReallocate(block, std::max<std::size_t>(size, 1)), size);
}

char* makeString(Tcl_Obj* value) {
    return isTcl9() ? tcl9::Tcl_GetStringFromObj(value, nullptr) : tcl86::Tcl_GetString(value);
}

void dropString(Tcl_Obj* value) {
    if (isTcl9()) {
        tcl9::Tcl_InvalidateStringRep(value);
    } else {
        tcl86::Tcl_InvalidateStringRep(value);
    }
}

Tcl_Obj* newString(std::string_view bytes) {
    return isTcl9() ? tcl9::Tcl_NewStringObj(bytes.data(), std::ssize(bytes))
                    : tcl86::Tcl_NewStringObj(bytes.data(), narrow(bytes.size(), "a new string"));
}

Tcl_Obj* newByteArray(std::span<const unsigned char> bytes) {
    return isTcl9() ? tcl9::Tcl_NewByteArrayObj(bytes.data(), std::ssize(bytes))
                    : tcl86::Tcl_NewByteArrayObj(bytes.data(), narrow(bytes.size(), "new bytes"));
}

Tcl_Obj* newList(std::span<Tcl_Obj* const> elements) {
    return isTcl9() ? tcl9::Tcl_NewListObj(std::ssize(elements), elements.data())
                    : tcl86::Tcl_NewListObj(narrow(elements.size(), "a new list"), elements.data());
}

std::span<unsigned char> bytesOf(Tcl_Obj* value) {
    if (isTcl9()) {
        tcl9::Tcl_Size length = 0;
        unsigned char* bytes = tcl9::Tcl_GetBytesFromObj(nullptr, value, &length);
        return {bytes, static_cast<std::size_t>(length)};
    }
    int length = 0;
    unsigned char* bytes = tcl86::Tcl_GetByteArrayFromObj(value, &length);
    return {bytes, static_cast<std::size_t>(length)};
}

void resize(Tcl_DString* string, std::size_t length) {
    if (length >= static_cast<std::size_t>(string->spaceAvl)) {
        const std::size_t needed = narrow(length + 1, "a Tcl_DString");
        const std::size_t doubled = std::min<std::size_t>(2UL * string->spaceAvl, INT_MAX);
        const std::size_t space = std::max(needed, doubled);
        if (string->string == string->staticSpace) {
            string->string = static_cast<char*>(allocate(space));
            std::memcpy(string->string, string->staticSpace, sizeof string->staticSpace);
        } else {
            string->string = static_cast<char*>(reallocate(string->string, space));
        }
        string->spaceAvl = static_cast<int>(space);
    }
    string->length = static_cast<int>(length);
    string->string[length] = '\0';
}

Tcl_Obj* result(Tcl_Interp* interp) {
    return common::Tcl_GetObjResult(interp);
}

void setResult(Tcl_Interp* interp, Tcl_Obj* value) {
    common::Tcl_SetObjResult(interp, value);
}

int fail(Tcl_Interp* interp, std::string_view message,
         std::initializer_list<std::string_view> errorCode) {
    if (interp != nullptr) {
        setResult(interp, newString(message));
        if (errorCode.size() != 0) {
            Tcl_SetObjErrorCode(interp, newWordList(errorCode));
        }
    }
    return TCL_ERROR;
}

int failUsage(Tcl_Interp* interp, Words words, const char* usage) {
    if (isTcl9()) {
        tcl9::Tcl_WrongNumArgs(interp, std::ssize(words), words.data(), usage);
    } else {
        tcl86::Tcl_WrongNumArgs(interp, static_cast<int>(words.size()), words.data(), usage);
    }
    return TCL_ERROR;
}

int invoke(Tcl_Interp* interp, Words words, int flags) {
    const Ref owner(newList(words));
    return isTcl9()
               ? tcl9::Tcl_EvalObjv(interp, std::ssize(words), words.data(), flags)
               : tcl86::Tcl_EvalObjv(interp, static_cast<int>(words.size()), words.data(), flags);
}

int invoke(Tcl_Interp* interp, std::initializer_list<std::string_view> words) {
    // Tcl runs a list that has no string representation as one command, without parsing it.
    return Tcl_EvalObjEx(interp, Ref(newWordList(words)), TCL_EVAL_GLOBAL);
}

int evaluate(Tcl_Interp* interp, std::string_view script) {
    return isTcl9() ? tcl9::Tcl_EvalEx(interp, script.data(), std::ssize(script), TCL_EVAL_GLOBAL)
                    : tcl86::Tcl_EvalEx(interp, script.data(), narrow(script.size(), "a script"),
                                        TCL_EVAL_GLOBAL);
}

} // namespace tclshim::host
