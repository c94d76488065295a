// What channels.cpp and channel_reading.cpp share.
#pragma once

#include "host/host.hpp"

#include <cerrno>

namespace tclshim::bridge {

/// Narrows a count or a position to the int that 8.6 returns. If it does not fit, returns -1 and
/// sets errno to EOVERFLOW.
inline int countOrOverflow(Tcl_WideInt count) {
    if (!std::in_range<int>(count)) {
        host::Tcl_SetErrno(EOVERFLOW);
        return -1;
    }
    return static_cast<int>(count);
}

} // namespace tclshim::bridge
