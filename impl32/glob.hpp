// Matches glob patterns as `string match` does. The text and the pattern come from any of the
// readers that readers.hpp describes.
//
// Tcl recurses at each star, and can take exponential time. This matcher does not backtrack past a
// star. It tries each star only from the earliest position in the text at which the star is
// reached, because a star that starts earlier can match everything that it could match from later.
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

    /// Whether `c` is in the set of characters at `pattern`, which is just after the "[". On a
    /// match, `pattern` is advanced past the first "]" that follows the member that matched, as in
    /// Tcl.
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

    /// Matches the pattern up to and including its next star, or to its end if it has no more
    /// stars, and advances `place` that far.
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

    /// Lets the star just before `from` match 0, 1, 2 and more characters in turn. Each time that
    /// the pattern then matches as far as its next star or its end, this calls `isEnough`. It
    /// returns true as soon as `isEnough` does, and false if the text runs out first.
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

    /// Whether the pattern contains "-]", which can make the end of a set depend on the text: the
    /// set in "[ab-]*]" ends at the first "]" for an "a", but at the second for a "b". Only in such
    /// a pattern can one star lead to different next stars.
    static bool hasRangeToBracket(Reader pattern) {
        while (!pattern.done()) {
            if (pattern.next() == '-' && take(pattern, ']')) {
                return true;
            }
        }
        return false;
    }

    /// The slower search for a pattern in which one star can lead to several others. It keeps a
    /// work list of the stars that have been reached, each with its earliest position in the text,
    /// and tries them from left to right.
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
