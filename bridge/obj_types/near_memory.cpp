#include "bridge/obj_types/near_memory.hpp"

#include <system_error>

#include <sys/mman.h>

namespace tclshim::bridge {
namespace {

constexpr std::intptr_t nearReach = 1L << 30;

} // namespace

bool areNear(std::uintptr_t one, std::uintptr_t other) {
    return std::abs(static_cast<std::intptr_t>(one - other)) < nearReach;
}

std::span<std::byte> mapNear(std::uintptr_t address, std::size_t size) {
    // With no hint, the kernel nearly always picks a place among the libraries.
    constexpr std::intptr_t step = 1L << 22;
    const std::uintptr_t centre = address & -step;
    for (std::intptr_t offset = -nearReach; offset < nearReach; offset += step) {
        void* hint = offset == -nearReach ? nullptr : reinterpret_cast<void*>(centre + offset);
        void* block = mmap(hint, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (block == MAP_FAILED) {
            throw std::system_error(errno, std::generic_category(),
                                    "cannot adapt its Tcl_ObjTypes");
        }
        if (areNear(reinterpret_cast<std::uintptr_t>(block), address)) {
            return {static_cast<std::byte*>(block), size};
        }
        munmap(block, size);
    }
    throw std::runtime_error("there is no free memory near it for adapting its Tcl_ObjTypes");
}

} // namespace tclshim::bridge
