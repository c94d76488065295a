// Declares the workloads that the string benchmarks time. One iteration of a workload goes once
// through a whole text.
#pragma once

#include "tests/support/string_slots.hpp"

#include <benchmark/benchmark.h>

#include <span>

namespace tclshim::bench {

/// An implementation that is timed: tclshim, or one of the real Tcls.
struct Contender {
    const char* name;
    /// The contender's other string functions, which also determine its layout of Tcl_DString.
    test::StringSlots slots;
    /// The function under test, and the width that it works in.
    abi::Function function;
    test::Width width;
};

struct Workload {
    const char* name;
    test::Fn function;
    test::Width width;
    /// The function's slot in the public table, if the workload has a speed target and is in the
    /// chart, and otherwise 0.
    int slot;
    void (*run)(benchmark::State& state, const Contender& contender, const std::string& text);
};

std::span<const Workload> allWorkloads();

/// Returns tclshim, followed by each real Tcl that can do the workload. Tcl 8.6 has no UTF-32
/// functions, so in a UTF-32 workload its UTF-16 function is timed instead.
std::vector<Contender> contendersFor(const Workload& workload);

} // namespace tclshim::bench
