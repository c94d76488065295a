// The commands that take or give indices of characters. They count in UTF-16 units, as old binaries
// do. surrogates.hpp says how.

#include "dialect/commands/octal_arguments.hpp"
#include "dialect/commands/surrogates.hpp"
#include "impl32/text.hpp"

namespace tclshim::dialect {
namespace {

/// Gives a Tcl_Obj the type in which hasPairs can keep its answer. The command would do so anyway.
Tcl_Obj* asString(Tcl_Obj* value) {
    if (value->typePtr != host::state.stringType && value->typePtr != host::state.byteArrayType) {
        tcl9::Tcl_GetCharLength(value);
    }
    return value;
}

int length(const Original& original, Tcl_Interp* interp, Words words) {
    if (words.size() != 2) {
        return original(interp, words);
    }
    const Tcl_WideInt characters = tcl9::Tcl_GetCharLength(words[1]);
    return answer(interp,
                  tcl9::Tcl_NewWideIntObj(
                      hasPairs(words[1])
                          ? static_cast<Tcl_WideInt>(impl32::count<char16_t>(host::text(words[1])))
                          : characters));
}

/// A subcommand of `string` that has so many strings, and then at most `indices` indices.
template <std::size_t strings, std::size_t indices, bool givesText>
int inUnits(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    readOctals(arguments, strings + 1, strings + indices);
    if (words.size() <= strings || !hasPairs(asString(words[strings]))) {
        return arguments.passTo(original, interp);
    }
    for (std::size_t at = 1; at <= strings; ++at) {
        arguments.set(at, withPairsSplit(words[at]));
    }
    const int code = arguments.passTo(original, interp);
    return givesText ? withResultJoined(interp, code) : code;
}

/// `string toupper` and its relatives. Only their indices count.
int changeCase(const Original& original, Tcl_Interp* interp, Words words) {
    return words.size() > 2 ? inUnits<1, 2, true>(original, interp, words)
                            : original(interp, words);
}

/// `regexp` and `regsub`.
int match(const Original& original, Tcl_Interp* interp, Words words) {
    std::size_t start = 0;
    bool givesIndices = false;
    std::size_t pattern = 1;
    for (; pattern < words.size() && host::text(words[pattern]).starts_with('-'); ++pattern) {
        if (host::text(words[pattern]) == "--") {
            ++pattern;
            break;
        }
        givesIndices |= abbreviates(words[pattern], "-indices", 4);
        start = abbreviates(words[pattern], "-start", 2) ? ++pattern : start;
    }
    if ((start == 0 && !givesIndices) || pattern + 1 >= words.size()) {
        return original(interp, words);
    }
    Arguments arguments(words);
    readOctals(arguments, start, start);
    Tcl_Obj* const subject = asString(words[pattern + 1]);
    if (hasPairs(subject) && givesIndices) {
        arguments.set(pattern, withPairsSplit(words[pattern]));
        arguments.set(pattern + 1, withPairsSplit(subject));
    } else if (hasPairs(subject)) {
        const std::string_view text = host::text(subject);
        tcl9::Tcl_Size units = 0;
        const auto end = static_cast<tcl9::Tcl_Size>(impl32::count<char16_t>(text));
        if (tcl9::Tcl_GetIntForIndex(nullptr, arguments[start], end, &units) == TCL_OK &&
            units > 0 && units <= end) {
            const std::string_view before = text.substr(0, impl32::offsetOf<char16_t>(text, units));
            arguments.set(start, tcl9::Tcl_NewWideIntObj(
                                     static_cast<Tcl_WideInt>(impl32::count<char32_t>(before))));
        }
    }
    return arguments.passTo(original, interp);
}

} // namespace

void serveStrings(Tcl_Interp* interp) {
    serve<"tcl::string::length", length, callIf<hasWords<2>>>(interp);
    serve<"tcl::string::index", inUnits<1, 1, true>, callIf<hasWords<3>>>(interp);
    serve<"tcl::string::range", inUnits<1, 2, true>, callIf<hasWords<4>>>(interp);
    serve<"tcl::string::replace", inUnits<1, 2, true>, callIf<hasWords<4, 5>>>(interp);
    serve<"tcl::string::first", inUnits<2, 1, false>, callIf<hasWords<3, 4>>>(interp);
    serve<"tcl::string::last", inUnits<2, 1, false>, callIf<hasWords<3, 4>>>(interp);
    serve<"tcl::string::wordend", inUnits<1, 1, false>>(interp);
    serve<"tcl::string::wordstart", inUnits<1, 1, false>>(interp);
    serve<"tcl::string::tolower", changeCase>(interp);
    serve<"tcl::string::totitle", changeCase>(interp);
    serve<"tcl::string::toupper", changeCase>(interp);
    serve<"regexp", match>(interp);
    serve<"regsub", match>(interp);
}

} // namespace tclshim::dialect
