#include "dialect/reading/script_reader.hpp"

#include <algorithm>

namespace tclshim::dialect {
namespace {

constexpr auto nowhere = std::string_view::npos;

/// For one command or expression, each of which is parsed again after a repair.
constexpr int mostRepairs = 100;

/// The commands whose last word is a script. `subcommand` is empty if any second word will do.
struct Body {
    std::string_view command;
    std::string_view subcommand;
    std::size_t fewestWords;
    enum Kind : std::uint8_t { inPlace, global, procedure, method } kind;
};

constexpr Body bodies[] = {
    {"after", "", 3, Body::global},
    {"bind", "", 4, Body::global},
    {"chan", "event", 5, Body::global},
    {"constructor", "", 3, Body::method},
    {"destructor", "", 2, Body::method},
    {"dict", "for", 5, Body::inPlace},
    {"dict", "map", 5, Body::inPlace},
    {"dict", "update", 6, Body::inPlace},
    {"dict", "with", 4, Body::inPlace},
    {"eval", "", 2, Body::inPlace},
    {"fileevent", "", 4, Body::global},
    {"foreach", "", 4, Body::inPlace},
    {"interp", "eval", 4, Body::global},
    {"itcl::body", "", 4, Body::procedure},
    {"itcl::class", "", 3, Body::procedure},
    {"lmap", "", 4, Body::inPlace},
    {"method", "", 4, Body::method},
    {"oo::class", "create", 4, Body::method},
    {"oo::define", "", 3, Body::method},
    {"oo::objdefine", "", 3, Body::method},
    {"proc", "", 4, Body::procedure},
    {"snit::method", "", 5, Body::procedure},
    {"snit::type", "", 3, Body::procedure},
    {"snit::widget", "", 3, Body::procedure},
    {"snit::widgetadaptor", "", 3, Body::procedure},
    {"thread::create", "", 2, Body::global},
    {"thread::send", "", 3, Body::global},
    {"typeconstructor", "", 2, Body::procedure},
    {"typemethod", "", 4, Body::procedure},
    {"uplevel", "", 2, Body::procedure},
};

/// The namespace that a name in `space` stands for.
std::string spaceNamed(std::string_view name, const std::string& space) {
    std::string full = name.starts_with("::") ? std::string(name) : space + std::string(name);
    return full.ends_with("::") ? full : full + "::";
}

/// Tcl's parser calls itself for each bracket, and would overflow its stack.
bool hasTooManyBrackets(std::string_view script) {
    constexpr std::size_t most = 10 * std::size_t{deepestNesting};
    std::size_t open = 0;
    return std::ranges::any_of(script, [&open](char character) {
        open += character == '[' || character == '(' ? 1 : 0;
        open -= (character == ']' || character == ')') && open != 0 ? 1 : 0;
        return open > most;
    });
}

} // namespace

std::string_view nameOf(const Word& word) {
    return word.literal().substr(word.literal().starts_with("::") ? 2 : 0);
}

bool asksForVersion(std::string_view code) {
    constexpr std::array ways{" Tcl]", "tcl_version", "tcl_patchLevel", "info patchlevel",
                              "info tclversion"};
    return std::ranges::any_of(ways, [code](const char* way) { return code.find(way) != nowhere; });
}

void ScriptReader::read(std::string script) {
    script_ = std::move(script);
    if (hasTooManyBrackets(script_)) {
        throw TooDeep();
    }
    readScript(script_, {});
}

/// After the parser has failed on this text, overwrites the first character that it refuses and 8.6
/// accepts. Returns whether there was one. The text is always in a string of the reader's own.
bool ScriptReader::repair(std::string_view text) {
    const std::string_view message = interp_ != nullptr ? host::text(host::result(interp_)) : "";
    const bool isIndex = message.starts_with("invalid character in array index");
    if (!isIndex && !message.starts_with("missing close-brace for variable name")) {
        return false;
    }
    for (std::size_t at = 0; (at = text.find('$', at)) != nowhere; ++at) {
        Parsed variable;
        if (tcl9::Tcl_ParseVarName(nullptr, &text[at],
                                   std::ssize(text) - static_cast<std::ptrdiff_t>(at),
                                   &variable.parse, 0) == TCL_OK) {
            tcl9::Tcl_FreeParse(&variable.parse);
            continue;
        }
        const bool isBraced = text.substr(at).starts_with("${");
        const std::size_t start = text.find(isBraced ? '{' : '(', at);
        const std::size_t bad =
            start != nowhere ? text.find_first_of(isBraced ? "{\\" : "(\"{}", start + 1) : start;
        if (bad != nowhere && isBraced != isIndex) {
            const std::string_view name = text.substr(at, bad + 1 - at);
            isIndex ? onBadIndex(name) : onBadName(name);
            const_cast<char&>(text[bad]) = '_';
            return true;
        }
    }
    return false;
}

void ScriptReader::readScript(std::string_view script, const Context& outer) {
    Context context = outer;
    if (++context.depth > deepestNesting) {
        throw TooDeep();
    }
    for (int repairs = 0; !script.empty();) {
        Parsed command;
        if (!command.readCommand(interp_, script)) {
            if (++repairs > mostRepairs || !repair(script)) {
                if (context.depth == 1) {
                    const char* start = command.parse.commandStart;
                    onSyntaxError(script.substr(start != nullptr ? start - script.data() : 0));
                }
                return;
            }
            continue;
        }
        repairs = 0;
        if (const std::vector<Word> words = wordsOf(command.parse); !words.empty()) {
            onCommand(words, context);
            for (const Word& word : words) {
                readTokens(word.isBraced() ? word.parts().first(0) : word.parts(), context);
            }
            readArguments(words, context);
        }
        script.remove_prefix(command.parse.commandStart + command.parse.commandSize -
                             script.data());
    }
}

void ScriptReader::readTokens(std::span<const tcl9::Tcl_Token> tokens, const Context& context) {
    for (const tcl9::Tcl_Token& token : tokens) {
        onToken(token, context);
        const std::string_view source = sourceOf(token);
        if (token.type == TCL_TOKEN_COMMAND) {
            readScript(source.substr(1, source.size() - 2), context);
        } else if (token.type == TCL_TOKEN_VARIABLE && source.starts_with("${") &&
                   source.find('}') + 1 != source.size()) {
            onBadName(source);
        }
    }
}

void ScriptReader::readExpression(std::string_view expression, const Context& context) {
    Parsed parsed;
    for (int repairs = 0; !parsed.readExpression(interp_, expression);) {
        if (++repairs > mostRepairs || !repair(expression)) {
            return;
        }
    }
    onExpression(parsed, context);
    readTokens(parsed.tokens(), context);
}

/// The patterns and bodies of `switch` or `case`.
void ScriptReader::readArms(std::string_view list, const Context& context) {
    const char* element = nullptr;
    const char* next = nullptr;
    tcl9::Tcl_Size size = 0;
    int isBare = 0;
    for (bool isBody = false;
         !list.empty() && tcl9::TclFindElement(nullptr, list.data(), std::ssize(list), &element,
                                               &next, &size, &isBare) == TCL_OK;
         isBody = !isBody) {
        if (isBody && element != list.data() + list.size() && element[-1] == '{') {
            readScript({element, static_cast<std::size_t>(size)}, context);
        }
        list.remove_prefix(next - list.data());
    }
}

/// A lambda expression has its body second, as an arm does.
void ScriptReader::readLambda(std::string_view list, const Context& context) {
    readArms(list, {"::", true, false, context.depth, context.followsVersionTest});
}

void ScriptReader::readWord(const Word& word, Read how, const Context& context) {
    if (word.isBraced()) {
        (this->*how)(word.source().substr(1, word.source().size() - 2), context);
    } else if (word.isLiteral()) {
        (this->*how)(word.literal(), context);
    } else if (const std::optional<std::string> value = word.constant()) {
        const char* const outer = std::exchange(anchor_, isInCopy() ? anchor_ : word.token->start);
        (this->*how)(*value, context);
        anchor_ = outer;
    }
}

void ScriptReader::readArguments(std::span<const Word> words, const Context& context) {
    const std::string_view name = nameOf(words[0]);
    const std::string_view second = words.size() > 1 ? words[1].literal() : "";
    const auto* body = std::ranges::find_if(bodies, [&](const Body& row) {
        return row.command == name && words.size() >= row.fewestWords &&
               (row.subcommand.empty() || row.subcommand == second);
    });
    Context inner = context;
    if (name == "namespace" && second == "eval" && words.size() == 4) {
        inner = {spaceNamed(words[2].isLiteral() ? words[2].literal() : "?", context.space), false,
                 false, context.depth, context.followsVersionTest};
    } else if (body == std::end(bodies)) {
        readControl(name, words, context);
        return;
    } else if (const bool isJoined = name == "eval" || name == "uplevel" || name == "interp";
               (isJoined && words.size() > body->fewestWords + (name == "uplevel" ? 1 : 0)) ||
               (!isJoined && !words.back().isBraced())) {
        return; // The word is only a part of the script.
    } else if (body->kind == Body::global) {
        inner = {.depth = context.depth, .followsVersionTest = context.followsVersionTest};
    } else if (body->kind != Body::inPlace) {
        inner.isInProcedure = true;
        inner.isInMethod =
            body->kind == Body::method && (context.isInMethod || name.starts_with("oo::"));
        if (const std::size_t tail = second.rfind("::"); name == "proc" && tail != nowhere) {
            inner.space = spaceNamed(second.substr(0, tail + 2), context.space);
        }
    }
    readWord(words.back(), &ScriptReader::readScript, inner);
}

void ScriptReader::readControl(std::string_view name, std::span<const Word> words,
                               const Context& context) {
    for (std::size_t at = 1; at < words.size(); ++at) {
        const std::string_view before = at == 1 ? name : words[at - 1].literal();
        const bool isLast = at + 1 == words.size();
        const bool isScript =
            (name == "if" && words[at].isBraced()) || name == "while" || name == "for" ||
            ((name == "catch" || name == "time" || name == "try") && at == 1) ||
            (name == "try" &&
             (before == "finally" || (at > 4 && (words[at - 3].literal() == "on" ||
                                                 words[at - 3].literal() == "trap")))) ||
            (name == "switch" && at > 2 && (words.size() - at) % 2 == 1 && words[at].isBraced() &&
             !words[at - 1].source().starts_with('$') && before != "--" && words.size() > 4) ||
            (words[at].isBraced() && (before == "-command" || before == "-body" ||
                                      before == "-setup" || before == "-cleanup"));
        if ((name == "if" && (at == 1 || before == "elseif")) || (name == "while" && at == 1) ||
            (name == "for" && at == 2) || (name == "expr" && words.size() == 2)) {
            readWord(words[at], &ScriptReader::readExpression, context);
        } else if (name == "apply" && at == 1) {
            readWord(words[at], &ScriptReader::readLambda, context);
        } else if (isScript) {
            Context inner = context;
            inner.followsVersionTest |= name == "if" && asksForVersion(words[1].source());
            readWord(words[at], &ScriptReader::readScript, inner);
        } else if ((name == "switch" || name == "case") && isLast && at > 1) {
            readWord(words[at], &ScriptReader::readArms, context);
        }
    }
}

} // namespace tclshim::dialect
