#include "dialect/provenance/script_texts.hpp"

#include "dialect/reading/words.hpp"
#include "host/lifetime.hpp"
#include "host/segments.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <set>

namespace tclshim::dialect {
namespace {

constexpr auto nowhere = std::string_view::npos;

/// The text as it is between braces once Tcl has read it: with LF for CRLF, and with one space for
/// each backslash that continues a line.
std::string withLinesJoined(std::string_view text) {
    std::string joined;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::string_view rest = text.substr(at);
        if (rest.starts_with("\\\n") || rest.starts_with("\\\r\n")) {
            at = std::min(text.find_first_not_of(" \t", text.find('\n', at) + 1), text.size()) - 1;
            joined += ' ';
        } else if (rest.front() == '\\') {
            joined += text.substr(at++, 2);
        } else if (!rest.starts_with("\r\n")) {
            joined += rest.front();
        }
    }
    return joined;
}

/// Whether the text of a line, up to a word, shows that the word is a script to be run later.
bool leadsToCallback(std::string_view line) {
    return std::ranges::any_of(std::array{"bind ", "after ", "command ", "event "},
                               [line](const char* word) { return line.find(word) != nowhere; });
}

/// The script that a quoted word gives, with "%W" in place of each substitution. `text` starts
/// after the opening quote.
std::string unquoted(std::string_view text) {
    std::string script;
    for (std::size_t at = 0, depth = 0; at < text.size() && (text[at] != '"' || depth != 0); ++at) {
        if (text[at] == '\\' && at + 1 < text.size()) {
            script.append(depth == 0 ? 1 : 0, text[++at]);
        } else if (text[at] == '[' || depth != 0) {
            depth += static_cast<int>(text[at] == '[') - static_cast<int>(text[at] == ']');
            script += depth == 0 ? "%W" : "";
        } else if (text[at] == '$') {
            at = std::min(text.find_first_of(" \t\\\".;]", at), text.size()) - 1;
            script += "%W";
        } else {
            script += text[at];
        }
    }
    return script;
}

/// A pattern for `string match` that a binding's command matches after Tk's substitutions.
std::string patternOf(std::string_view command) {
    std::string pattern;
    for (std::size_t at = 0; at < command.size(); ++at) {
        if (command[at] == '%' && at + 1 < command.size()) {
            pattern += command[++at] == '%' ? '%' : '*';
        } else {
            pattern.append(std::string_view("*?[]\\").find(command[at]) != nowhere ? 1 : 0, '\\');
            pattern += command[at];
        }
    }
    return pattern;
}

std::size_t hashOf(std::string_view script) {
    return std::hash<std::string_view>()(trimmed(script));
}

/// Empty for anything but a regular file, since reading a pipe would take from the script's input.
std::string nativeContents(const std::string& file) {
    const int savedErrno = errno;
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(file, error);
    std::string contents(error ? 0 : size, '\0');
    if (!contents.empty()) {
        std::ifstream(file, std::ios::binary).read(contents.data(), std::ssize(contents));
    }
    errno = savedErrno;
    return contents;
}

struct OldBinaries {
    std::mutex mutex;
    std::set<const void*> addresses;
};
host::PerLife<OldBinaries> oldBinaries;

/// A sanitizer would object to the reading of the padding between a binary's strings.
[[gnu::no_sanitize_address]] bool holdsStartOf(std::string_view script, const char* from,
                                               const char* end) {
    const std::size_t shortest = std::max<std::size_t>(script.find_first_of(" \t") + 1, 4);
    for (; from != end; ++from) {
        std::size_t matched = 0;
        const char* next = from;
        while (matched < script.size() && next + 1 < end && *next == script[matched]) {
            next += next[0] == '%' && next[1] == '%' ? 2 : 1;
            ++matched;
        }
        if (matched >= shortest && (matched == script.size() || *next == '\0' || *next == '%')) {
            return true;
        }
    }
    return false;
}

} // namespace

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view space = " \t\r\n;";
    text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
    return text.substr(0, text.find_last_not_of(space) + 1);
}

void ScriptTexts::addScript(std::string_view script) {
    hashes_.insert(hashOf(script));
}

bool ScriptTexts::has(std::string_view script) {
    for (const std::string& file : std::exchange(unreadFiles_, {})) {
        read(nativeContents(file));
    }
    for (const std::string& contents : std::exchange(unreadContents_, {})) {
        read(contents);
    }
    script = trimmed(script);
    if (hashes_.contains(hashOf(script))) {
        return true;
    }
    if (script.find_first_of("[{") == nowhere) {
        return false;
    }
    const std::string terminated(script);
    return std::ranges::any_of(patterns_, [&](const std::string& pattern) {
        return (pattern[0] == script[0] || pattern[0] == '*' || pattern[0] == '\\') &&
               tcl9::Tcl_StringCaseMatch(terminated.c_str(), pattern.c_str(), 0) != 0;
    });
}

void ScriptTexts::read(std::string_view contents) {
    const std::string joined = withLinesJoined(contents);
    const std::string_view text = joined;
    const auto lineBefore = [text](std::size_t end) {
        constexpr std::size_t longest = 200;
        const std::string_view before = text.substr(0, end).substr(end - std::min(end, longest));
        return before.substr(before.find_last_of("\n{") + 1);
    };
    constexpr std::size_t deepest = 64; // The time grows with the depth.
    std::vector<std::size_t> open;
    for (std::size_t at = 0; (at = text.find_first_of("\\{}\"", at)) != nowhere; ++at) {
        if (text[at] == '\\') {
            ++at;
        } else if (text[at] == '{') {
            open.push_back(at);
        } else if (text[at] == '"') {
            if (at != 0 && text[at - 1] == ' ' && leadsToCallback(lineBefore(at))) {
                addCallback(unquoted(text.substr(at + 1, text.find('\n', at) - at - 1)));
            }
        } else if (!open.empty()) {
            const std::string_view script = text.substr(open.back() + 1, at - open.back() - 1);
            if (open.size() <= deepest) {
                addScript(script);
                if (lineBefore(open.back()).find("bind ") != nowhere) {
                    addCallback(script.substr(script.starts_with('+') ? 1 : 0));
                }
            }
            open.pop_back();
        }
    }
}

// Tk runs a binding a command at a time, and Tcl then knows the text of that command only.
void ScriptTexts::addCallback(std::string_view script) {
    const auto add = [this](std::string_view text) {
        // A command with no script or expression in it would match too much of other code.
        if (text.find_first_of("[{") != nowhere) {
            patterns_.push_back(patternOf(trimmed(text)));
        }
    };
    Parsed parsed;
    for (std::string_view rest = script; !rest.empty() && parsed.readCommand(nullptr, rest);) {
        const std::string_view command(parsed.parse.commandStart, parsed.parse.commandSize);
        add(command);
        rest.remove_prefix(command.data() + command.size() - rest.data());
    }
    if (trimmed(script).find_first_of("\n;") != nowhere) {
        add(script);
    }
}

void noteOldBinary(const void* address) {
    const std::scoped_lock lock(oldBinaries->mutex);
    oldBinaries->addresses.insert(address);
}

bool isInOldBinary(std::string_view script) {
    script = trimmed(script);
    const std::scoped_lock lock(oldBinaries->mutex);
    return std::ranges::any_of(oldBinaries->addresses, [script](const void* address) {
        return std::ranges::any_of(host::segmentsOfFileAt(address), [script](auto segment) {
            return holdsStartOf(script, segment.data(), segment.data() + segment.size());
        });
    });
}

} // namespace tclshim::dialect
