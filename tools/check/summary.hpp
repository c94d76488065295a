// The analysis of one binary, turned into the strings that the table and the JSON both print.
#pragma once

#include "tools/check/scan.hpp"

namespace tclshim::tools {

/// Each list is sorted, and has no repeats.
struct Summary {
    using Names = std::vector<std::string>;

    explicit Summary(const analysis::Analysis& analysis);

    std::string abi;
    Names linkage;
    Names requestedVersions;
    std::string requiredVersion;
    Names tables;
    Names functions;
    Names utf16Functions;
    Names internalFunctions;
    Names privateFields;
};

std::string_view nameOf(Result result);

} // namespace tclshim::tools
