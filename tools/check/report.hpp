// The two forms of check's output.
#pragma once

#include "tools/check/check.hpp"
#include "tools/check/scan.hpp"

namespace tclshim::tools {

void printAsJson(const Scan& scan, const CheckOptions& options);

/// One row for each binary. Where there is only one, the names behind its counts follow.
void printAsTable(const Scan& scan, const CheckOptions& options);

} // namespace tclshim::tools
