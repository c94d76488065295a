// The scalar loops. They take one character at a time, or eight when all eight are ASCII. They make
// up the scalar kernel, and the vector kernels use them for short inputs and for tails.
#pragma once

#include "impl32/kernels/kernel.hpp"

#include <cstring>

namespace tclshim::impl32 {

inline constexpr std::size_t wordSize = sizeof(std::uint64_t);
inline constexpr std::uint64_t eachByte = 0x0101010101010101;

inline std::uint64_t loadWord(const void* at) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    return word;
}

constexpr bool isAsciiWord(std::uint64_t word) {
    return (word & 0x80 * eachByte) == 0;
}

template <typename Unit, UtfForm utfForm>
struct ScalarLoops {
    static std::size_t count(std::string_view text) {
        std::size_t total = 0;
        forEach(text, [&](char32_t) { ++total; });
        return total;
    }

    static std::size_t decode(std::string_view text, Unit* out) {
        Unit* const start = out;
        forEach(text, [&](char32_t value) {
            const auto unit = static_cast<Unit>(value);
            std::memcpy(static_cast<void*>(out++), &unit, sizeof unit);
        });
        return static_cast<std::size_t>(out - start);
    }

    static std::size_t encode(std::basic_string_view<Unit> units, char* out) {
        char* const start = out;
        for (std::size_t i = 0; i < units.size(); ++i) {
            char32_t c = units[i];
            if constexpr (isUtf16<Unit> && utfForm == UtfForm::whole) {
                if (isHighSurrogate(c) && i + 1 < units.size() && isLowSurrogate(units[i + 1])) {
                    c = joinSurrogates(c, units[++i]);
                }
            }
            out += impl32::encode(c, out, utfForm);
        }
        return static_cast<std::size_t>(out - start);
    }

private:
    template <typename Visit>
    [[gnu::always_inline]] static void forEach(std::string_view text, Visit visit) {
        const char* at = text.data();
        std::size_t left = text.size();
        char32_t previous = 0;
        while (left != 0) {
            for (; left >= wordSize && isAsciiWord(loadWord(at)); left -= wordSize) {
                for (std::size_t i = 0; i < wordSize; ++i) {
                    visit(previous = byteAt(at++));
                }
            }
            // Decode about 32 bytes before looking for ASCII again. Looking after each character
            // would cause branch mispredictions in text that is mostly, but not all, ASCII.
            for (const std::size_t stop = left > 32 ? left - 32 : 0; left > stop;) {
                const Decoded decoded = impl32::decode<Unit>(at, left, previous, utfForm);
                visit(previous = decoded.value);
                at += decoded.size;
                left -= decoded.size;
            }
        }
    }
};

inline std::size_t scalarCommonPrefix(const char* a, const char* b, std::size_t size) {
    std::size_t same = 0;
    while (size - same >= wordSize && loadWord(a + same) == loadWord(b + same)) {
        same += wordSize;
    }
    while (same < size && a[same] == b[same]) {
        ++same;
    }
    return same;
}

} // namespace tclshim::impl32
