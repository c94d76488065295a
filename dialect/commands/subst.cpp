// `subst`. Old scripts decode and encode text by turning it into substitutions, as in \uD83E\uDD1D
// or $map((), and so meet two changes that their own source does not show.

#include "dialect/commands/surrogates.hpp"

#include <cctype>

namespace tclshim::dialect {
namespace {

/// The text with a backslash before each character of an array's index that only 8.6 accepts there.
std::string withIndicesEscaped(std::string_view text) {
    const auto isOfName = [](unsigned char byte) {
        return std::isalnum(byte) != 0 || byte == '_' || byte == ':';
    };
    std::string escaped;
    std::size_t openIndices = 0;
    std::size_t openBrackets = 0; // Inside an index, where they hold a script.
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char character = text[at];
        std::size_t end = at + 1;
        if (character == '\\') {
            ++end;
        } else if (openIndices != 0 && (character == '[' || openBrackets != 0)) {
            openBrackets += static_cast<int>(character == '[') - static_cast<int>(character == ']');
        } else if (text.substr(at).starts_with("${")) {
            end = std::min(text.find('}', at), text.size()) + 1;
        } else if (character == '$') {
            end = std::find_if_not(text.begin() + end, text.end(), isOfName) - text.begin();
            if (text.substr(end).starts_with('(')) {
                ++end;
                ++openIndices;
            }
        } else if (openIndices != 0 && character == ')') {
            --openIndices;
        } else if (openIndices != 0 &&
                   std::string_view("(\"{}").find(character) != std::string_view::npos) {
            escaped += '\\';
        }
        escaped += text.substr(at, end - at);
        at = end - 1;
    }
    return escaped;
}

int substitute(const Original& original, Tcl_Interp* interp, Words words) {
    const std::string_view text = host::text(words.back());
    Arguments arguments(words);
    const bool readsVariables =
        std::ranges::none_of(words.first(words.size() - 1), [](Tcl_Obj* option) {
            return abbreviates(option, "-novariables", 4);
        });
    if (readsVariables && text.find('(') != std::string_view::npos) {
        if (const std::string escaped = withIndicesEscaped(text); escaped.size() != text.size()) {
            arguments.set(words.size() - 1, escaped);
        }
    }
    if (text.find("\\u") != std::string_view::npos) {
        const auto join = [](void**, Tcl_Interp* in, int code) noexcept {
            return withResultJoined(in, code);
        };
        tcl9::Tcl_NRAddCallback(interp, join, nullptr, nullptr, nullptr, nullptr);
    }
    return arguments.passTo(original, interp);
}

bool mayDiffer(std::span<const Word> words) {
    const std::string_view text = words.back().literal();
    return text.find("\\u") != std::string_view::npos ||
           withIndicesEscaped(text).size() != text.size();
}

} // namespace

void serveSubst(Tcl_Interp* interp) {
    serve<"subst", substitute, callIf<mayDiffer>>(interp);
}

} // namespace tclshim::dialect
