// Creates, slices and appends to Tcl_Objs that hold units, and keeps their internal representations
// up to date.

#include "impl32/values.hpp"

namespace tclshim::impl32 {
namespace {

void requireUnshared(const Tcl_Obj* value, const char* function) {
    if (host::isShared(value)) {
        host::panic("%s called with shared object", function);
    }
}

/// Makes the string representation's buffer hold at least `needed` bytes. It allocates twice that,
/// so that repeated appends take amortised linear time, and settles for less if memory is short.
void reserveBytes(Tcl_Obj* value, InternalRep& rep, std::size_t needed) {
    if (needed <= rep.byteCapacity) {
        return;
    }
    const std::size_t length = host::byteLength(value);
    if (length == 0) {
        host::dropString(value); // The host's static empty string cannot be reallocated.
    }
    const auto tryResize = [&](std::size_t capacity) {
        void* block = value->bytes != nullptr ? host::tryReallocate(value->bytes, capacity)
                                              : host::tryAllocate(capacity);
        if (block != nullptr) {
            host::setBytes(value, static_cast<char*>(block), length);
            rep.byteCapacity = capacity;
        }
        return block != nullptr;
    };
    if (!tryResize(2 * needed) && !tryResize(needed + needed / 16) && !tryResize(needed)) {
        panicNoMemory(needed);
    }
}

/// Whether appending units of that width joins surrogates. Only a UTF-32 caller in Tcl 9 keeps a
/// high and a low surrogate as two characters, as Tcl 9 itself does.
template <typename Unit>
Surrogates surrogatesFor() {
    return isUtf16<Unit> || !host::isTcl9() ? Surrogates::join : Surrogates::stayApart;
}

/// Whether `units` has two code points that would be read back from the string representation as
/// one, which happens to a surrogate pair in Tcl 8.6. A Tcl_Obj with such an array must not stay
/// pure, or its length would change when its string representation was generated.
template <typename Unit>
bool holdsPair(Units<Unit> units) {
    const auto isPair = [](char32_t a, char32_t b) {
        return isHighSurrogate(a) && isLowSurrogate(b);
    };
    return !isUtf16<Unit> && !host::isTcl9() &&
           std::ranges::adjacent_find(units, isPair) != units.end();
}

/// Whether `next` is a low surrogate that has to be joined to a high surrogate at the end of
/// `units`, the UTF-32 array of a pure Tcl_Obj.
template <typename Unit>
bool completes(const Array<Unit>& units, char32_t next, Surrogates surrogates) {
    return !isUtf16<Unit> && surrogates == Surrogates::join && isLowSurrogate(next) &&
           units.size() != 0 && isHighSurrogate(units.data()[units.size() - 1]);
}

/// Panics if `units` would encode to more bytes than a Tcl_Obj of the host can hold. Otherwise the
/// panic would come later, in whichever function first asked for the string representation.
template <typename Unit>
void requireRoomFor(Units<Unit> units) {
    if (!host::isTcl9() && units.size() > INT_MAX / (2 * surrogateSize)) {
        blockFor(encodedSize(units));
    }
}

/// Appends at most `most` bytes to the string representation of a Tcl_Obj that has an InternalRep.
/// `first` is the first unit to be appended. `write(out, hasJoined)` writes the bytes and returns
/// their number. If `hasJoined` is true, `first` has already been joined to a high surrogate at the
/// end of the string, and `write` must leave it out.
template <typename Write>
void extendString(Tcl_Obj* value, std::size_t most, char32_t first, Surrogates surrogates,
                  Write write) {
    InternalRep& rep = internalRepIn(value);
    std::size_t start = host::byteLength(value);
    reserveBytes(value, rep, blockFor(start + most));
    std::size_t end = start;
    if (surrogates == Surrogates::join && isLowSurrogate(first) && start >= surrogateSize) {
        const char32_t last =
            decodeSequence(value->bytes + start - surrogateSize, surrogateSize).value;
        if (isHighSurrogate(last)) {
            start -= surrogateSize;
            end = start + encode(joinSurrogates(last, first), value->bytes + start, hostUtfForm());
            rep.dropHighSurrogate();
        }
    }
    end += write(value->bytes + end, end != start);
    value->bytes[end] = '\0';
    host::setBytes(value, value->bytes, end);
    rep.grow({value->bytes + start, end - start});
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
Tcl_Obj* rangeOf(Tcl_Obj* value, std::size_t first, std::size_t end,
                 Tcl_Obj* (*make)(Units<Unit>)) {
    const std::size_t length = lengthOf<Unit>(value);
    end = std::min(end, length);
    if (first >= end) {
        return host::Tcl_NewObj();
    }
    if (host::isPureByteArray(value)) {
        return host::newByteArray(host::bytesOf(value).subspan(first, end - first));
    }
    if (const Array<Unit>* units = pureUnitsOf<Unit>(value)) {
        return make({units->data() + first, end - first});
    }
    const std::string_view text = host::text(value);
    if (length == text.size()) {
        return host::newString(text.substr(first, end - first));
    }
    return internalRepOf<Unit>(value).template withRange<Unit>(text, first, end - first, make);
}

template <typename Unit>
void setUnits(Tcl_Obj* value, Units<Unit> units) {
    requireUnshared(value, "Tcl_SetUnicodeObj");
    requireRoomFor(units);
    // `units` may point into the Tcl_Obj's old string representation or internal representation, so
    // it is copied before those are freed.
    Array<Unit> copy;
    copy.append(units.data(), units.size());
    const bool needsString = holdsPair(units);
    host::dropString(value);
    host::dropInternalRep(value);
    makePure(value, std::move(copy));
    if (needsString) {
        host::text(value);
    }
}

template <typename Unit>
void appendUnits(Tcl_Obj* value, Units<Unit> units) {
    requireUnshared(value, "Tcl_AppendUnicodeToObj");
    if (units.empty()) {
        return;
    }
    if (Array<Unit>* pure = pureUnitsOf<Unit>(value)) {
        requireRoomFor(units);
        if (!completes(*pure, units[0], surrogatesFor<Unit>()) && !holdsPair(units)) {
            pure->append(units.data(), units.size());
            return;
        }
    }
    internalRepOf<Unit>(value);
    // For a few units, reserving room for the worst case is cheaper than measuring their size.
    const bool mayGuess = units.size() < kernelThreshold && host::byteLength(value) < largestGuess;
    extendString(value, mayGuess ? units.size() * 2 * surrogateSize : encodedSize(units), units[0],
                 surrogatesFor<Unit>(), [units](char* out, bool hasJoined) {
                     return routines<Unit>().encode(units.substr(hasJoined ? 1 : 0), out);
                 });
}

bool appendInPlace(Tcl_Obj* value, std::string_view text, Surrogates surrogates) {
    if (host::isShared(value)) {
        return false;
    }
    if (text.empty()) {
        return true;
    }
    surrogates = host::isTcl9() ? surrogates : Surrogates::join;
    const char32_t first = decodeSequence(text.data(), text.size()).value;
    bool isDone = false;
    withPureUnits(value, [&]<typename Unit>(Array<Unit>& units) {
        // An empty Tcl_Obj does not stay pure, because Tcl's own append gives it a string
        // representation too.
        isDone = units.size() != 0 && !completes(units, first, surrogates);
        if (isDone) {
            routines<Unit>().decode(text, units.extend(count<Unit>(text)));
        }
    });
    if (isDone) {
        return true;
    }
    if (isTrail(byteAt(text.data()))) {
        return false; // A trail byte may change how the bytes before it are decoded.
    }
    const bool isOwn = liesIn<char>(host::text(value), text.data());
    const host::Ref copy(isOwn ? host::newString(text) : nullptr);
    text = isOwn ? host::text(copy) : text;
    extendString(value, text.size(), first, surrogates, [text](char* out, bool hasJoined) {
        return text.copy(out, text.size(), hasJoined ? surrogateSize : 0);
    });
    return true;
}

Tcl_Obj* stringCopyOfPure(const Tcl_Obj* value) {
    Tcl_Obj* copy = nullptr;
    withPureUnits(value, [&copy]<typename Unit>(const Array<Unit>& units) {
        copy = newString<Unit>({units.data(), units.size()});
    });
    return copy;
}

template Tcl_Obj* newString(Units<char16_t>);
template Tcl_Obj* newString(Units<char32_t>);
template Tcl_Obj* rangeOf(Tcl_Obj*, std::size_t, std::size_t, Tcl_Obj* (*)(Units<char16_t>));
template Tcl_Obj* rangeOf(Tcl_Obj*, std::size_t, std::size_t, Tcl_Obj* (*)(Units<char32_t>));
template void setUnits(Tcl_Obj*, Units<char16_t>);
template void setUnits(Tcl_Obj*, Units<char32_t>);
template void appendUnits(Tcl_Obj*, Units<char16_t>);
template void appendUnits(Tcl_Obj*, Units<char32_t>);

} // namespace tclshim::impl32
