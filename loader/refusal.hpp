// Refusing a binary that cannot work, and the wording of the errors of `load`.
#pragma once

#include "abi/types86.hpp"
#include "analysis/analysis.hpp"

#include <stdexcept>

namespace tclshim::loader {

/// The binary cannot work here. what() says why.
class Refusal : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A process has one library of each soname, and it can serve only one Tcl's code. `user` has it.
Refusal sharedHelperRefusal(const std::string& helper, std::string_view user);

/// Throws a Refusal if the verdict on a binary is that it fails in this host. Logs the doubts if
/// the verdict is `unknown`.
void refuseIfItFails(const analysis::Analysis& analysis);

/// The message for the exception being handled, which came from loading `name`.
std::string describeFailure(std::string_view name);

/// Turns the exception being handled into a Tcl error about loading `name`. Returns TCL_ERROR.
int failLoading(Tcl_Interp* interp, std::string_view name);

} // namespace tclshim::loader
