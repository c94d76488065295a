// Reads a script with Tcl 9's parser, and runs none of it.
//
// Braces may hold a script or any other text. The reader goes into them only where a command that
// it knows takes a script or an expression, so it never mistakes data for code.
#pragma once

#include "dialect/reading/words.hpp"

#include <stdexcept>

namespace tclshim::dialect {

/// Scripts may nest this deep, in bodies and in brackets together.
constexpr int deepestNesting = 200;

struct TooDeep : std::runtime_error {
    TooDeep()
        : std::runtime_error("nests scripts more than " + std::to_string(deepestNesting) +
                             " deep") {}
};

class ScriptReader {
public:
    /// Where a command is written.
    struct Context {
        std::string space = "::"; ///< The namespace. It ends in "::".
        bool isInProcedure = false;
        bool isInMethod = false;
        int depth = 0;
        bool followsVersionTest = false; ///< It is in an `if` that asks for Tcl's version.
    };

    /// `interp` is used only for the parser's messages, and may be null.
    explicit ScriptReader(Tcl_Interp* interp) : interp_(interp) {}

    /// Calls the functions below for all that the script holds. Throws TooDeep.
    void read(std::string script);

protected:
    ~ScriptReader() = default;

    /// `words` is not empty.
    virtual void onCommand(std::span<const Word> /*words*/, const Context&) {}
    virtual void onExpression(const Parsed&, const Context&) {}
    /// A token of a word that is not in braces, or of an expression.
    virtual void onToken(const tcl9::Tcl_Token&, const Context&) {}
    /// A variable with a character that 8.6 accepts and Tcl 9 does not, in an array's index or in a
    /// name in braces. The text ends at that character. The reader goes on as if it were a letter.
    virtual void onBadIndex(std::string_view /*variable*/) {}
    virtual void onBadName(std::string_view /*variable*/) {}
    /// Neither Tcl can parse the rest of the whole script.
    virtual void onSyntaxError(std::string_view /*rest*/) {}

    /// The offset in the script of a place in one of the tokens.
    std::size_t offsetOf(const char* place) const {
        return (anchor_ != nullptr ? anchor_ : place) - script_.data();
    }
    /// Whether the tokens point into a word's value, which is not written out in the script.
    bool isInCopy() const { return anchor_ != nullptr; }

private:
    using Read = void (ScriptReader::*)(std::string_view, const Context&);

    void readScript(std::string_view script, const Context& outer);
    void readExpression(std::string_view expression, const Context& context);
    void readArms(std::string_view list, const Context& context);
    void readLambda(std::string_view list, const Context& context);
    void readTokens(std::span<const tcl9::Tcl_Token> tokens, const Context& context);
    void readArguments(std::span<const Word> words, const Context& context);
    void readControl(std::string_view name, std::span<const Word> words, const Context& context);
    void readWord(const Word& word, Read how, const Context& context);
    bool repair(std::string_view text);

    Tcl_Interp* interp_;
    std::string script_;
    const char* anchor_ = nullptr;
};

/// The name of a command without a leading "::".
std::string_view nameOf(const Word& word);

/// Whether this code asks for Tcl's version, in one of the usual ways.
bool asksForVersion(std::string_view code);

} // namespace tclshim::dialect
