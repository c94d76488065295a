// Converts channel drivers (Tcl_ChannelType) between the shapes that 8.6 and Tcl 9 expect.
#pragma once

#include "abi/types9.hpp"

namespace tclshim::bridge {

/// Converts an extension's driver, of any version, to a version 5 driver for Tcl 9.
const tcl9::Tcl_ChannelType* driverForHost(const Tcl_ChannelType* type);

/// Converts any driver that Tcl 9 holds to 8.6's shape. For a driver that came from driverForHost,
/// this returns the extension's original.
const Tcl_ChannelType* driverForExtension(const tcl9::Tcl_ChannelType* type);

/// Call this with each new channel of an old driver, or with null. Tcl 9 starts every close by
/// closing the reading side, which 8.6 does not ask of a driver that has a closeProc as well as a
/// close2Proc. This lets the bridge tell that from a half-close. Returns the channel.
Tcl_Channel watchClosing(Tcl_Channel channel);

} // namespace tclshim::bridge
