// The byte array functions, which accept any Tcl_Obj as they do in 8.6.

#include "bridge/values/byte_arrays.hpp"

#include "bridge/adapters.hpp"
#include "bridge/values/dstring.hpp"
#include "host/host.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

// The Tcl_ObjType "tclshim:lowbytes" is for a Tcl_Obj that was read as bytes although its string
// has a character above U+00FF. Giving it Tcl 9's own byte array type would make Tcl 9's commands
// ignore the string. This type keeps the string, and its internal representation is a second
// Tcl_Obj, a real byte array of the low bytes.

Tcl_Obj*& lowBytesOf(Tcl_Obj* value) {
    return reinterpret_cast<Tcl_Obj*&>(value->internalRep.otherValuePtr);
}

void freeLowBytes(Tcl_Obj* value) {
    host::discard(lowBytesOf(value));
}

void copyLowBytes(Tcl_Obj* source, Tcl_Obj* copy) {
    host::retain(lowBytesOf(copy) = host::newByteArray(host::bytesOf(lowBytesOf(source))));
    copy->typePtr = source->typePtr;
}

/// The updateStringProc. It runs only after the extension has invalidated the string
/// representation, as it does when it has changed the bytes.
void encodeLowBytes(Tcl_Obj* value) {
    const host::Ref copy(host::newByteArray(host::bytesOf(lowBytesOf(value))));
    const std::string_view text = host::text(copy);
    if (tcl9::Tcl_InitStringRep(value, text.data(), text.size()) == nullptr) {
        host::panic("unable to allocate %zu bytes", text.size());
    }
}

constexpr host::ObjType lowBytesType{
    {"tclshim:lowbytes", freeLowBytes, copyLowBytes, encodeLowBytes, nullptr}};

/// Converts an unshared Tcl_Obj to a byte array that has a NUL after it. No Tcl promises that NUL,
/// but SQLite's `copy` reads each line so, and in 8.6 usually finds one.
void convertWithTerminator(Tcl_Obj* value) {
    const std::span<unsigned char> bytes = host::bytesOf(value);
    if (bytes.data() == nullptr || value->typePtr != host::state.byteArrayType) {
        return;
    }
    const std::size_t length = host::byteLength(value);
    char* const text = std::exchange(value->bytes, nullptr); // Tcl would free it.
    tcl9::Tcl_SetByteArrayLength(value, std::ssize(bytes) + 1)[bytes.size()] = 0;
    tcl9::Tcl_SetByteArrayLength(value, std::ssize(bytes));
    host::setBytes(value, text, length);
}

} // namespace

Tcl_Obj* newLowBytes(std::string_view text) {
    HostDString buffer;
    const unsigned short* units =
        tcl9::Tcl_UtfToChar16DString(text.data(), std::ssize(text), buffer);
    const auto count = static_cast<tcl9::Tcl_Size>(buffer.view().size() / sizeof *units);

    Tcl_Obj* bytes = tcl9::Tcl_NewByteArrayObj(nullptr, count);
    std::copy_n(units, count, host::bytesOf(bytes).begin());
    return bytes;
}

Tcl_Obj* asBytes(Tcl_Obj* value) {
    if (value->typePtr == &lowBytesType) {
        return lowBytesOf(value);
    }
    if (value->typePtr == host::state.byteArrayType || host::bytesOf(value).data() != nullptr) {
        return value;
    }
    Tcl_Obj* bytes = newLowBytes(host::text(value));
    host::dropInternalRep(value);
    host::retain(lowBytesOf(value) = bytes);
    value->typePtr = &lowBytesType;
    return bytes;
}

void becomeBytes(Tcl_Obj* value) {
    if (asBytes(value) != value) {
        const host::Ref owner(lowBytesOf(value));
        const std::span<unsigned char> bytes = host::bytesOf(owner);
        tcl9::Tcl_SetByteArrayObj(value, bytes.data(), std::ssize(bytes));
    }
}

unsigned char* Tcl_GetByteArrayFromObj(Tcl_Obj* value, int* length) {
    if (value->typePtr != host::state.byteArrayType && value->typePtr != &lowBytesType &&
        value->bytes != nullptr && !host::isShared(value)) {
        convertWithTerminator(value);
    }
    const std::span<unsigned char> bytes =
        host::bytesOf(value->typePtr == host::state.byteArrayType ? value : asBytes(value));
    if (length != nullptr) {
        *length = host::narrow(bytes.size(), __func__);
    }
    return bytes.data();
}

unsigned char* Tcl_SetByteArrayLength(Tcl_Obj* value, int length) {
    becomeBytes(value);
    return tcl9::Tcl_SetByteArrayLength(value, std::max(length, 0));
}

Tcl_Obj* Tcl_NewByteArrayObj(const unsigned char* bytes, int length) {
    return tcl9::Tcl_NewByteArrayObj(bytes, std::max(length, 0));
}

Tcl_Obj* Tcl_DbNewByteArrayObj(const unsigned char* bytes, int length, const char* file, int line) {
    return tcl9::Tcl_DbNewByteArrayObj(bytes, std::max(length, 0), file, line);
}

void Tcl_SetByteArrayObj(Tcl_Obj* value, const unsigned char* bytes, int length) {
    tcl9::Tcl_SetByteArrayObj(value, bytes, std::max(length, 0));
}

} // namespace tclshim::bridge
