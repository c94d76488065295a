// Glob patterns, as in `string match`, over any reader of readers.hpp.
//
// Tcl recurses at each star, and can take exponential time. Here a star is only ever tried from
// the earliest place in the text at which it is reached, since that covers every later one.
#pragma once

#include "impl32/characters.hpp"

#include <algorithm>
#include <vector>

namespace tclshim::impl32 {

template <typename Reader, typename Fold>
class Glob {
public:
    static bool matches(Reader text, Reader pattern) {
        Place place{text, pattern};
        Outcome outcome = matchToStar(place);
        if (outcome == Outcome::star && hasRangeToBracket(pattern)) [[unlikely]] {
            return matchEveryWay(place);
        }
        while (outcome == Outcome::star) {
            outcome = Outcome::mismatch;
            tryStar(place, [&](Outcome found, const Place& reached) {
                outcome = found;
                place = reached;
                return true;
            });
        }
        return outcome == Outcome::match;
    }

private:
    enum class Outcome : std::uint8_t { mismatch, match, star };

    struct Place {
        Reader text;
        Reader pattern;
    };

    static bool take(Reader& reader, char32_t wanted) {
        Reader after = reader;
        if (after.done() || after.next() != wanted) {
            return false;
        }
        reader = after;
        return true;
    }

    /// Reads a set from after its "[". It ends at the first "]" after the member that matched.
    static bool matchSet(Reader& pattern, char32_t c) {
        for (bool found = false; !found;) {
            if (pattern.done() || take(pattern, ']')) {
                return false;
            }
            const char32_t first = Fold{}(pattern.next());
            char32_t last = first;
            if (take(pattern, '-')) {
                if (pattern.done()) {
                    return false;
                }
                last = Fold{}(pattern.next());
            }
            found = c >= std::min(first, last) && c <= std::max(first, last);
        }
        while (!pattern.done() && pattern.next() != ']') {
        }
        return true;
    }

    /// Matches up to and including the next star, or else to the end.
    [[gnu::always_inline]] static Outcome matchToStar(Place& place) {
        auto& [text, pattern] = place;
        while (!pattern.done()) {
            char32_t wanted = pattern.next();
            if (wanted == '*') {
                return pattern.done() ? Outcome::match : Outcome::star;
            }
            if (text.done() || (wanted == '\\' && pattern.done())) {
                return Outcome::mismatch;
            }
            const char32_t c = Fold{}(text.next());
            if (wanted == '['
                    ? !matchSet(pattern, c)
                    : wanted != '?' && c != Fold{}(wanted == '\\' ? pattern.next() : wanted)) {
                return Outcome::mismatch;
            }
        }
        return text.done() ? Outcome::match : Outcome::mismatch;
    }

    [[gnu::always_inline]] static Reader skippedTo(char32_t wanted, Reader text) {
        for (Reader after = text; !after.done() && Fold{}(after.next()) != wanted;) {
            text = after;
        }
        return text;
    }

    /// Lets the star before `from` take ever more text. Reports each time that the pattern then
    /// matches up to its next star or its end, until `isEnough` returns true.
    template <typename Report>
    static bool tryStar(Place from, Report isEnough) {
        const char32_t first = Reader(from.pattern).next();
        const bool isLiteral = first != '*' && first != '?' && first != '[' && first != '\\';
        for (;; from.text.next()) {
            if (isLiteral) {
                from.text = skippedTo(Fold{}(first), from.text);
            }
            Place place = from;
            const Outcome outcome = matchToStar(place);
            if (outcome != Outcome::mismatch && isEnough(outcome, place)) {
                return true;
            }
            if (from.text.done()) {
                return false;
            }
        }
    }

    /// "[ab-]*]" ends at its first "]" for an "a", but at its second for a "b". Only in a pattern
    /// like that can one star lead to different next ones.
    static bool hasRangeToBracket(Reader pattern) {
        while (!pattern.done()) {
            if (pattern.next() == '-' && take(pattern, ']')) {
                return true;
            }
        }
        return false;
    }

    /// Tries each star that can be reached, from left to right.
    static bool matchEveryWay(const Place& start) noexcept {
        std::vector<Place> stars{start};
        const auto note = [&stars](Outcome outcome, const Place& reached) {
            const auto same = std::find_if(stars.begin(), stars.end(), [&](const Place& star) {
                return star.pattern.position() <= reached.pattern.position();
            });
            if (same == stars.end() || same->pattern.position() != reached.pattern.position()) {
                stars.insert(same, reached);
            } else if (reached.text.position() < same->text.position()) {
                *same = reached;
            }
            return outcome == Outcome::match;
        };
        while (!stars.empty()) {
            const Place leftmost = stars.back();
            stars.pop_back();
            if (tryStar(leftmost, note)) {
                return true;
            }
        }
        return false;
    }
};

template <typename Fold = IgnoreCase, typename Reader>
bool matchesGlob(Reader text, Reader pattern, bool ignoreCase) {
    return ignoreCase ? Glob<Reader, Fold>::matches(text, pattern)
                      : Glob<Reader, KeepCase>::matches(text, pattern);
}

} // namespace tclshim::impl32
