#include "tools/scripts/checker/changes.hpp"

#include "dialect/reading/octal.hpp"
#include "dialect/reading/script_reader.hpp"
#include "tools/scripts/checker/commands.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace tclshim::tools {
namespace {

using dialect::sourceOf;
using dialect::Word;

/// The global commands that Tcl 9.0 or 9.1 has added, and those that it has added inside methods.
constexpr std::array newCommands{"const",   "coroinject", "coroprobe", "divmod", "fpclassify",
                                 "frexp",   "ledit",      "lfilter",   "lpop",   "lremove",
                                 "lseq",    "modf",       "remquo",    "timer",  "timerate",
                                 "unicode", "zipfs"};
constexpr std::array newHelpers{"callback", "classvariable", "link", "mymethod"};

bool isAmong(std::string_view word, const auto& choices) {
    return std::ranges::find(choices, word) != std::end(choices);
}

std::string tailOf(std::string_view name) {
    const std::size_t colons = name.rfind("::");
    return std::string(colons == std::string_view::npos ? name : name.substr(colons + 2));
}

/// Some changes show only in two places of a script together, such as where a variable is set and
/// where it is used. The first place is a suspect, and is reported if the other names the same
/// thing.
struct Suspects {
    std::multimap<std::string, Finding> byName;
    std::set<std::string> confirmed;
};

class Finder final : public dialect::ScriptReader {
public:
    using ScriptReader::ScriptReader;

    std::vector<Finding> findings() && {
        for (const std::string& space : spaces_) {
            globalNames_.confirmed.insert(space);
        }
        for (const auto& [child, space] : relativeNames_) {
            if (spaces_.contains(child)) {
                globalNames_.confirmed.erase(space);
            }
        }
        for (const Suspects* suspects :
             {&octalVariables_, &builtInNames_, &helperCalls_, &globalNames_}) {
            for (const auto& [name, finding] : suspects->byName) {
                if (suspects->confirmed.contains(name)) {
                    found_.insert(finding);
                }
            }
        }
        return {found_.begin(), found_.end()};
    }

private:
    Finding findingAt(std::string_view code, std::string_view rule) const {
        constexpr std::size_t longest = 60;
        std::size_t size = std::min({code.find('\n'), longest, code.size()});
        while (size < code.size() && size != 0 && (code[size] & 0xC0) == 0x80) {
            --size;
        }
        return {offsetOf(code.data()), rule,
                std::string(code.substr(0, size)) + (size < code.size() ? " ..." : "")};
    }

    void report(std::string_view code, std::string_view rule) {
        found_.insert(findingAt(code, rule));
    }

    void onSyntaxError(std::string_view rest) override { report(rest, "syntax"); }
    void onBadIndex(std::string_view variable) override { report(variable, "array-index"); }
    void onBadName(std::string_view variable) override { report(variable, "braced-name"); }

    void onCommand(std::span<const Word> words, const Context& context) override {
        const std::string_view code(words.front().source().data(),
                                    words.back().source().data() + words.back().source().size());
        for (const std::string_view rule : rulesForCommand(words)) {
            // A script that tests the version is taken to know what each Tcl has.
            if (!context.followsVersionTest || rule == "version") {
                report(code, rule);
            }
        }
        const std::string_view name = dialect::nameOf(words[0]);
        const auto literal = [&](std::size_t at) {
            return at < words.size() ? words[at].literal() : "";
        };
        if (name == "set" || name == "variable" || name == "incr" || name == "append" ||
            name == "lappend") {
            noteAssignment(name, words, code, context);
        } else if ((name == "info" && literal(1) == "exists") ||
                   (name == "array" && literal(1) != "set")) {
            noteVariable(literal(2), code, context);
        } else if (name == "namespace" && literal(1) == "eval") {
            spaces_.insert(literal(2).starts_with("::") ? std::string(literal(2))
                                                        : context.space + std::string(literal(2)));
        } else if ((name == "info" &&
                    (literal(1).starts_with("comm") || literal(1).starts_with("proc"))) ||
                   (name == "namespace" && literal(1) == "which")) {
            builtInNames_.confirmed.insert(tailOf(words.back().literal()));
        } else if (name == "proc") {
            if (isAmong(tailOf(literal(1)), newCommands)) {
                builtInNames_.byName.emplace(tailOf(literal(1)), findingAt(code, "new-command"));
            }
            if (words.size() > 1 && (context.space == "::" || literal(1).starts_with("::"))) {
                helperCalls_.confirmed.emplace(dialect::nameOf(words[1]));
            }
        } else if (context.isInMethod && isAmong(literal(0), newHelpers)) {
            helperCalls_.byName.emplace(name, findingAt(code, "method-helper"));
        }
    }

    void noteAssignment(std::string_view command, std::span<const Word> words,
                        std::string_view code, const Context& context) {
        const std::string_view variable = words.size() > 1 ? words[1].literal() : "";
        const std::string_view value = words.size() > 2 ? words[2].source() : "";
        const std::string_view bare = value.substr(value.starts_with('"') ? 1 : 0);
        if (command == "incr") {
            octalVariables_.confirmed.insert(tailOf(variable));
        } else if (!variable.empty() && !value.empty() && !command.ends_with("append") &&
                   (dialect::inDecimal(words[2].literal()) ||
                    (bare.starts_with("0$") && bare.find('.') == std::string_view::npos))) {
            octalVariables_.byName.emplace(tailOf(variable), findingAt(code, "octal-value"));
        }
        if (tailOf(variable) == "tcl_precision" && !value.empty() && value != "0") {
            report(code, "precision");
        } else if (command != "variable") {
            noteVariable(variable, code, context);
        }
    }

    void noteVariable(std::string_view name, std::string_view code, const Context& context) {
        const std::string_view plain = name.substr(0, name.find('('));
        const std::string_view global = name.substr(name.starts_with("::") ? 2 : 0);
        if (global == "tcl_platform(threaded)" || global == "tcl_precision") {
            report(code, "removed-variable");
        }
        const std::size_t colons = plain.find("::");
        if (context.space == "::" || colons == 0) {
            return;
        }
        if (colons == std::string_view::npos) {
            constexpr std::array tclsOwn{"argv",         "argv0",       "auto_path",
                                         "env",          "tcl_library", "tcl_patchLevel",
                                         "tcl_platform", "tcl_version"};
            if (!context.isInProcedure && isAmong(plain, tclsOwn)) {
                report(code, "global-fallback");
            }
            return;
        }
        const std::string first(plain.substr(0, colons));
        if (context.space.starts_with("::" + first + "::")) {
            globalNames_.confirmed.insert("::" + first);
        }
        globalNames_.byName.emplace("::" + first, findingAt(code, "global-fallback"));
        relativeNames_.emplace(context.space + first, "::" + first);
    }

    void onToken(const tcl9::Tcl_Token& token, const Context& context) override {
        const std::string_view code = sourceOf(token);
        if (token.type == TCL_TOKEN_VARIABLE) {
            noteVariable(code.starts_with("${") ? sourceOf((&token)[1]) : code.substr(1), code,
                         context);
        } else if (token.type == TCL_TOKEN_BS && code.size() == 6 && code.starts_with("\\u") &&
                   (code[2] == 'd' || code[2] == 'D') &&
                   std::string_view("89abAB").find(code[3]) != std::string_view::npos &&
                   std::string_view(code.data() + code.size(), 1) == "\\") {
            report(code, "surrogates");
        }
    }

    void onExpression(const dialect::Parsed& expression, const Context&) override {
        for (const dialect::OctalOperand& operand : dialect::octalOperandsIn(expression)) {
            if (!operand.decimal.empty() || operand.source.starts_with("\"0")) {
                report(operand.source, "octal-literal");
            }
        }
        for (const tcl9::Tcl_Token& token : expression.tokens()) {
            if (token.type == TCL_TOKEN_OPERATOR) {
                noteOperation(token);
            }
        }
    }

    /// The token before an operator's is that of the whole operation, and its operands follow.
    void noteOperation(const tcl9::Tcl_Token& token) {
        const std::string_view name = sourceOf(token);
        const std::string_view code = sourceOf((&token)[-1]);
        const std::span rest(&token + 1, (&token)[-1].numComponents - 1);
        if (name == "int" && std::ranges::any_of(rest, [](const tcl9::Tcl_Token& inner) {
                return inner.type == TCL_TOKEN_OPERATOR &&
                       (sourceOf(inner) == "<<" || sourceOf(inner) == "**");
            })) {
            report(code, "int");
        }
        if (isAmong(name, std::array{"eq", "ne", "in", "ni"})) {
            return;
        }
        for (std::size_t at = 0; at < rest.size(); at += rest[at].numComponents + 1) {
            const std::string_view operand = sourceOf(rest[at]);
            if (operand.starts_with('$') && name != "==" && name != "!=") {
                octalVariables_.confirmed.insert(tailOf(operand.substr(1)));
            } else if (operand.size() > 4 && operand.starts_with('"') &&
                       operand.find('_') != std::string_view::npos &&
                       operand.find_first_not_of("\"0123456789_") == std::string_view::npos &&
                       operand[1] != '_') {
                report(code, "digit-separator");
            }
        }
    }

    std::set<Finding> found_;
    Suspects octalVariables_; ///< Set to an octal number, and used in arithmetic.
    Suspects builtInNames_;   ///< Defined as procedures, after a test of whether they exist.
    Suspects helperCalls_;    ///< Called in a method, and defined as global procedures.
    Suspects globalNames_;    ///< Named relative to a namespace, and known to be global.
    std::set<std::string> spaces_;
    /// For each relative name, the namespace that Tcl 9 takes it for and the one that 8.6 also
    /// tries.
    std::set<std::pair<std::string, std::string>> relativeNames_;
};

} // namespace

std::vector<Finding> findChanges(Tcl_Interp* interp, const std::string& script) {
    Finder finder(interp);
    finder.read(script);
    return std::move(finder).findings();
}

} // namespace tclshim::tools
