// Tcl_ParseCommand and the other parsing functions. Tcl 9 parses into a Tcl_Parse of its own
// layout, which is then copied to the caller's, in 8.6's layout.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/text.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

int narrow(tcl9::Tcl_Size size) {
    return host::narrow(size, "Tcl_Parse");
}

void appendTokens(Tcl_Parse* parse, std::span<const tcl9::Tcl_Token> tokens) {
    const int needed = narrow(parse->numTokens + std::ssize(tokens));
    if (needed > parse->tokensAvailable) {
        const int available = narrow(std::max(2L * parse->tokensAvailable, long{needed}));
        auto* grown = static_cast<Tcl_Token*>(host::allocate(available * sizeof(Tcl_Token)));
        std::copy_n(parse->tokenPtr, parse->numTokens, grown);
        Tcl_FreeParse(parse);
        parse->tokenPtr = grown;
        parse->tokensAvailable = available;
    }
    for (const tcl9::Tcl_Token& token : tokens) {
        parse->tokenPtr[parse->numTokens++] = {token.type, token.start, narrow(token.size),
                                               narrow(token.numComponents)};
    }
}

/// Runs `parseInHost` and copies what it finds to `parse`. With `appends`, the new tokens follow
/// those that `parse` already has.
template <typename Parser>
int parseWith(Tcl_Parse* parse, bool appends, Parser parseInHost) {
    tcl9::Tcl_Parse parsed{};
    parsed.tokenPtr = parsed.staticTokens;
    const int code = parseInHost(&parsed);
    if (!appends) {
        parse->commentStart = parsed.commentStart;
        parse->commentSize = narrow(parsed.commentSize);
        parse->commandStart = parsed.commandStart;
        parse->commandSize = narrow(parsed.commandSize);
        parse->numWords = narrow(parsed.numWords);
        parse->tokenPtr = parse->staticTokens;
        parse->numTokens = 0;
        parse->tokensAvailable = NUM_STATIC_TOKENS;
        parse->string = parsed.string;
        parse->end = parsed.end;
        parse->interp = parsed.interp;
    }
    parse->errorType = parsed.errorType;
    parse->term = parsed.term;
    parse->incomplete = parsed.incomplete;
    if (code == TCL_OK) {
        appendTokens(parse, {parsed.tokenPtr, static_cast<std::size_t>(parsed.numTokens)});
    } else {
        Tcl_FreeParse(parse);
    }
    tcl9::Tcl_FreeParse(&parsed);
    return code;
}

} // namespace

void Tcl_FreeParse(Tcl_Parse* parse) {
    if (parse->tokenPtr != parse->staticTokens) {
        host::release(std::exchange(parse->tokenPtr, parse->staticTokens));
        parse->tokensAvailable = NUM_STATIC_TOKENS;
    }
}

int Tcl_ParseCommand(Tcl_Interp* interp, const char* start, int length, int isNested,
                     Tcl_Parse* parse) {
    return parseWith(parse, false, [&](tcl9::Tcl_Parse* parsed) {
        return tcl9::Tcl_ParseCommand(interp, start, length, isNested, parsed);
    });
}

int Tcl_ParseExpr(Tcl_Interp* interp, const char* start, int length, Tcl_Parse* parse) {
    return parseWith(parse, false, [&](tcl9::Tcl_Parse* parsed) {
        return tcl9::Tcl_ParseExpr(interp, start, length, parsed);
    });
}

int Tcl_ParseBraces(Tcl_Interp* interp, const char* start, int length, Tcl_Parse* parse,
                    int appends, const char** end) {
    return parseWith(parse, appends, [&](tcl9::Tcl_Parse* parsed) {
        return tcl9::Tcl_ParseBraces(interp, start, length, parsed, 0, end);
    });
}

int Tcl_ParseQuotedString(Tcl_Interp* interp, const char* start, int length, Tcl_Parse* parse,
                          int appends, const char** end) {
    return parseWith(parse, appends, [&](tcl9::Tcl_Parse* parsed) {
        return tcl9::Tcl_ParseQuotedString(interp, start, length, parsed, 0, end);
    });
}

int Tcl_ParseVarName(Tcl_Interp* interp, const char* start, int length, Tcl_Parse* parse,
                     int appends) {
    return parseWith(parse, appends, [&](tcl9::Tcl_Parse* parsed) {
        return tcl9::Tcl_ParseVarName(interp, start, length, parsed, 0);
    });
}

int Tcl_EvalTokensStandard(Tcl_Interp* interp, Tcl_Token* tokens, int count) {
    Vector<tcl9::Tcl_Token> hostTokens;
    bool hasSurrogates = false;
    for (const Tcl_Token& token : std::span(tokens, std::max(count, 0))) {
        hostTokens.push_back({token.type, token.start, token.size, token.numComponents});
        hasSurrogates |=
            token.type == TCL_TOKEN_TEXT && mayHoldSurrogates(counted(token.start, token.size));
    }
    const int code =
        tcl9::Tcl_EvalTokensStandard(interp, hostTokens.data(), std::ssize(hostTokens));
    if (code == TCL_OK && hasSurrogates) {
        host::setResult(interp, host::newString(Joined(host::text(host::result(interp))).view()));
    }
    return code;
}

Tcl_Obj* Tcl_EvalTokens(Tcl_Interp* interp, Tcl_Token* tokens, int count) {
    if (Tcl_EvalTokensStandard(interp, tokens, count) != TCL_OK) {
        return nullptr;
    }
    Tcl_Obj* value = host::result(interp);
    host::retain(value);
    Tcl_ResetResult(interp);
    return value;
}

} // namespace tclshim::bridge
