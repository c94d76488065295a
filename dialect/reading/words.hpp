// The words of a command that Tcl's parser has read, and that has not run.
#pragma once

#include "host/host.hpp"

#include <optional>
#include <string>
#include <vector>

namespace tclshim::dialect {

inline std::string_view sourceOf(const tcl9::Tcl_Token& token) {
    return {token.start, static_cast<std::size_t>(token.size)};
}

struct Word {
    /// As it is written, with its quotes or braces.
    std::string_view source() const { return sourceOf(*token); }
    /// The tokens inside it, at every depth.
    std::span<const tcl9::Tcl_Token> parts() const {
        return {token + 1, static_cast<std::size_t>(token->numComponents)};
    }

    /// Its value, if it has no substitution of any kind. Otherwise it is empty.
    std::string_view literal() const { return isLiteral() ? sourceOf(token[1]) : ""; }
    bool isLiteral() const { return token->type == TCL_TOKEN_SIMPLE_WORD; }
    bool isBraced() const {
        return token->type != TCL_TOKEN_EXPAND_WORD && source().starts_with('{');
    }
    /// Whether its value is put together from several pieces.
    bool isCompound() const {
        return !parts().empty() && token[1].numComponents + 1 < token->numComponents;
    }

    /// Its value, if its only substitutions are of backslashes.
    std::optional<std::string> constant() const;

    const tcl9::Tcl_Token* token;
};

std::vector<Word> wordsOf(const tcl9::Tcl_Parse& parse);

/// Frees a Tcl_Parse that has been filled in.
struct Parsed {
    Parsed() = default;
    Parsed(const Parsed&) = delete;
    Parsed& operator=(const Parsed&) = delete;
    ~Parsed() { clear(); }

    /// These two return whether they succeeded. `interp` gets the error, and may be null.
    bool readCommand(Tcl_Interp* interp, std::string_view script);
    bool readExpression(Tcl_Interp* interp, std::string_view expression);

    std::span<const tcl9::Tcl_Token> tokens() const {
        return {parse.tokenPtr, static_cast<std::size_t>(parse.numTokens)};
    }

    tcl9::Tcl_Parse parse;

private:
    void clear();

    bool isFilled_ = false;
};

} // namespace tclshim::dialect
