// The notifier of a program that runs on the drop-in.
//
// Tcl 9's own keeps its descriptors in an epoll instance. It panics when a daemon closes that with
// all the others, and a forked child shares it with its parent. 8.6's has no state in the kernel,
// and programs rely on that. A notifier can be replaced only before Tcl starts, so an extension in
// a Tcl 9 program gets bridge/io/file_handlers.cpp instead.
#pragma once

#include "abi/types86.hpp"

namespace tclshim::bridge {

/// A program's procedures for Tcl_SetNotifier, with this notifier's in place of those that it has
/// left to Tcl.
Tcl_NotifierProcs withPollNotifier(Tcl_NotifierProcs procedures);

} // namespace tclshim::bridge
