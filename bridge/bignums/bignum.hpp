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

/// An mp_int in the host's digit format, which is cleared when this object is destroyed.
class HostBignum {
public:
    /// Selects the constructor that leaves the mp_int for a host function to initialise.
    struct Unset {};

    explicit HostBignum(Unset) {}
    HostBignum();
    explicit HostBignum(const mp_int* old);
    HostBignum(const HostBignum&) = delete;
    HostBignum& operator=(const HostBignum&) = delete;
    ~HostBignum();

    /// Returns false if there was no memory for the digits.
    bool isValid() const { return value_.dp != nullptr; }
    operator tcl9::mp_int*() { return &value_; }

    /// Copies the number to an mp_int in 8.6's format, which must already be initialised.
    mp_err copyTo(mp_int* old) const;

private:
    tcl9::mp_int value_{};
};

} // namespace tclshim::bridge
