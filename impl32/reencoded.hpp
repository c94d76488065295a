// Respells text on its way into Tcl 8.6, where a character above U+FFFF must be two 3-byte halves.
// In 4 bytes it would not equal the same text from a script, and would crash `string toupper`.
#pragma once

#include "impl32/array.hpp"

#include <string_view>

namespace tclshim::impl32 {

/// A text in the host's spelling. It is copied only on 8.6, and only if it may need a change.
class Reencoded {
public:
    explicit Reencoded(std::string_view text);

    /// NUL-terminated if the text was.
    std::string_view view() const { return view_; }
    bool isCopy() const { return copy_.exists(); }

private:
    std::string_view view_;
    Array<char> copy_;
};

} // namespace tclshim::impl32
