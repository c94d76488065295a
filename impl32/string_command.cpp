// Implements the subcommands of tclshim::string. Their results, error messages and error codes are
// those of Tcl 9's `string`.

#include "impl32/string_command.hpp"

#include "impl32/glob.hpp"
#include "impl32/index_syntax.hpp"
#include "impl32/letter_case.hpp"
#include "impl32/reencoded.hpp"
#include "impl32/value_reader.hpp"
#include "impl32/values.hpp"

#include <string>

namespace tclshim::impl32 {
namespace {

using Characters = std::u32string_view;
using Words = std::span<Tcl_Obj* const>;

/// A subcommand returns this instead of a Tcl code to make `dispatch` report "wrong # args".
constexpr int wrongArguments = -1;

int succeed(Tcl_Interp* interp, Tcl_Obj* result) {
    host::setResult(interp, result);
    return TCL_OK;
}

int succeed(Tcl_Interp* interp, std::int64_t number) {
    return succeed(interp, common::Tcl_NewWideIntObj(number));
}

/// The code points of a Tcl_Obj. The view is valid until the Tcl_Obj changes its Tcl_ObjType.
/// Parsing an index or an option never does that, so one Tcl_Obj may safely be several arguments.
Characters charactersOf(Tcl_Obj* value) {
    InternalRep& rep = internalRepOf<char32_t>(value);
    const std::string_view text = host::text(value);
    return {rep.decode<char32_t>(text), rep.length<char32_t>(text)};
}

/// Calls `use` with a span of the Tcl_Obj's characters. For a byte array those are its bytes, so it
/// is not converted to a string.
template <typename Use>
std::int64_t withCharacters(Tcl_Obj* value, Use use) {
    return isBytes(value) ? use(host::bytesOf(value)) : use(std::span(charactersOf(value)));
}

std::optional<std::int64_t> indexInto(Tcl_Interp* interp, Tcl_Obj* value, Tcl_Obj* index) {
    const std::size_t length =
        isBytes(value) ? host::bytesOf(value).size() : lengthOf<char32_t>(value);
    return readIndex(interp, index, static_cast<std::int64_t>(length) - 1);
}

std::size_t atLeastZero(std::int64_t index) {
    return static_cast<std::size_t>(std::max<std::int64_t>(index, 0));
}

bool isOption(Tcl_Obj* word, std::string_view option) {
    return host::text(word).size() > 1 && option.starts_with(host::text(word));
}

int failOption(Tcl_Interp* interp, Tcl_Obj* word, const char* choices) {
    const std::string option(host::text(word));
    return host::fail(interp, "bad option \"" + option + "\": must be " + choices,
                      {"TCL", "LOOKUP", "INDEX", "option", option});
}

int length(Tcl_Interp* interp, Words words) {
    return succeed(interp, static_cast<std::int64_t>(lengthOf<char32_t>(words[0])));
}

/// Implements both `range` and `index`, whose one index serves as the first and the last.
int range(Tcl_Interp* interp, Words words) {
    const auto first = indexInto(interp, words[0], words[1]);
    const auto last = first ? indexInto(interp, words[0], words.back()) : first;
    if (!last) {
        return TCL_ERROR;
    }
    return succeed(interp,
                   rangeOf<char32_t>(words[0], atLeastZero(*first), atLeastZero(*last + 1)));
}

int reverse(Tcl_Interp* interp, Words words) {
    if (host::isPureByteArray(words[0])) {
        Tcl_Obj* copy = host::newByteArray(host::bytesOf(words[0]));
        const std::span<unsigned char> bytes = host::bytesOf(copy);
        std::reverse(bytes.begin(), bytes.end());
        return succeed(interp, copy);
    }
    const Characters characters = charactersOf(words[0]);
    return succeed(interp,
                   newString<char32_t>(std::u32string(characters.rbegin(), characters.rend())));
}

/// The index of the first match that starts at or after `bound`, or with `fromEnd`, of the last
/// match that ends at or before `bound`. Returns -1 if there is no such match.
template <bool fromEnd>
std::int64_t indexOfMatch(auto needle, auto haystack, std::int64_t bound) {
    const std::size_t split = std::min(atLeastZero(fromEnd ? bound + 1 : bound), haystack.size());
    const auto part = fromEnd ? haystack.first(split) : haystack.subspan(split);
    const auto found = fromEnd
                           ? std::find_end(part.begin(), part.end(), needle.begin(), needle.end())
                           : std::search(part.begin(), part.end(), needle.begin(), needle.end());
    return needle.empty() || found == part.end() ? -1 : &*found - haystack.data();
}

template <bool fromEnd>
int search(Tcl_Interp* interp, Words words) {
    std::optional<std::int64_t> bound = fromEnd ? INT64_MAX - 1 : 0;
    if (words.size() > 2 && !(bound = indexInto(interp, words[1], words[2]))) {
        return TCL_ERROR;
    }
    return succeed(interp, withCharacters(words[0], [&](auto needle) {
                       return withCharacters(words[1], [&](auto haystack) {
                           return indexOfMatch<fromEnd>(needle, haystack, *bound);
                       });
                   }));
}

template <bool onlyEquality>
int compare(Tcl_Interp* interp, Words words) {
    bool ignoreCase = false;
    std::size_t limit = Characters::npos;
    for (; words.size() > 2; words = words.subspan(1)) {
        if (isOption(words[0], "-nocase")) {
            ignoreCase = true;
            continue;
        }
        if (!isOption(words[0], "-length")) {
            return failOption(interp, words[0], "-nocase or -length");
        }
        words = words.subspan(1);
        if (words.size() == 2) {
            return wrongArguments;
        }
        const std::optional<std::int64_t> given = readInteger(interp, words[0]);
        if (!given) {
            return TCL_ERROR;
        }
        limit = *given < 0 ? Characters::npos : static_cast<std::size_t>(*given);
    }
    const int sign = orderOf(words[0], words[1], limit, ignoreCase);
    return succeed(interp, std::int64_t{onlyEquality ? sign == 0 : sign});
}

int match(Tcl_Interp* interp, Words words) {
    const bool ignoreCase = words.size() == 3;
    if (ignoreCase && !isOption(words[0], "-nocase")) {
        return failOption(interp, words[0], "-nocase");
    }
    const ValueReader pattern(words[words.size() - 2]);
    const ValueReader text(words.back());
    return succeed(interp, std::int64_t{matchesGlob(text, pattern, ignoreCase)});
}

template <Case target>
int toCase(Tcl_Interp* interp, Words words) {
    const std::string_view text = host::text(words[0]);
    std::size_t start = 0;
    std::size_t end = text.size();
    if (words.size() > 1) {
        const auto first = indexInto(interp, words[0], words[1]);
        const auto last = first ? indexInto(interp, words[0], words.back()) : first;
        if (!last) {
            return TCL_ERROR;
        }
        // A lone index before the start means the first character.
        const std::size_t after =
            words.size() == 2 ? atLeastZero(*last) + 1 : atLeastZero(*last + 1);
        start = offsetOf<char32_t>(text, atLeastZero(*first));
        end = std::max(start, offsetOf<char32_t>(text, after));
    }
    std::string changed(text.substr(0, end));
    changed.resize(start + changeCase(changed.data() + start, target, hostUtfForm()));
    return succeed(interp, host::newString(Reencoded(changed.append(text.substr(end))).view()));
}

struct Subcommand {
    std::string_view name;
    int (*run)(Tcl_Interp*, Words);
    std::size_t fewestWords;
    std::size_t mostWords;
    const char* usage;
};

constexpr Subcommand subcommands[] = {
    {"compare", compare<false>, 2, 5, "?-nocase? ?-length int? string1 string2"},
    {"equal", compare<true>, 2, 5, "?-nocase? ?-length int? string1 string2"},
    {"first", search<false>, 2, 3, "needleString haystackString ?startIndex?"},
    {"index", range, 2, 2, "string charIndex"},
    {"last", search<true>, 2, 3, "needleString haystackString ?lastIndex?"},
    {"length", length, 1, 1, "string"},
    {"match", match, 2, 3, "?-nocase? pattern string"},
    {"range", range, 3, 3, "string first last"},
    {"reverse", reverse, 1, 1, "string"},
    {"tolower", toCase<Case::lower>, 1, 3, "string ?first? ?last?"},
    {"totitle", toCase<Case::title>, 1, 3, "string ?first? ?last?"},
    {"toupper", toCase<Case::upper>, 1, 3, "string ?first? ?last?"},
};

/// The subcommand whose name starts with `prefix`, or null if there is none or more than one.
const Subcommand* findSubcommand(std::string_view prefix) {
    const auto fits = [prefix](const Subcommand& each) { return each.name.starts_with(prefix); };
    const Subcommand* const end = std::end(subcommands);
    const Subcommand* found = std::find_if(std::begin(subcommands), end, fits);
    return found != end && (found + 1 == end || !fits(found[1])) ? found : nullptr;
}

int failSubcommand(Tcl_Interp* interp, std::string_view word) {
    std::string message = "unknown or ambiguous subcommand \"" + std::string(word) + "\": must be ";
    for (const Subcommand& each : subcommands) {
        const bool isLast = &each + 1 == std::end(subcommands);
        message.append(isLast ? "or " : "").append(each.name).append(isLast ? "" : ", ");
    }
    return host::fail(interp, message, {"TCL", "LOOKUP", "SUBCOMMAND", word});
}

int dispatch(Tcl_Interp* interp, Words command) {
    if (command.size() < 2) {
        return host::failUsage(interp, command, "subcommand ?arg ...?");
    }
    const Subcommand* subcommand = findSubcommand(host::text(command[1]));
    if (subcommand == nullptr) {
        return failSubcommand(interp, host::text(command[1]));
    }
    const Words words = command.subspan(2);
    const bool fits =
        words.size() >= subcommand->fewestWords && words.size() <= subcommand->mostWords;
    const int code = fits ? subcommand->run(interp, words) : wrongArguments;
    if (code != wrongArguments) {
        return code;
    }
    const std::string usage = std::string(subcommand->name) + ' ' + subcommand->usage;
    return host::failUsage(interp, command.first(1), usage.c_str());
}

} // namespace

int stringCommand(void*, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    try {
        return dispatch(interp, {objv, static_cast<std::size_t>(objc)});
    } catch (const std::bad_alloc&) {
        return host::fail(interp, "not enough memory for the result", {"TCL", "MEMORY"});
    }
}

} // namespace tclshim::impl32
