// The tables that extensions receive, expanded from the registry.
#pragma once

#include "abi/registry.hpp"

namespace tclshim::stubs {

/// Fills every slot for the host that bridge::findHost found. With `traced`, each call through a
/// table is first printed to standard error.
void buildTables(bool traced);

const abi::TableHeader* tableOf(abi::Table table);

} // namespace tclshim::stubs
