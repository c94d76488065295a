// Reports the results of `tclshim conform` as text, as JSON or as JUnit XML.
#pragma once

#include "tools/conform/examiner.hpp"
#include "tools/status.hpp"

#include <iosfwd>

namespace tclshim::tools {

Status statusOf(const Examination& examination);

void printAsText(const Examination& examination);
void printAsJson(const Examination& examination);
void writeJunit(const Examination& examination, std::ostream& file);

} // namespace tclshim::tools
