// Prints the findings of `tclshim check`, as a table or as JSON.
#pragma once

#include "tools/check/check.hpp"
#include "tools/check/scan.hpp"

namespace tclshim::tools {

void printAsJson(const Scan& scan, const CheckOptions& options);

/// Prints one row for each binary. For a single binary, it also lists the functions and the
/// Tcl_ObjTypes that the row counts.
void printAsTable(const Scan& scan, const CheckOptions& options);

} // namespace tclshim::tools
