// The output of --json, which every subcommand prints in the same way.
#pragma once

#include <nlohmann/json.hpp>

#include <cstdio>

namespace tclshim::tools {

/// Prints a report on standard output, with sorted keys. Bytes that are not UTF-8 become U+FFFD.
inline void printJson(const nlohmann::json& report) {
    std::puts(report.dump(2, ' ', false, nlohmann::json::error_handler_t::replace).c_str());
}

} // namespace tclshim::tools
