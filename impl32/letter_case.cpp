// Changes case in place, with a fast path that takes ASCII eight bytes at a time.

#include "impl32/letter_case.hpp"

#include "impl32/kernels/scalar.hpp"

namespace tclshim::impl32 {
namespace {

/// Rewrites a text within its own buffer. No character grows, so `out` never overtakes `in`.
struct Rewriter {
    const char* in;
    const char* end;
    char* out;
    UtfForm utfForm;

    std::size_t left() const { return static_cast<std::size_t>(end - in); }

    template <typename Map>
    [[gnu::always_inline]] void mapCharacter(Map map) {
        const Decoded old = decode<char32_t>(in, left(), 0, utfForm);
        const char32_t mapped = map(old.value);
        const UtfForm same = old.size > 4 ? UtfForm::surrogates : UtfForm::whole;
        if (encodedSize(mapped, same) <= old.size) [[likely]] {
            out += encode(mapped, out, same);
        } else {
            std::memmove(out, in, old.size);
            out += old.size;
        }
        in += old.size;
    }

    /// Flips the case of the 26 letters that start at `first`, which is 'A' or 'a'. It works on
    /// eight bytes in one 64-bit word (SWAR), and stops at the first word that is not all ASCII.
    void mapAscii(char first) {
        for (; left() >= wordSize && isAsciiWord(loadWord(in)); in += wordSize, out += wordSize) {
            std::uint64_t bytes = loadWord(in);
            const auto atLeast = [bytes](int c) { return bytes + (0x80 - c) * eachByte; };
            bytes ^= (atLeast(first) & ~atLeast(first + 26) & 0x80 * eachByte) >> 2U;
            std::memcpy(out, &bytes, wordSize);
        }
    }

    template <typename Map>
    [[gnu::always_inline]] void mapRest(char firstLetter, Map map) {
        while (left() != 0) {
            mapAscii(firstLetter);
            for (int run = 0; run < 16 && left() != 0; ++run) {
                mapCharacter(map);
            }
        }
    }
};

/// Georgian capitals (Mtavruli) are used only in text that is all in capitals, so title case does
/// not change them to lower case.
constexpr bool isGeorgianCapital(char32_t c) {
    return c >= 0x1C90 && c <= 0x1CBF;
}

} // namespace

std::size_t changeCase(char* text, Case target, UtfForm utfForm) {
    Rewriter rewriter{text, text + std::strlen(text), text, utfForm};
    if (target != Case::title) {
        rewriter.mapRest(target == Case::lower ? 'A' : 'a',
                         [target](char32_t c) { return toCase(target, c); });
    } else if (rewriter.left() != 0) {
        rewriter.mapCharacter([](char32_t c) { return toCase(Case::title, c); });
        rewriter.mapRest(
            'A', [](char32_t c) { return isGeorgianCapital(c) ? c : toCase(Case::lower, c); });
    }
    *rewriter.out = '\0';
    return static_cast<std::size_t>(rewriter.out - text);
}

} // namespace tclshim::impl32
