// Tcl keeps an interpreter's channels in a Tcl_HashTable, as the associated data "tclIO", and old
// code looks there. 8.6's macros cannot read Tcl 9's table, so such code gets a "mirror": a table
// in 8.6's layout, which is brought up to date whenever it is fetched, searched or walked.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge::channel_mirror {

/// The createProc of every mirror.
Tcl_HashEntry* create(Tcl_HashTable* mirror, const char* key, int* isNew);

inline bool isMirror(const Tcl_HashTable* table) {
    return table->createProc == create;
}

/// Makes the mirror's entries those of Tcl's table. An entry that is in both keeps its address.
void refresh(Tcl_HashTable* table);

/// Deletes from Tcl's table the entry that an entry of a mirror stands for.
void deleteOriginal(Tcl_HashEntry* entry);

} // namespace tclshim::bridge::channel_mirror
