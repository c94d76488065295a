// Rewrites each 4-byte sequence as a surrogate pair for Tcl 8.6, and copies all other bytes
// unchanged.

#include "impl32/reencoded.hpp"

#include "impl32/utf8.hpp"

namespace tclshim::impl32 {
namespace {

constexpr unsigned firstLeadOfFour = 0xF0;

} // namespace

// The loop has no early exit, so that the compiler can vectorise it.
bool mayHoldFourBytes(std::string_view text) {
    unsigned char highest = 0;
    for (const char byte : text) {
        highest = std::max(highest, static_cast<unsigned char>(byte));
    }
    return highest >= firstLeadOfFour;
}

Reencoded::Reencoded(std::string_view text, bool wantsPairs) : view_(text) {
    if (!wantsPairs || !mayHoldFourBytes(text)) {
        return;
    }
    char* const start = copy_.extend(text.size() + text.size() / 2);
    char* out = start;
    while (!text.empty()) {
        const Decoded next = byteAt(text.data()) >= firstLeadOfFour
                                 ? decodeSequence(text.data(), text.size())
                                 : Decoded{0, 1};
        if (isAstral(next.value)) {
            out += encode(next.value, out, UtfForm::surrogates);
        } else {
            *out++ = text[0];
        }
        text.remove_prefix(next.size);
    }
    *out = '\0';
    view_ = {start, out};
}

} // namespace tclshim::impl32
