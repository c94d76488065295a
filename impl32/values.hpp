// Tcl values as sequences of units, in either width. No answer depends on a value's current type.
#pragma once

#include "impl32/representation.hpp"
#include "impl32/retired.hpp"

namespace tclshim::impl32 {

template <typename Unit>
std::size_t lengthOf(Tcl_Obj* value) {
    if (host::isPureByteArray(value)) {
        return host::bytesOf(value).size();
    }
    if (const Array<Unit>* units = pureUnitsOf<Unit>(value)) {
        return units->size();
    }
    const std::string_view text = host::text(value);
    return text.size() < 2 ? text.size() : internalRepOf<Unit>(value).template length<Unit>(text);
}

/// unitAt for a value of any type, whatever it has cached.
template <typename Unit>
[[gnu::noinline]] int findUnitAt(Tcl_Obj* value, std::size_t index, int none) {
    if (host::isPureByteArray(value)) {
        const std::span<const unsigned char> bytes = host::bytesOf(value);
        return index < bytes.size() ? bytes[index] : none;
    }
    if (const Array<Unit>* units = pureUnitsOf<Unit>(value)) {
        return index < units->size() ? static_cast<int>(units->data()[index]) : none;
    }
    InternalRep& rep = internalRepOf<Unit>(value);
    const std::string_view text = host::text(value);
    const std::size_t length = rep.length<Unit>(text);
    if (index >= length) {
        return none;
    }
    // Where each unit is one byte, both Tcls give that byte, even one that decodes otherwise.
    if (length == text.size()) {
        return static_cast<int>(byteAt(text.data(), index));
    }
    const Array<Unit>& units = rep.decoded<Unit>();
    return static_cast<int>(units.exists() ? units.data()[index] : rep.at<Unit>(text, index));
}

/// The unit at `index`, or `none` if that is out of range.
template <typename Unit>
int unitAt(Tcl_Obj* value, int index, int none) {
    const auto at = static_cast<std::size_t>(index); // A negative one is beyond every length.
    if (hasOurInternalRep(value) && value->bytes != nullptr) [[likely]] {
        value->typePtr = &typeOf<Unit>;
        InternalRep& rep = internalRepIn(value);
        const std::size_t size = host::byteLength(value);
        if (rep.knownLength<Unit>() == size) {
            return at < size ? static_cast<int>(byteAt(value->bytes, at)) : none;
        }
        if (const Array<Unit>& units = rep.decoded<Unit>(); at < units.size()) [[likely]] {
            return static_cast<int>(units.data()[at]);
        }
    }
    return findUnitAt<Unit>(value, at, none);
}

/// A new value with just the string of `units`.
template <typename Unit>
Tcl_Obj* newString(Units<Unit> units);

/// These two panic if the value is shared. `units` may be the value's own array.
template <typename Unit>
void setUnits(Tcl_Obj* value, Units<Unit> units);
template <typename Unit>
void appendUnits(Tcl_Obj* value, Units<Unit> units);

/// A new pure value of the type of that width.
template <typename Unit>
Tcl_Obj* newValue(Units<Unit> units) {
    Tcl_Obj* value = host::Tcl_NewObj();
    setUnits(value, units);
    return value;
}

/// A new value of the units from `first` up to but not including `end`, as far as there are any.
/// Where that takes an array, `make` makes the value.
template <typename Unit>
Tcl_Obj* rangeOf(Tcl_Obj* value, std::size_t first, std::size_t end,
                 Tcl_Obj* (*make)(Units<Unit>) = newString<Unit>);

/// Tcl_GetRange: `last` is included, a negative `first` is the start and a negative `last` the end.
template <typename Unit>
Tcl_Obj* inclusiveRangeOf(Tcl_Obj* value, int first, int last) {
    return rangeOf<Unit>(value, static_cast<std::size_t>(std::max(first, 0)),
                         last < 0 ? SIZE_MAX : static_cast<std::size_t>(last) + 1, newValue<Unit>);
}

/// The value's own array, with a zero after it. Stores its length unless `length` is null.
template <typename Unit>
Unit* exposeUnits(Tcl_Obj* value, int* length) {
    const Array<Unit>* pure = pureUnitsOf<Unit>(value);
    InternalRep& rep = pure != nullptr ? internalRepIn(value) : internalRepOf<Unit>(value);
    if (length != nullptr) {
        *length = host::narrow(pure != nullptr ? pure->size() : rep.length<Unit>(host::text(value)),
                               "Tcl_GetUnicodeFromObj");
    }
    if (pure == nullptr && !rep.hasExposed<Unit>()) {
        rep.decode<Unit>(host::text(value));
        // If the value has lent an array before the host converted it, that one serves again.
        Array<Unit>& units = rep.decoded<Unit>();
        if (Array<Unit> earlier = reclaim<Unit>(value);
            earlier.exists() && earlier.size() == units.size()) {
            std::copy_n(units.data(), units.size(), earlier.data());
            units = std::move(earlier);
        }
    }
    return rep.expose<Unit>();
}

/// What appending does with a low half that follows a high one. On 8.6 they always join.
enum class Surrogates : std::uint8_t { stayApart, join };

/// Appends to a value that has forms, and keeps them, where the host would throw them away.
/// Gives false, and does nothing, in the rare cases that are left to the host.
bool appendInPlace(Tcl_Obj* value, std::string_view text, Surrogates surrogates);

/// Appends bytes to any value.
inline void appendBytes(Tcl_Obj* value, std::string_view text) {
    if (!hasOurInternalRep(value) || !appendInPlace(value, text, Surrogates::stayApart)) {
        host::append(value, text);
    }
}

/// A new value with the string of `value` if that is pure, and otherwise null. Reading this one
/// leaves `value` pure.
Tcl_Obj* stringCopyOfPure(const Tcl_Obj* value);

} // namespace tclshim::impl32
