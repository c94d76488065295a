#include "bridge/values/byte_arrays.hpp"

#include "bridge/adapters.hpp"
#include "bridge/values/dstring.hpp"
#include "host/host.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

// Such a value cannot take Tcl 9's own type, which would make its commands ignore the string.
// This one keeps the string and holds a real byte array beside it.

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

/// Runs once the extension has changed the bytes and dropped the string.
void encodeLowBytes(Tcl_Obj* value) {
    const host::Ref spelled(host::newByteArray(host::bytesOf(lowBytesOf(value))));
    const std::string_view text = host::text(spelled);
    if (tcl9::Tcl_InitStringRep(value, text.data(), text.size()) == nullptr) {
        host::panic("unable to allocate %zu bytes", text.size());
    }
}

constexpr host::ObjType lowBytesType{
    {"tclshim:lowbytes", freeLowBytes, copyLowBytes, encodeLowBytes, nullptr}};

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
