// Finds functions and exception handlers in the unwind tables, which even a stripped library has.
#pragma once

#include "analysis/elf/image.hpp"

namespace tclshim::analysis {

/// If a call in the range `calls` throws a C++ exception, execution goes on at `landingPad`.
struct Handler {
    Range calls;
    Address landingPad;
};

struct Unwinding {
    /// The sorted start of each function, and of each cold part that a compiler has split from one.
    std::vector<Address> functions;
    std::vector<Handler> handlers; ///< Sorted by their calls.
};

/// Gives at most `limit` functions and `limit` handlers. A damaged entry is passed over and is no
/// error, because the dynamic linker loads a library without reading these tables.
Unwinding readUnwinding(const Image& image, std::size_t limit);

} // namespace tclshim::analysis
