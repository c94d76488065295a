// The option -eofchar. In 8.6 it has one character that ends input, and one that is written when
// the channel is closed. Tcl 9 has only the first, so the bridge keeps the second.
#pragma once

#include "host/host.hpp"

namespace tclshim::bridge {

/// Sets the option from 8.6's list of at most two characters.
int setEofChar(Tcl_Interp* interp, Tcl_Channel channel, const char* value);

/// Appends the option's value: one element for each direction in which the channel is open.
/// `isNested` says whether two elements must together be one.
void appendEofChar(Tcl_Channel channel, Tcl_DString* list, bool isNested);

} // namespace tclshim::bridge
