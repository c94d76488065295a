// The text that a regular expression is matched against.
#pragma once

#include "abi/registry.hpp"
#include "impl32/array.hpp"

#include <array>
#include <string_view>

namespace tclshim::bridge {

/// Where a text has characters above U+FFFF, so that an index converts in logarithmic time.
class Pairs {
public:
    Pairs() = default;
    explicit Pairs(std::string_view text);

    bool empty() const { return codePoints_.size() == 0; }

    /// Converts an index of the other unit to `unit`. Inside a pair, it moves to the pair's start,
    /// or with `roundsUp` to its end.
    long convert(abi::Unit unit, long index, bool roundsUp) const;

private:
    impl32::Array<long> codePoints_;
};

/// The host matches only a value of its own string type, and Tcl_GetRange converts a value to
/// tclshim's. A scan calls them in turn, and each would decode the whole value again. So the host's
/// representation is kept here, and is put into the value for the time of one match.
class Subject {
public:
    Subject() = default;
    Subject(const Subject&) = delete;
    Subject& operator=(const Subject&) = delete;
    ~Subject() { host::dropInternalRep(&holder_); }

    /// Whether this was made from the value, and its string has not changed since.
    bool isOf(Tcl_Obj* value) const;
    void makeFrom(Tcl_Obj* value);

    const Pairs& pairs() const { return pairs_; }

    template <typename Match>
    int lendTo(Tcl_Obj* value, Match match) {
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

/// Whether the value has one of tclshim's string types.
bool hasOurInternalRep(const Tcl_Obj* value);

} // namespace tclshim::bridge
