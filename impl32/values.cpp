#include "impl32/values.hpp"

namespace tclshim::impl32 {
namespace {

void requireUnshared(const Tcl_Obj* value, const char* function) {
    if (host::isShared(value)) {
        host::panic("%s called with shared object", function);
    }
}

/// Makes the string's block hold `needed` bytes. Growth is amortised while memory allows.
void reserveBytes(Tcl_Obj* value, Forms& forms, std::size_t needed) {
    if (needed <= forms.byteCapacity) {
        return;
    }
    const std::size_t length = host::byteLength(value);
    if (length == 0) {
        host::dropString(value); // An empty string may be the host's static one.
    }
    const auto tryResize = [&](std::size_t capacity) {
        void* block = value->bytes != nullptr ? host::tryReallocate(value->bytes, capacity)
                                              : host::tryAllocate(capacity);
        if (block != nullptr) {
            host::setBytes(value, static_cast<char*>(block), length);
            forms.byteCapacity = capacity;
        }
        return block != nullptr;
    };
    if (!tryResize(2 * needed) && !tryResize(needed + needed / 16) && !tryResize(needed)) {
        panicNoMemory(needed);
    }
}

/// The high half that `text` ends in, if `first` is a low half that makes one character with it.
/// Tcl 9 keeps two code points apart even where they are such halves.
template <typename Unit>
std::optional<char32_t> halfCompletedBy(char32_t first, std::string_view text) {
    if (!isLowHalf(first) || text.size() < halfSize || (!isUtf16<Unit> && host::isTcl9())) {
        return std::nullopt;
    }
    const char32_t last = decodeSequence(&text[text.size() - halfSize], halfSize).value;
    return isHighHalf(last) ? std::optional(last) : std::nullopt;
}

} // namespace

template <typename Unit>
Tcl_Obj* newString(Units<Unit> units) {
    Tcl_Obj* value = host::Tcl_NewObj();
    host::dropString(value);
    setEncoded(value, units);
    return value;
}

template <typename Unit>
Tcl_Obj* rangeOf(Tcl_Obj* value, std::size_t first, std::size_t end) {
    const std::size_t length = lengthOf<Unit>(value);
    end = std::min(end, length);
    if (first >= end) {
        return host::Tcl_NewObj();
    }
    if (host::isPureByteArray(value)) {
        return host::newByteArray(host::bytesOf(value).subspan(first, end - first));
    }
    const std::string_view text = host::text(value);
    if (length == text.size()) {
        return host::newString(text.substr(first, end - first));
    }
    return formsOf<Unit>(value).template withRange<Unit>(text, first, end - first, newString<Unit>);
}

template <typename Unit>
void setUnits(Tcl_Obj* value, Units<Unit> units) {
    requireUnshared(value, "Tcl_SetUnicodeObj");
    // `units` may lie in the old string or the old representation, so those go last.
    Tcl_Obj encoded{};
    const std::size_t capacity = setEncoded(&encoded, units);
    host::dropString(value);
    host::dropInternalRep(value);
    host::setBytes(value, encoded.bytes, host::byteLength(&encoded));
    Forms& forms = formsOf<Unit>(value);
    forms.byteCapacity = capacity;
    // Old code may invalidate the string of such a value, and expect it back from the array.
    forms.decode<Unit>(host::text(value));
}

template <typename Unit>
void appendUnits(Tcl_Obj* value, Units<Unit> units) {
    requireUnshared(value, "Tcl_AppendUnicodeToObj");
    if (units.empty()) {
        return;
    }
    Forms& forms = formsOf<Unit>(value);
    std::size_t start = host::byteLength(value);
    reserveBytes(value, forms, blockFor(start + encodedSize(units)));
    std::size_t end = start;
    if (const auto high = halfCompletedBy<Unit>(units[0], {value->bytes, start})) {
        start -= halfSize;
        end = start + encode(joinHalves(*high, units[0]), value->bytes + start, hostSpelling());
        units.remove_prefix(1);
        forms.dropHighHalf();
    }
    end += routines<Unit>().encode(units, value->bytes + end);
    value->bytes[end] = '\0';
    host::setBytes(value, value->bytes, end);
    forms.grow({value->bytes + start, end - start});
}

template Tcl_Obj* newString(Units<char16_t>);
template Tcl_Obj* newString(Units<char32_t>);
template Tcl_Obj* rangeOf<char16_t>(Tcl_Obj*, std::size_t, std::size_t);
template Tcl_Obj* rangeOf<char32_t>(Tcl_Obj*, std::size_t, std::size_t);
template void setUnits(Tcl_Obj*, Units<char16_t>);
template void setUnits(Tcl_Obj*, Units<char32_t>);
template void appendUnits(Tcl_Obj*, Units<char16_t>);
template void appendUnits(Tcl_Obj*, Units<char32_t>);

} // namespace tclshim::impl32
