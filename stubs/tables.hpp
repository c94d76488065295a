// The tables that extensions receive, expanded from the registry.
#pragma once

#include "abi/registry.hpp"

namespace tclshim::stubs {

/// Fills every slot for the host that bridge::findHost found. With `traced`, each call through a
/// table is first printed to standard error.
void buildTables(bool traced);

const abi::TableHeader* tableOf(abi::Table table);

/// Changes a slot of the public table, which other threads may be using.
void replacePublicSlot(std::size_t number, abi::Function function);

} // namespace tclshim::stubs
