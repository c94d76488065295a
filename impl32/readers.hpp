// A "reader" is a forward iterator over the units of a string: `done()` says whether it is at the
// end, `next()` returns a unit and advances, and `position()` points to the next unit. A reader is
// cheap to copy, and the copy continues independently from the same position.
#pragma once

#include "host/host.hpp"
#include "impl32/utf8.hpp"

#include <string_view>

namespace tclshim::impl32 {

inline UtfForm hostUtfForm() {
    return host::isTcl9() ? UtfForm::whole : UtfForm::surrogates;
}

/// Reads NUL-terminated UTF-8. At the end, `next()` gives 0 and the reader must not be used again.
template <typename Unit>
class Utf8Reader {
public:
    explicit Utf8Reader(const char* text) : at_(text) {}

    bool done() const { return *at_ == '\0'; }
    const char* position() const { return at_; }

    [[gnu::always_inline]] char32_t next() {
        const Decoded decoded = decode<Unit>(at_, untilNul, previous_, hostUtfForm());
        at_ += decoded.size;
        return previous_ = decoded.value;
    }

    /// Advances by `count` units, or to the terminator if that comes first.
    [[gnu::always_inline]] void skip(std::size_t count) {
        for (; count != 0; --count) {
            // As a signed char, both the terminator and any byte outside ASCII fail this one test.
            if (static_cast<signed char>(*at_) > 0) [[likely]] {
                ++at_;
                previous_ = 0;
            } else if (done()) {
                return;
            } else {
                next();
            }
        }
    }

private:
    const char* at_;
    char32_t previous_ = 0;
};

/// Reads a counted array of units. A zero unit does not end it.
template <typename Unit>
class ArrayReader {
public:
    explicit ArrayReader(std::basic_string_view<Unit> units)
        : at_(units.data()), end_(at_ + units.size()) {}

    bool done() const { return at_ == end_; }
    const Unit* position() const { return at_; }
    char32_t next() { return *at_++; }

private:
    const Unit* at_;
    const Unit* end_;
};

} // namespace tclshim::impl32
