// Converts text to the host's UTF form on its way into Tcl 8.6, where a character above U+FFFF must
// be two 3-byte surrogates. Left in 4 bytes, the character would not equal the same one from a
// script, and would crash `string toupper`.
#pragma once

#include "impl32/array.hpp"

#include <string_view>

namespace tclshim::impl32 {

/// Whether any byte could start a 4-byte sequence.
bool mayHoldFourBytes(std::string_view text);

/// A view of a text in the host's UTF form. The text is copied only on Tcl 8.6, and only if it has
/// a byte that could start a 4-byte sequence. Otherwise the view points into the original.
class Reencoded {
public:
    explicit Reencoded(std::string_view text) : Reencoded(text, !host::isTcl9()) {}

    /// The text in 8.6's UTF form, whatever the host.
    static Reencoded toPairs(std::string_view text) { return {text, true}; }

    /// The result is NUL-terminated if the original text was.
    std::string_view view() const { return view_; }
    bool isCopy() const { return copy_.exists(); }

private:
    Reencoded(std::string_view text, bool wantsPairs);

    std::string_view view_;
    Array<char> copy_;
};

} // namespace tclshim::impl32
