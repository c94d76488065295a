// Generates the benchmarks' texts, and keeps each for reuse.

#include "tests/benchmarks/strings/texts.hpp"

#include "tests/support/utf_forms.hpp"

#include <map>
#include <random>

namespace tclshim::bench {
namespace {

char32_t letterOf(Script script, std::mt19937& random) {
    const unsigned percent = random() % 100;
    const auto from = [&random](char32_t first, unsigned count) -> char32_t {
        return first + random() % count;
    };
    switch (script) {
    case Script::latin:
    case Script::damaged:
        return percent < 9 ? from(U'à', 23) : from('a', 26);
    case Script::cyrillic:
        return from(U'а', 32);
    case Script::cjk:
        return from(0x4E00, 0x5000);
    case Script::emoji:
        return percent < 40 ? from(0x1F600, 80) : from('a', 26);
    default:
        return from('a', 26);
    }
}

std::string generate(Script script, std::size_t size) {
    std::mt19937 random(622);
    std::string text;
    for (std::size_t left = 2 + random() % 8; text.size() < size;) {
        const char32_t c = left != 0 ? letterOf(script, random) : ' ';
        left = left != 0 ? left - 1 : 2 + random() % 8;
        text += test::encodedFor(test::hostTcl(), {&c, 1});
        if (script == Script::damaged && (random() % 100 == 0 || text.size() == 5)) {
            text += static_cast<char>(0x80 + random() % 0x80);
        }
    }
    return text;
}

} // namespace

const std::string& textOf(Script script, std::size_t size) {
    static std::map<std::pair<Script, std::size_t>, std::string> made;
    std::string& text = made[{script, size}];
    if (text.empty()) {
        // The largest text repeats one mebibyte, which is still far too long for a branch predictor
        // to learn.
        const std::string part = generate(script, std::min<std::size_t>(size, 1U << 20U));
        while (text.size() + part.size() / 2 < size) {
            text += part;
        }
    }
    return text;
}

} // namespace tclshim::bench
