// Memory that a library's code can reach with a 32-bit distance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace tclshim::bridge {

/// Whether two addresses are within 1 GiB. A 32-bit distance reaches twice as far, which leaves the
/// rest for the sizes of the library and of the block.
bool areNear(std::uintptr_t one, std::uintptr_t other);

/// Maps writable memory near an address. Throws std::runtime_error.
std::span<std::byte> mapNear(std::uintptr_t address, std::size_t size);

} // namespace tclshim::bridge
