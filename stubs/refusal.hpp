// What happens when an extension calls a slot that nothing serves. No slot is null, so the user
// gets the function's name and the reason, and not a segmentation fault.
#pragma once

#include "abi/registry.hpp"

namespace tclshim::stubs {

[[noreturn]] void refuse(const abi::Slot& slot);

} // namespace tclshim::stubs
