// The abbreviations that 8.6 accepts, and that Tcl 9's new subcommands and options make ambiguous.
#pragma once

#include <string_view>

namespace tclshim::dialect {

/// What such a word stands for after this command. It is empty for any other word.
constexpr std::string_view meaningOfAbbreviation(std::string_view command, std::string_view word) {
    struct Row {
        std::string_view command;
        std::string_view meaning;
        std::size_t shortest;
        std::size_t longest;
    };
    constexpr Row rows[] = {
        {"array", "donesearch", 1, 1}, {"dict", "get", 1, 2},       {"file", "tempfile", 2, 4},
        {"info", "cmdcount", 2, 3},    {"string", "index", 2, 2},   {"string is", "digit", 2, 2},
        {"lsearch", "-start", 3, 3},   {"package", "forget", 1, 1},
    };
    for (const Row& row : rows) {
        if (row.command == command && word.size() >= row.shortest && word.size() <= row.longest &&
            row.meaning.starts_with(word)) {
            return row.meaning;
        }
    }
    return {};
}

} // namespace tclshim::dialect
