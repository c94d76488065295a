// What is measured. Each workload goes once through a whole text per iteration.
#pragma once

#include "tests/support/string_slots.hpp"

#include <benchmark/benchmark.h>

#include <span>

namespace tclshim::bench {

/// One side of a comparison.
struct Contender {
    const char* name;
    /// Its other functions, and its layout of Tcl_DString.
    test::StringSlots slots;
    /// The function under test, and the width that it works in.
    abi::Function function;
    test::Width width;
};

struct Workload {
    const char* name;
    test::Fn function;
    test::Width width;
    /// Its slot in the public table, if it has a target and is in the chart. Otherwise 0.
    int slot;
    void (*run)(benchmark::State& state, const Contender& contender, const std::string& text);
};

std::span<const Workload> allWorkloads();

/// tclshim, and then each real Tcl that can do the work. 8.6 has no UTF-32, so there it competes
/// with its UTF-16 function.
std::vector<Contender> contendersFor(const Workload& workload);

} // namespace tclshim::bench
