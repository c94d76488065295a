// Octal numbers in expressions. A literal is overwritten with its decimal value while Tcl compiles
// it, which costs nothing when it runs. An operand that is known only then is passed through a
// command, and Tcl is given that rewritten expression each time.

#include "dialect/commands/octal_arguments.hpp"
#include "dialect/commands/removed.hpp"

#include <map>

namespace tclshim::dialect {
namespace {

std::vector<OctalOperand> operandsToChange(std::string_view expression) {
    Parsed parsed;
    return mayHoldOctal(expression) && parsed.readExpression(nullptr, expression)
               ? octalOperandsIn(parsed)
               : std::vector<OctalOperand>();
}

/// The expressions that this thread has rewritten, so that Tcl compiles each of them only once.
struct Rewritten {
    std::map<std::string, host::Ref, std::less<>> byText;
};

Tcl_Obj* rewritten(Tcl_Obj* expression) {
    const std::string_view text = host::text(expression);
    if (!mayHoldOctal(text)) {
        return expression;
    }
    auto& known = host::PerThread<Rewritten>::get().byText;
    if (const auto found = known.find(text); found != known.end()) {
        return found->second;
    }
    std::string changed;
    const char* copied = text.data();
    for (const auto& [source, decimal] : operandsToChange(text)) {
        changed.append(copied, source.data());
        changed += decimal.empty()
                       ? std::string("[") + octalCommand + ' ' + std::string(source) + ']'
                       : decimal;
        copied = source.data() + source.size();
    }
    changed.append(copied, text.data() + text.size());
    constexpr std::size_t most = 256;
    if (known.size() == most) {
        known.clear();
    }
    return known[std::string(text)] = host::Ref(host::newString(changed));
}

/// Whether a word of `if`, `while`, `for` or `expr` is an expression. `before` is the word before
/// it.
bool isExpression(std::string_view command, std::size_t at, std::string_view before) {
    return command == "for" ? at == 2 : at == 1 || (command == "if" && before == "elseif");
}

int control(const Original& original, Tcl_Interp* interp, Words words) {
    Arguments arguments(words);
    for (std::size_t at = 1; at < words.size(); ++at) {
        if (isExpression(original.name(), at, host::text(words[at - 1]))) {
            arguments.set(at, rewritten(words[at]));
        }
    }
    return arguments.passTo(original, interp);
}

int expression(const Original& original, Tcl_Interp* interp, Words words) {
    if (words.size() <= 2) {
        return control(original, interp, words);
    }
    const host::Ref joined(tcl9::Tcl_ConcatObj(std::ssize(words) - 1, &words[1]));
    return original.withNewWords(interp, {words[0], rewritten(joined)});
}

int compileExpressions(const Compilation& compilation) {
    const std::string_view command = compilation.original.name();
    const std::vector<Word> words = wordsOf(*compilation.parse);
    if (command == "expr" && (words.size() != 2 || !words[1].isLiteral())) {
        return compilation.isOld() ? compilation.asCall() : compilation.inPlace();
    }
    std::vector<OctalOperand> operands;
    for (std::size_t at = 1; at < words.size(); ++at) {
        if (isExpression(command, at, words[at - 1].literal())) {
            std::ranges::move(operandsToChange(words[at].literal()), std::back_inserter(operands));
        }
    }
    if (operands.empty() || !compilation.isOld()) {
        return compilation.inPlace();
    }
    if (std::ranges::any_of(operands,
                            [](const auto& operand) { return operand.decimal.empty(); })) {
        return compilation.asCall();
    }
    // Tcl compiles only the string representation of a Tcl_Obj, which this thread owns.
    const auto exchangeAll = [&operands] {
        for (auto& [source, decimal] : operands) {
            decimal.resize(source.size(), ' ');
            std::swap_ranges(decimal.begin(), decimal.end(), const_cast<char*>(source.data()));
        }
    };
    exchangeAll();
    const auto* outer = std::exchange(Compilation::patched, compilation.environment);
    const int code = compilation.inPlace();
    Compilation::patched = outer;
    exchangeAll();
    return code;
}

} // namespace

void serveExpressions(Tcl_Interp* interp) {
    serve<"expr", expression, compileExpressions>(interp);
    serve<"for", control, compileExpressions>(interp);
    serve<"if", control, compileExpressions>(interp);
    serve<"while", control, compileExpressions>(interp);
}

} // namespace tclshim::dialect
