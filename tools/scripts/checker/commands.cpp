#include "tools/scripts/checker/commands.hpp"

#include "dialect/reading/abbreviations.hpp"
#include "dialect/reading/octal.hpp"
#include "dialect/reading/script_reader.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>

namespace tclshim::tools {
namespace {

using dialect::Word;

/// A command, with `chan puts` and the like read as the plain commands that they equal.
class Call {
public:
    explicit Call(std::span<const Word> words) : words_(words), name_(dialect::nameOf(words[0])) {
        if (name_ == "chan" && words.size() > 1) {
            words_ = words.subspan(1);
            name_ = words_[0].literal() == "configure" ? "fconfigure" : words_[0].literal();
        }
    }

    bool is(std::initializer_list<std::string_view> names) const {
        return std::ranges::count(names, name_) != 0;
    }
    bool is(std::string_view name, std::initializer_list<std::string_view> subcommands) const {
        return name_ == name && std::ranges::count(subcommands, (*this)[1]) != 0;
    }
    std::string_view name() const { return name_; }
    std::size_t size() const { return words_.size(); }
    /// Empty if there is no such word, or it is not a literal.
    std::string_view operator[](std::size_t at) const {
        return at < size() ? words_[at].literal() : "";
    }
    std::string_view source(std::size_t at) const { return at < size() ? words_[at].source() : ""; }

    /// Whether `test` is true of any word from `first` to `last`.
    bool any(std::size_t first, std::size_t last, auto test) const {
        last = std::min(last, size() - 1);
        return first <= last && std::ranges::any_of(words_.subspan(first, last - first + 1), test);
    }
    /// Whether the word after this option is a literal of which `test` is true.
    bool hasOption(std::string_view option, auto test) const {
        for (std::size_t at = 1; at + 1 < size(); ++at) {
            if ((*this)[at].size() > 2 && option.starts_with((*this)[at]) &&
                words_[at + 1].isLiteral() && test((*this)[at + 1])) {
                return true;
            }
        }
        return false;
    }

private:
    std::span<const Word> words_;
    std::string_view name_;
};

bool holds(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

bool isOctal(const Word& word) {
    return dialect::inDecimal(word.literal()).has_value();
}

bool hasOctalArgument(const Call& call) {
    if (call.is({"format"})) {
        return call.source(1).find_first_of("dioxXc") != std::string_view::npos &&
               !holds(call.source(1), "%s") && call.any(2, SIZE_MAX, isOctal);
    }
    if (call.is("binary", {"format"})) {
        return call.source(2).find_first_of("aAbBhH$") == std::string_view::npos &&
               call.any(3, SIZE_MAX, isOctal);
    }
    return (call.is({"after", "lrepeat"}) && call.any(1, 1, isOctal)) ||
           (call.is({"incr", "linsert", "read", "seek"}) && call.any(2, 2, isOctal)) ||
           (call.is({"lindex", "lrange", "lreplace"}) && call.any(2, 3, isOctal)) ||
           (call.is("string", {"index", "range", "repeat", "replace"}) &&
            call.any(3, 4, isOctal)) ||
           (call.is("clock", {"add"}) && call.any(2, SIZE_MAX, isOctal));
}

/// Whether the word is an integer whose conversion has 64 bits in 8.6 and 32 in Tcl 9, or a command
/// whose result is usually that large.
bool isWide(const Word& word, bool isUnsigned) {
    const std::string text(word.literal());
    char* end = nullptr;
    const long long number = std::strtoll(text.c_str(), &end, 0);
    if (!text.empty() && *end == '\0') {
        return isUnsigned ? number < 0 || number > UINT_MAX : !std::in_range<int>(number);
    }
    return std::ranges::any_of(std::array{"[clock mi", "[clock clicks", "[file size"},
                               [&](const char* start) { return word.source().starts_with(start); });
}

bool formatsDifferently(const Call& call) {
    const std::string_view format = call.source(1);
    for (std::size_t at = 0, argument = 2; (at = format.find('%', at)) != std::string_view::npos;
         ++at) {
        const std::size_t start = at;
        at = std::min(format.find_first_not_of("0123456789.-+ #", at + 1), format.size() - 1);
        const bool isUnsigned = holds("uoxXb", format.substr(at, 1));
        if (holds(format.substr(start, at - start), "#") && holds("doX", format.substr(at, 1))) {
            return true;
        }
        if ((isUnsigned || holds("di", format.substr(at, 1))) &&
            call.any(argument, argument,
                     [=](const Word& word) { return isWide(word, isUnsigned); })) {
            return true;
        }
        argument += format[at] == '%' ? 0 : 1;
    }
    return false;
}

bool scansDifferently(const Call& call) {
    const std::size_t digits = call[1].size();
    return (call[2] == "%d" &&
            call.any(1, 1, [](const Word& word) { return isWide(word, false); })) ||
           (call[2] == "%x" && (digits > 8 || (digits == 8 && call[1][0] >= '8')));
}

bool namesHome(const Call& call) {
    const auto startsWithTilde = [](const Word& word) {
        return word.source().substr(word.source().find_first_not_of("\"{") % 2).starts_with('~');
    };
    return (call.is({"open", "cd", "exec"}) && call.any(1, 1, startsWithTilde)) ||
           (call.is({"glob", "source", "load"}) && call.any(1, SIZE_MAX, startsWithTilde)) ||
           (call.is({"file"}) && call[1] != "tildeexpand" &&
            call.any(2, SIZE_MAX, startsWithTilde));
}

/// Whether there are requirements from this word on, and no release of Tcl 9 meets any of them.
bool excludesTcl9(const Call& call, std::size_t first) {
    return first < call.size() && !call.any(first, SIZE_MAX, [](const Word& word) {
        const std::string_view range = word.literal();
        const std::string_view limit = range.substr(std::min(range.find('-'), range.size()));
        return !range.starts_with('8') ||
               !(limit.empty() || limit.starts_with("-8") || limit == "-9" || limit == "-9.0");
    });
}

bool demandsTcl8(const Call& call) {
    const std::size_t name = call[2] == "-exact" ? 3 : 2;
    const bool isOfTcl = dialect::asksForVersion(call.source(2));
    return (call.is("package", {"require", "present"}) && call[name] == "Tcl" &&
            excludesTcl9(call, name + 1)) ||
           (call.is("package", {"vsatisfies"}) && isOfTcl && excludesTcl9(call, 3));
}

bool hasWideCharacter(const Word& word) {
    const std::string text = word.constant().value_or("");
    return std::ranges::any_of(text, [](unsigned char byte) { return byte >= 0xC4; });
}

bool isDroppedEncoding(std::string_view name) {
    return name.empty() || name == "binary" || name == "identity";
}

bool hasImpossibleDay(const Call& call) {
    const std::string_view date = call[2];
    int day = 0;
    if (date.size() >= 10 && date[4] == '-' && date[7] == '-') {
        std::from_chars(&date[8], date.data() + 10, day);
    }
    return day > (date.size() >= 10 && date.substr(5, 2) == "02" ? 29 : 31);
}

bool asksAboutOddNumber(const Call& call) {
    const std::string_view value = call[call.size() - 1];
    const bool isOdd = !value.empty() && value[0] >= '0' && value[0] <= '9' &&
                       (holds(value, "_") ||
                        (value[0] == '0' && value.find_first_of("89d") != std::string_view::npos &&
                         !holds(value, ".") && !holds(value, "x")));
    return (call[2] == "integer" || call[2] == "double") &&
           (isOdd ||
            (call[2] == "integer" && call.any(call.size() - 1, SIZE_MAX, [](const Word& word) {
                return isWide(word, true) && isWide(word, false);
            })));
}

struct Detector {
    std::string_view rule;
    bool (*finds)(const Call&);
};

constexpr Detector detectors[] = {
    {"version", demandsTcl8},
    {"octal-argument", hasOctalArgument},
    {"format", [](const Call& call) { return call.is({"format"}) && formatsDifferently(call); }},
    {"scan", [](const Call& call) { return call.is({"scan"}) && scansDifferently(call); }},
    {"string-is",
     [](const Call& call) { return call.is("string", {"is"}) && asksAboutOddNumber(call); }},
    {"permissions",
     [](const Call& call) {
         return call.is("file", {"attributes"}) && call.size() == 4 && call[3].starts_with("-p");
     }},
    {"tilde", namesHome},
    {"empty-glob",
     [](const Call& call) {
         return call.is({"catch"}) && call.source(1).starts_with("{glob ") &&
                !holds(call.source(1), "-noc");
     }},
    {"clock-scan",
     [](const Call& call) { return call.is("clock", {"scan"}) && hasImpossibleDay(call); }},
    {"bytes",
     [](const Call& call) {
         return (call.is("binary", {"scan", "encode"}) || call.is({"zlib"})) &&
                call.any(2, 3, hasWideCharacter);
     }},
    {"encoding-names",
     [](const Call& call) {
         return (call.is({"fconfigure"}) && call.hasOption("-encoding", isDroppedEncoding)) ||
                (call.is({"encoding"}) && call[2] == "identity");
     }},
    {"eofchar",
     [](const Call& call) {
         return call.is({"fconfigure"}) && call.hasOption("-eofchar", [](std::string_view value) {
             return value.size() > 1 && (holds(value, " ") || value == "{}");
         });
     }},
    {"nonewline",
     [](const Call& call) {
         return (call.is({"puts"}) && call.size() == 4 && call[3] == "nonewline" &&
                 call[1] != "-nonewline") ||
                (call.is({"read"}) && call.size() == 3 && call[2] == "nonewline");
     }},
    {"case",
     [](const Call& call) { return call.is({"case"}) && call.size() > 2 && call[1].empty(); }},
    {"bytelength",
     [](const Call& call) {
         return call.is({"string"}) && !call[1].empty() &&
                std::string_view("bytelength").starts_with(call[1]);
     }},
    {"trace",
     [](const Call& call) {
         return call.is({"trace"}) && call[1].size() > 1 && call[1].starts_with('v');
     }},
    {"abbreviation",
     [](const Call& call) {
         return !dialect::meaningOfAbbreviation(call.name(), call[1]).empty() ||
                (call.is("string", {"is"}) &&
                 !dialect::meaningOfAbbreviation("string is", call[2]).empty());
     }},
    {"zlib-package",
     [](const Call& call) { return call.is("package", {"require"}) && call[2] == "zlib"; }},
    {"http-1",
     [](const Call& call) {
         return call.is("package", {"require"}) && call[2] == "http" && call.size() == 4 &&
                (call[3] == "1" || call[3] == "1.0");
     }},
};

} // namespace

std::vector<std::string_view> rulesForCommand(std::span<const Word> words) {
    const Call call(words);
    std::vector<std::string_view> rules;
    for (const Detector& detector : detectors) {
        if (detector.finds(call)) {
            rules.push_back(detector.rule);
        }
    }
    return rules;
}

} // namespace tclshim::tools
