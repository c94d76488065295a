// The tables that extensions receive, expanded from the registry.
#pragma once

#include "abi/registry.hpp"

namespace tclshim::stubs {

/// The function that serves a slot.
struct Adapter {
    abi::Table table;
    std::size_t number;
    abi::Function function;
};

/// Fills every slot for the host that host::findHost found. With `traced`, each call through a
/// table is first printed to standard error. The loader uses the tables, so its own adapters are
/// handed in, and this folder needs none of its symbols.
void buildTables(std::span<const Adapter> loaderAdapters, bool traced);

const abi::TableHeader* tableOf(abi::Table table);

} // namespace tclshim::stubs
