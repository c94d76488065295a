#include "dialect/escaped_pairs.hpp"

#include "bridge/encodings/script_encoding.hpp"
#include "dialect/paths.hpp"
#include "dialect/reading/script_reader.hpp"
#include "host/lifetime.hpp"
#include "impl32/utf8.hpp"

#include <charconv>
#include <cstdio>
#include <mutex>

namespace tclshim::dialect {
namespace {

host::PerLife<std::once_flag> hasMadeEncoding;

constexpr std::size_t escapeSize = 6;

char32_t valueOfEscape(std::string_view text) {
    std::uint32_t value = 0;
    if (text.size() >= escapeSize && text.starts_with("\\u")) {
        std::from_chars(&text[2], text.data() + escapeSize, value, 16);
    }
    return value;
}

/// The character of the pair that the text starts with, or 0.
char32_t pairAtStartOf(std::string_view text) {
    const char32_t high = valueOfEscape(text);
    const char32_t low = impl32::isHighSurrogate(high) ? valueOfEscape(text.substr(escapeSize)) : 0;
    return impl32::isLowSurrogate(low) ? impl32::joinSurrogates(high, low) : 0;
}

class PairRewriter final : public ScriptReader {
public:
    explicit PairRewriter(std::string& script) : ScriptReader(nullptr), rewritten_(script) {}

private:
    void onToken(const tcl9::Tcl_Token& token, const Context&) override {
        const std::size_t offset = offsetOf(token.start);
        if (token.type != TCL_TOKEN_BS || isInCopy()) {
            return;
        }
        if (const char32_t character = pairAtStartOf(std::string_view(rewritten_).substr(offset))) {
            std::array<char, 2 * escapeSize + 1> escape{};
            std::snprintf(escape.data(), escape.size(), "\\U%08X[]",
                          static_cast<unsigned>(character));
            rewritten_.replace(offset, 2 * escapeSize, escape.data());
        }
    }

    std::string& rewritten_;
};

/// The bytes of the file that this thread is about to source, as they are to be read.
struct NextFile {
    std::string bytes;
};

/// Decodes the bytes of NextFile in place of the file's own. The state is the offset in them.
int decodeRewritten(void* plain, const char* source, int length, int flags,
                    Tcl_EncodingState* state, char* target, int room, int* read, int* written,
                    int* characters) {
    const std::string& bytes = host::PerThread<NextFile>::get().bytes;
    const std::size_t offset =
        (flags & TCL_ENCODING_START) != 0 ? 0 : reinterpret_cast<std::uintptr_t>(*state);
    Tcl_EncodingState unused = nullptr;
    const int code =
        tcl9::Tcl_ExternalToUtf(nullptr, static_cast<Tcl_Encoding>(plain),
                                offset + length <= bytes.size() ? &bytes[offset] : source, length,
                                (flags & ~TCL_ENCODING_CHAR_LIMIT) | TCL_ENCODING_NO_TERMINATE,
                                &unused, target, room, read, written, characters);
    *state = reinterpret_cast<Tcl_EncodingState>(offset + *read);
    return code;
}

const char* rewrittenEncoding() {
    constexpr const char* name = "tclshim-script-with-pairs";
    std::call_once(*hasMadeEncoding, [] {
        const tcl9::Tcl_EncodingType type{name,
                                          decodeRewritten,
                                          decodeRewritten,
                                          nullptr,
                                          tcl9::Tcl_GetEncoding(nullptr, bridge::scriptEncoding()),
                                          1};
        tcl9::Tcl_CreateEncoding(&type);
    });
    return name;
}

bool hasEscapedPair(std::string_view script) {
    std::size_t at = script.find("\\u");
    while (at != std::string_view::npos && pairAtStartOf(script.substr(at)) == 0) {
        at = script.find("\\u", at + 1);
    }
    return at != std::string_view::npos;
}

} // namespace

const char* encodingForOldFile(std::string_view file) {
    std::string script = file.ends_with(indexName) ? "" : contentsOf(file);
    if (!hasEscapedPair(script)) {
        return bridge::scriptEncoding();
    }
    try {
        PairRewriter(script).read(script);
    } catch (const TooDeep&) { // NOLINT(bugprone-empty-catch): the deeper pairs stay as they are.
    }
    host::PerThread<NextFile>::get().bytes = std::move(script);
    return rewrittenEncoding();
}

} // namespace tclshim::dialect
