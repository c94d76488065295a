// Converts between kinds of position by way of the byte offset.

#include "impl32/offsets.hpp"

#include "impl32/text.hpp"

namespace tclshim::impl32 {
namespace {

template <typename Index>
using UnitOf = std::conditional_t<std::is_same_v<Index, Utf16Index>, char16_t, char32_t>;

/// How many units end at or before the byte `offset`.
template <typename Unit>
std::size_t unitsBefore(std::string_view text, std::size_t offset) {
    const std::string_view settled = settledPart(text.substr(0, offset));
    std::size_t units = count<Unit>(settled);
    Decoded last{};
    for (std::size_t at = settled.size(); at < std::min(offset, text.size()); at += last.size) {
        last = decode<Unit>(&text[at], text.size() - at, last.value, hostUtfForm());
        units += at + last.size <= offset ? 1 : 0;
    }
    return units;
}

} // namespace

template <typename To, typename From>
To convert(std::string_view text, From position) {
    auto offset = static_cast<std::size_t>(position);
    if constexpr (!std::is_same_v<From, ByteOffset>) {
        offset = offsetOf<UnitOf<From>>(text, offset);
    }
    if constexpr (std::is_same_v<To, CodePointIndex>) {
        return To{unitsBefore<char32_t>(text, offset)};
    } else {
        if constexpr (!std::is_same_v<From, CodePointIndex>) {
            offset = offsetOf<char32_t>(text, unitsBefore<char32_t>(text, offset));
        }
        return To{std::is_same_v<To, ByteOffset> ? offset : unitsBefore<char16_t>(text, offset)};
    }
}

template <typename To, typename From>
To convert(Tcl_Obj* value, From position) {
    if (host::isPureByteArray(value)) {
        return To{std::min(static_cast<std::size_t>(position), host::bytesOf(value).size())};
    }
    return convert<To>(host::text(value), position);
}

template ByteOffset convert(std::string_view, Utf16Index);
template ByteOffset convert(std::string_view, CodePointIndex);
template Utf16Index convert(std::string_view, ByteOffset);
template Utf16Index convert(std::string_view, CodePointIndex);
template CodePointIndex convert(std::string_view, ByteOffset);
template CodePointIndex convert(std::string_view, Utf16Index);
template Utf16Index convert(Tcl_Obj*, CodePointIndex);
template CodePointIndex convert(Tcl_Obj*, Utf16Index);

} // namespace tclshim::impl32
