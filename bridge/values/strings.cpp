// The functions that make a Tcl_Obj from a UTF-16 caller's text, or append such text to one. They
// join surrogate pairs for Tcl 9, as text.hpp describes.

#include "bridge/values/strings.hpp"

#include "bridge/adapters.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "bridge/text.hpp"
#include "host/host.hpp"
#include "impl32/values.hpp"

namespace tclshim::bridge {
namespace {

[[gnu::noinline]] void appendSurrogates(Tcl_Obj* value, std::string_view bytes) {
    // An extension that copies a string one UTF-16 unit at a time appends the high and the low
    // surrogate in separate calls, so a pair may also span the old and the new text.
    const Joined added(bytes);
    if (impl32::hasOurInternalRep(value) &&
        impl32::appendInPlace(value, added.view(), impl32::Surrogates::join)) {
        return;
    }
    const std::string_view before = host::text(value);
    if (!splitsPair(before, added.view()) || host::isShared(value)) {
        tcl9::Tcl_AppendToObj(value, added, added.size());
        return;
    }
    const std::size_t kept = before.size() - impl32::surrogateSize;
    const host::Ref tail(host::newString(before.substr(kept)));
    tcl9::Tcl_AppendToObj(tail, added, added.size());
    const Joined whole(host::text(tail));
    tcl9::Tcl_SetObjLength(value, static_cast<tcl9::Tcl_Size>(kept));
    tcl9::Tcl_AppendToObj(value, whole, whole.size());
}

[[gnu::noinline]] Tcl_Obj* newJoined(std::string_view bytes) {
    return host::newString(Joined(bytes).view());
}

bool hasUsableString(const Tcl_Obj* value) {
    return value->bytes != nullptr && !surrogates_quirk::isInUse->load(std::memory_order_relaxed);
}

[[gnu::noinline]] char* makeStringForCaller(Tcl_Obj* value, int* length) {
    char* bytes = tcl9::TclGetStringFromObj(value, length);
    if (!surrogates_quirk::isInUse->load(std::memory_order_relaxed)) {
        return bytes;
    }
    const std::string_view text = surrogates_quirk::convert(host::text(value));
    if (length != nullptr) {
        *length = host::narrow(text.size(), "Tcl_GetStringFromObj");
    }
    return const_cast<char*>(text.data());
}

} // namespace

Words::Words(int argc, const char* const* argv) {
    for (int i = 0; i < argc; ++i) {
        values_.push_back(Tcl_NewStringObj(argv[i], -1));
    }
    owner_ = host::Ref(host::newList(values_));
}

char* Tcl_GetString(Tcl_Obj* value) {
    return hasUsableString(value) ? value->bytes : makeStringForCaller(value, nullptr);
}

char* Tcl_GetStringFromObj(Tcl_Obj* value, int* length) {
    if (!hasUsableString(value) || length == nullptr ||
        reinterpret_cast<tcl9::Obj*>(value)->length > INT_MAX) [[unlikely]] {
        return makeStringForCaller(value, length);
    }
    *length = value->length;
    return value->bytes;
}

Tcl_Obj* Tcl_NewStringObj(const char* bytes, int length) {
    const std::string_view text = counted(bytes, length);
    return mayHoldSurrogates(text) ? newJoined(text)
                                   : tcl9::Tcl_NewStringObj(text.data(), std::ssize(text));
}

Tcl_Obj* Tcl_DbNewStringObj(const char* bytes, int length, const char* file, int line) {
    const Joined text(bytes, length);
    return tcl9::Tcl_DbNewStringObj(text, text.size(), file, line);
}

void Tcl_SetStringObj(Tcl_Obj* value, const char* bytes, int length) {
    const Joined text(bytes, length);
    tcl9::Tcl_SetStringObj(value, text, text.size());
}

void appendText(Tcl_Obj* value, std::string_view text) {
    if (host::isTcl9() && mayHoldSurrogates(text)) [[unlikely]] {
        appendSurrogates(value, text);
    } else {
        impl32::appendBytes(value, text);
    }
}

[[gnu::flatten]] void Tcl_AppendToObj(Tcl_Obj* value, const char* bytes, int length) {
    appendText(value, counted(bytes, length));
}

void Tcl_AppendLimitedToObj(Tcl_Obj* value, const char* bytes, int length, int limit,
                            const char* ellipsis) {
    const Joined text(bytes, length);
    if (text.size() <= limit) {
        appendText(value, text.view());
    } else {
        tcl9::Tcl_AppendLimitedToObj(value, text, text.size(), limit, Joined(ellipsis));
    }
}

void appendValue(Tcl_Obj* value, Tcl_Obj* added, AppendText append) {
    if (added->bytes == nullptr) {
        if (const host::Ref copy(impl32::stringCopyOfPure(added)); copy != nullptr) {
            append(value, host::text(copy));
            return;
        }
    }
    // Tcl can append a byte array or a Tcl_Obj of its string type without generating a string
    // representation. To keep that speed, do not ask for one here.
    const bool isText = added->bytes != nullptr || (added->typePtr != host::state.byteArrayType &&
                                                    added->typePtr != host::state.stringType);
    const bool mayJoin = host::isTcl9() && isText && host::text(added).starts_with(surrogateLead);
    if (mayJoin || impl32::hasOurInternalRep(value)) [[unlikely]] {
        append(value, host::text(added));
    } else {
        common::Tcl_AppendObjToObj(value, added);
    }
}

[[gnu::flatten]] void Tcl_AppendObjToObj(Tcl_Obj* value, Tcl_Obj* added) {
    appendValue(value, added, appendText);
}

void Tcl_AppendStringsToObjVA(Tcl_Obj* value, va_list strings) {
    while (const char* bytes = va_arg(strings, const char*)) {
        Tcl_AppendToObj(value, bytes, -1);
    }
}

void Tcl_AppendStringsToObj(Tcl_Obj* value, ...) {
    va_list strings;
    va_start(strings, value);
    Tcl_AppendStringsToObjVA(value, strings);
    va_end(strings);
}

void Tcl_InvalidateStringRep(Tcl_Obj* value) {
    // Old code may now install a string representation by hand. It will write only the lower 32
    // bits of the length, so the upper bits must be zero.
    tcl9::Tcl_InvalidateStringRep(value);
    reinterpret_cast<tcl9::Obj*>(value)->length = 0;
}

} // namespace tclshim::bridge
