// What the tables for C++ exceptions tell about the code. Stripping leaves them in.
#pragma once

#include "analysis/elf/image.hpp"

namespace tclshim::analysis {

/// A call among `calls` that throws goes on at `landingPad`.
struct Handler {
    Range calls;
    Address landingPad;
};

struct Unwinding {
    std::vector<Address> functions; ///< Where each function, or cold part of one, starts. Sorted.
    std::vector<Handler> handlers;  ///< Sorted by their calls.
};

/// Gives no more than `limit` of each. A library loads without these tables, so a damaged entry is
/// only passed over.
Unwinding readUnwinding(const Image& image, std::size_t limit);

} // namespace tclshim::analysis
