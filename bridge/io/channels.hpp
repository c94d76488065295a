// What reading and writing channels share.
#pragma once

#include "host/host.hpp"

#include <cerrno>

namespace tclshim::bridge {

/// A count or position as 8.6 reports it, or else -1 and EOVERFLOW.
inline int countOrOverflow(Tcl_WideInt count) {
    if (!std::in_range<int>(count)) {
        host::Tcl_SetErrno(EOVERFLOW);
        return -1;
    }
    return static_cast<int>(count);
}

} // namespace tclshim::bridge
