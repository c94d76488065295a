#include "dialect/reading/words.hpp"

namespace tclshim::dialect {

std::optional<std::string> Word::constant() const {
    std::string value;
    for (const tcl9::Tcl_Token& part : parts()) {
        if (part.type == TCL_TOKEN_BS) {
            char bytes[8];
            value.append(bytes, tcl9::Tcl_UtfBackslash(part.start, nullptr, bytes));
        } else if (part.type == TCL_TOKEN_TEXT) {
            value += sourceOf(part);
        } else {
            return std::nullopt;
        }
    }
    return token->type != TCL_TOKEN_EXPAND_WORD ? std::optional(value) : std::nullopt;
}

std::vector<Word> wordsOf(const tcl9::Tcl_Parse& parse) {
    std::vector<Word> words;
    words.reserve(parse.numWords);
    for (const tcl9::Tcl_Token* token = parse.tokenPtr; std::ssize(words) < parse.numWords;
         token += token->numComponents + 1) {
        words.push_back({token});
    }
    return words;
}

bool Parsed::readCommand(Tcl_Interp* interp, std::string_view script) {
    clear();
    isFilled_ =
        tcl9::Tcl_ParseCommand(interp, script.data(), std::ssize(script), 0, &parse) == TCL_OK;
    return isFilled_;
}

bool Parsed::readExpression(Tcl_Interp* interp, std::string_view expression) {
    clear();
    isFilled_ =
        tcl9::Tcl_ParseExpr(interp, expression.data(), std::ssize(expression), &parse) == TCL_OK;
    return isFilled_;
}

void Parsed::clear() {
    if (std::exchange(isFilled_, false)) {
        tcl9::Tcl_FreeParse(&parse);
    }
}

} // namespace tclshim::dialect
