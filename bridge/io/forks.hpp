// Lets old code call fork, after which both processes may go on using Tcl, as they can in 8.6.
#pragma once

namespace tclshim::bridge {

/// From now on, a child that this thread forks gets a notifier of its own. Call it in each thread
/// that runs old code. It costs almost nothing until the thread forks.
void guardForks();

} // namespace tclshim::bridge
