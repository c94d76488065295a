// Reads and changes a Tcl_Obj as a sequence of units, in either width. This is the shared
// implementation of Tcl_GetCharLength, Tcl_GetRange, Tcl_AppendUnicodeToObj and their kin. No
// result depends on which Tcl_ObjType the Tcl_Obj had before the call.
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

/// The slow path of unitAt. It works on a Tcl_Obj of any Tcl_ObjType, whatever is cached.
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
    // If every unit takes one byte, both Tcls return the byte itself, even a malformed one that
    // would otherwise be decoded as a different character.
    if (length == text.size()) {
        return static_cast<int>(byteAt(text.data(), index));
    }
    const Array<Unit>& units = rep.decoded<Unit>();
    return static_cast<int>(units.exists() ? units.data()[index] : rep.at<Unit>(text, index));
}

/// The unit at `index`, or `none` if that is out of range.
template <typename Unit>
int unitAt(Tcl_Obj* value, int index, int none) {
    const auto at = static_cast<std::size_t>(index); // A negative index becomes too large.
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

/// Returns a new Tcl_Obj that has `units` as its string representation, and no internal one.
template <typename Unit>
Tcl_Obj* newString(Units<Unit> units);

/// These implement Tcl_SetUnicodeObj and Tcl_AppendUnicodeToObj, and panic if the Tcl_Obj is
/// shared. `units` may point into the Tcl_Obj's own array.
template <typename Unit>
void setUnits(Tcl_Obj* value, Units<Unit> units);
template <typename Unit>
void appendUnits(Tcl_Obj* value, Units<Unit> units);

/// Implements Tcl_NewUnicodeObj. The new Tcl_Obj has the Tcl_ObjType of that width. It is pure,
/// unless it is a UTF-32 one in Tcl 8.6 and `units` contains a surrogate pair.
template <typename Unit>
Tcl_Obj* newValue(Units<Unit> units) {
    Tcl_Obj* value = host::Tcl_NewObj();
    setUnits(value, units);
    return value;
}

/// Returns a new Tcl_Obj with the units from `first` up to but not including `end`, which is
/// clamped to the length. If the range is taken from an array of units, rather than copied as
/// bytes, `make` creates the Tcl_Obj.
template <typename Unit>
Tcl_Obj* rangeOf(Tcl_Obj* value, std::size_t first, std::size_t end,
                 Tcl_Obj* (*make)(Units<Unit>) = newString<Unit>);

/// Implements Tcl_GetRange. The unit at `last` is included. A negative `first` means the start of
/// the string, and a negative `last` means its end.
template <typename Unit>
Tcl_Obj* inclusiveRangeOf(Tcl_Obj* value, int first, int last) {
    return rangeOf<Unit>(value, static_cast<std::size_t>(std::max(first, 0)),
                         last < 0 ? SIZE_MAX : static_cast<std::size_t>(last) + 1, newValue<Unit>);
}

/// Implements Tcl_GetUnicodeFromObj: exposes and returns the Tcl_Obj's own array, which ends with a
/// zero. Stores the number of units in `length`, unless that is null.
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
        // If this Tcl_Obj exposed an array before the host converted it, a caller may still hold
        // that pointer. So the retired array is refilled and used again (see retired.hpp).
        Array<Unit>& units = rep.decoded<Unit>();
        if (Array<Unit> earlier = reclaim<Unit>(value);
            earlier.exists() && earlier.size() == units.size()) {
            std::copy_n(units.data(), units.size(), earlier.data());
            units = std::move(earlier);
        }
    }
    return rep.expose<Unit>();
}

/// Whether a low surrogate that is appended after a high surrogate joins it to make one character.
/// In Tcl 8.6 the two always join.
enum class Surrogates : std::uint8_t { stayApart, join };

/// Appends bytes to a Tcl_Obj that has an InternalRep, and updates that InternalRep, which the
/// host's own append would discard. Returns false without appending in the rare cases that are left
/// to the host: the Tcl_Obj is shared, or `text` starts with a trail byte.
bool appendInPlace(Tcl_Obj* value, std::string_view text, Surrogates surrogates);

/// Appends bytes to a Tcl_Obj of any Tcl_ObjType.
inline void appendBytes(Tcl_Obj* value, std::string_view text) {
    if (!hasOurInternalRep(value) || !appendInPlace(value, text, Surrogates::stayApart)) {
        host::append(value, text);
    }
}

/// If `value` is pure, this returns a new Tcl_Obj with the string representation that `value` would
/// have, and otherwise null. A caller can read the copy's string and leave `value` pure.
Tcl_Obj* stringCopyOfPure(const Tcl_Obj* value);

} // namespace tclshim::impl32
