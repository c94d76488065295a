// Small tools for judging a script by its text, without running it.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

namespace tclshim::package {

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

inline std::string_view trimmedLeft(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
}

/// The lines of a script that are not comments, without their indentation.
inline std::vector<std::string_view> codeLines(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        const std::string_view line(text.begin(), std::ranges::find_if(text, [](char c) {
                                        return c == '\n' || c == '\r';
                                    }));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (!trimmedLeft(line).starts_with('#')) {
            lines.push_back(trimmedLeft(line));
        }
    }
    return lines;
}

} // namespace tclshim::package
