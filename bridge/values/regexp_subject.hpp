// The "subject" of a regular expression: the text that it is matched against.
#pragma once

#include "abi/registry.hpp"
#include "impl32/array.hpp"

#include <array>
#include <string_view>

namespace tclshim::bridge {

/// The positions of the characters above U+FFFF in a text, each of which is a surrogate pair in
/// UTF-16. With them an index converts between UTF-16 units and code points in logarithmic time.
class Pairs {
public:
    Pairs() = default;
    explicit Pairs(std::string_view text);

    bool empty() const { return codePoints_.size() == 0; }

    /// Converts an index to `unit` from the other unit. A UTF-16 index that falls inside a
    /// surrogate pair moves to the start of the pair, or with `roundsUp` to its end.
    long convert(abi::Unit unit, long index, bool roundsUp) const;

private:
    impl32::Array<long> codePoints_;
};

/// Keeps the host's internal representation of a subject from one match to the next.
///
/// The host converts a Tcl_Obj to its own string Tcl_ObjType to match it, and Tcl_GetRange converts
/// it to tclshim's. A loop over all matches calls the two in turn, and each would decode the whole
/// string again. So the Tcl_Obj keeps tclshim's internal representation, and the host's is swapped
/// into it only for the duration of a match.
class Subject {
public:
    Subject() = default;
    Subject(const Subject&) = delete;
    Subject& operator=(const Subject&) = delete;
    ~Subject() { host::dropInternalRep(&holder_); }

    /// Whether this Subject was made from `value`, and the string has not changed since.
    bool isOf(Tcl_Obj* value) const;
    void makeFrom(Tcl_Obj* value);

    const Pairs& pairs() const { return pairs_; }

    /// Calls `match` while `value` has the host's internal representation.
    template <typename Match>
    int matchAs(Tcl_Obj* value, Match match) {
        exchangeWith(value);
        const int result = match();
        exchangeWith(value);
        return result;
    }

private:
    void exchangeWith(Tcl_Obj* value) {
        std::swap(value->typePtr, holder_.typePtr);
        std::swap(value->internalRep, holder_.internalRep);
    }

    void* stamp_ = nullptr;
    Tcl_Obj holder_{};
    Pairs pairs_;
};

} // namespace tclshim::bridge
