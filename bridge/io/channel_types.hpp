// Channel drivers, each in the shape that the other side expects.
#pragma once

#include "abi/types9.hpp"

namespace tclshim::bridge {

/// An extension's driver, of any version, as a version 5 driver for Tcl 9.
const tcl9::Tcl_ChannelType* driverForHost(const Tcl_ChannelType* type);

/// Any driver that Tcl 9 holds, as 8.6 would show it. An extension's own comes back as itself.
const Tcl_ChannelType* driverForExtension(const tcl9::Tcl_ChannelType* type);

} // namespace tclshim::bridge
