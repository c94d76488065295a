// Generates random texts and calls. The choices come from a seeded generator or from a fuzzer's
// input.
#pragma once

#include "tests/support/calls.hpp"

#include <functional>

namespace tclshim::test {

enum class TextKind : std::uint8_t { bmp, astral, surrogate, malformed };

inline constexpr TextKind textKinds[] = {TextKind::bmp, TextKind::astral, TextKind::surrogate,
                                         TextKind::malformed};

class Sampler {
public:
    /// The source of choices: a function that returns a number below its argument.
    using Choices = std::function<unsigned(unsigned)>;

    explicit Sampler(unsigned seed);
    explicit Sampler(Choices choices) : choices_(std::move(choices)) {}

    unsigned below(std::size_t limit) { return choices_(static_cast<unsigned>(limit)); }
    int between(int lowest, int highest) {
        return lowest + static_cast<int>(below(highest - lowest + 1));
    }

    /// A random length. It is usually small, but is often large enough to fill several vectors.
    std::size_t size();
    char32_t character(TextKind kind);
    std::u32string characters(TextKind kind, std::size_t size);
    /// A random UTF-8 text that has no zero byte.
    std::string text(TextKind kind, std::size_t size);
    /// A random glob pattern that has a fair chance of matching `characters`. Those may also be the
    /// bytes of a text, one to an element.
    std::u32string patternFor(std::u32string_view characters);

    /// A random call of one of the textFunctions, with arguments for which Tcl defines the
    /// behaviour.
    Call call(Fn function, Width width, TextKind kind);

private:
    template <typename Text>
    Text altered(Text text, const Text& other);
    std::string escape(TextKind kind);
    Call textCall(Fn function, Width width, TextKind kind);

    Choices choices_;
};

} // namespace tclshim::test
