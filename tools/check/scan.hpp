// Finds the extensions among files and folders, and judges each.
#pragma once

#include "analysis/tcl/verdict.hpp"

#include <optional>

namespace tclshim::tools {

/// The outcomes of analysis::judge, and one more for a file that cannot be read.
enum class Result : std::uint8_t { works, fails, unknown, error };

struct Finding {
    std::filesystem::path path;
    Result result;
    std::vector<std::string> reasons; ///< Each completes a sentence whose subject is the file.
    std::optional<analysis::Analysis> analysis;
    std::vector<std::string> notes = {}; ///< Like `reasons`, for what does not affect the result.
};

struct Scan {
    std::size_t count(Result result) const;

    std::vector<Finding> findings; ///< Sorted by path.
    std::size_t skipped = 0;
};

Scan scanPaths(std::span<const std::string> paths, analysis::Target target);

} // namespace tclshim::tools
