// Tcl's masks of file events as events of poll and epoll, with the meanings that select gives them
// in 8.6's notifier.
#pragma once

#include "abi/types86.hpp"

#include <poll.h>

namespace tclshim::bridge {

/// Converts a mask of TCL_READABLE, TCL_WRITABLE and TCL_EXCEPTION to events for poll or epoll.
inline unsigned pollEventsFor(int mask) {
    return (mask & TCL_READABLE ? POLLIN : 0) | (mask & TCL_WRITABLE ? POLLOUT : 0) |
           (mask & TCL_EXCEPTION ? POLLPRI : 0);
}

/// Converts the events that poll or epoll has reported to the mask that select would have given.
inline int selectMaskFor(unsigned events) {
    return (events & (POLLIN | POLLHUP | POLLERR) ? TCL_READABLE : 0) |
           (events & (POLLOUT | POLLERR) ? TCL_WRITABLE : 0) |
           (events & POLLPRI ? TCL_EXCEPTION : 0);
}

} // namespace tclshim::bridge
