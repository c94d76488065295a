// Readies a binary to run on tclshim's tables, or refuses it.
#pragma once

#include "abi/types86.hpp"
#include "analysis/analysis.hpp"
#include "loader/image.hpp"

namespace tclshim::loader {

/// The binary cannot work here. what() says why.
class Refusal : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Prepared {
    MappedImage image;
    std::shared_ptr<const analysis::Analysis> analysis;
};

/// Judges an 8.x binary, then maps and adjusts it. Nothing of a refused binary runs. The host's own
/// dlopen of that file then finds it mapped. A trusted binary is not judged.
Prepared prepare(const std::filesystem::path& file, int dlopenFlags, bool isTrusted);

/// The same for a binary built with tclshim's stub library, which is running already.
void prepareRebuilt(const void* addressInBinary);

/// Turns the exception being handled into a Tcl error about loading `name`. Returns TCL_ERROR.
int failLoading(Tcl_Interp* interp, std::string_view name);

const char* describe(analysis::Abi abi);

} // namespace tclshim::loader
