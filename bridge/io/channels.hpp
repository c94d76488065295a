// What the adapters of channels share.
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

/// Whether the channel has 8.6's encoding "binary", for which Tcl 9 has only Latin-1. Unless old
/// code has named one of the two, a Latin-1 channel is binary if it does not translate line ends.
bool isBinary(Tcl_Channel channel);

/// The channel at the bottom of a stack, whose address lasts while others are pushed and popped.
Tcl_Channel bottomOf(Tcl_Channel channel);

/// Gives a new channel the profile "tcl8", because in 8.6 text that does not fit a channel's
/// encoding is not an error. The channel may be null.
Tcl_Channel lenient(Tcl_Channel channel);

/// Gives a strict channel the profile "tcl8" while an old extension reads or writes it. Such a
/// channel is a standard one or was opened by a script, and must stay strict for Tcl 9's scripts.
class Leniency {
public:
    explicit Leniency(Tcl_Channel channel);
    Leniency(const Leniency&) = delete;
    Leniency& operator=(const Leniency&) = delete;
    ~Leniency();

    /// Whether the channel was strict.
    bool isInForce() const { return channel_ != nullptr; }

    /// Leaves the channel lenient. The caller must see to it that it becomes strict again.
    void release();

private:
    static void forgetChannel(void* self);

    /// Null if there is nothing to restore.
    Tcl_Channel channel_ = nullptr;
};

} // namespace tclshim::bridge
