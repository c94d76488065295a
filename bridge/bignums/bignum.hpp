// Big integers. An 8.6 caller reads and writes the 28-bit digits of its mp_int directly, while Tcl
// 9 has the digits of whichever libtommath it was built with.
#pragma once

#include "abi/types9.hpp"

namespace tclshim::bridge {

inline constexpr int digitBits = 28;
inline constexpr mp_digit digitMask = (1U << digitBits) - 1;

inline constexpr mp_err mpOkay = 0;
inline constexpr mp_err mpOutOfMemory = -2;
inline constexpr mp_err mpInvalid = -3;

/// A big integer of the host's.
class HostBignum {
public:
    /// One that the host is yet to initialise.
    struct Unset {};

    explicit HostBignum(Unset) {}
    HostBignum();
    explicit HostBignum(const mp_int* old);
    HostBignum(const HostBignum&) = delete;
    HostBignum& operator=(const HostBignum&) = delete;
    ~HostBignum();

    /// False if there was no memory for it.
    bool isValid() const { return value_.dp != nullptr; }
    operator tcl9::mp_int*() { return &value_; }

    /// Gives its value to an initialised mp_int of 8.6's.
    mp_err copyTo(mp_int* old) const;

private:
    tcl9::mp_int value_{};
};

} // namespace tclshim::bridge
