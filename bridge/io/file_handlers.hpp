// The file handlers of old extensions.
#pragma once

namespace tclshim::bridge {

/// Call this in a thread that is about to fork.
void prepareFileHandlersForFork();

/// Gives the child of a fork its own copy of this thread's file handlers. `isNotifierPrivate` says
/// whether the child is about to get its own copy of Tcl's notifier too. It makes only system
/// calls, as a child of a threaded process must.
void renewFileHandlersInChild(bool isNotifierPrivate);

} // namespace tclshim::bridge
