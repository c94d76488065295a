#include "loader/obj_types/move_types.hpp"

#include "bridge/obj_types/update_string.hpp"
#include "host/lifetime.hpp"

#include <algorithm>
#include <map>
#include <system_error>

#include <sys/mman.h>

namespace tclshim::loader {
namespace {

using analysis::Reference;

/// How far a copy may lie from the original. A 32-bit displacement reaches twice as far, which
/// leaves the rest for the size of the library.
constexpr std::intptr_t reach = 1L << 30;

bool isNear(const void* pointer, std::uintptr_t address) {
    return std::abs(reinterpret_cast<std::intptr_t>(pointer) -
                    static_cast<std::intptr_t>(address)) < reach;
}

void* mapNear(std::uintptr_t address, std::size_t size) {
    // With no hint, the kernel nearly always picks a place among the libraries.
    constexpr std::intptr_t step = 1L << 22;
    const std::uintptr_t centre = address & -step;
    for (std::intptr_t offset = -reach; offset < reach; offset += step) {
        void* hint = offset == -reach ? nullptr : reinterpret_cast<void*>(centre + offset);
        void* block = mmap(hint, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (block == MAP_FAILED) {
            throw std::system_error(errno, std::generic_category(), "cannot copy its value types");
        }
        if (isNear(block, address)) {
            return block;
        }
        munmap(block, size);
    }
    throw std::runtime_error("there is no free memory near it for copies of its value types");
}

/// The memory for a Tcl_ObjType's copy. Tcl_Objs may point to it until the process ends, so it is
/// never freed, but a library that is unloaded and loaded again usually gets its old memory back.
host::ObjType& roomFor(std::uintptr_t original) {
    static host::PerProcess<std::map<std::uintptr_t, host::ObjType*>> rooms;
    static std::span<host::ObjType> spare;
    host::ObjType*& room = (*rooms)[original];
    if (room == nullptr) {
        constexpr std::size_t blockSize = 64UL * 1024;
        if (spare.empty() || !isNear(spare.data(), original)) {
            spare = {static_cast<host::ObjType*>(mapNear(original, blockSize)),
                     blockSize / sizeof(host::ObjType)};
        }
        room = spare.data();
        spare = spare.subspan(1);
    }
    return *room;
}

bool pointsInto(std::uintptr_t address, std::uintptr_t type) {
    return address - type < sizeof(Tcl_ObjType);
}

bool stillPointsInto(const MappedImage& image, const Reference& reference, std::uintptr_t type) {
    const std::uintptr_t site = image.addressOf(reference.site);
    if (reference.kind == Reference::Kind::pointer) {
        return pointsInto(MappedImage::read<std::uintptr_t>(site), type);
    }
    // The instruction ends with the displacement, or with an immediate of up to 4 bytes after it.
    const std::uintptr_t target =
        site + sizeof(std::int32_t) + MappedImage::read<std::int32_t>(site);
    return pointsInto(target, type) || pointsInto(target + 4, type);
}

void redirect(const MappedImage& image, const Reference& reference, std::uintptr_t distance) {
    const std::uintptr_t site = image.addressOf(reference.site);
    if (reference.kind == Reference::Kind::pointer) {
        image.write(site, MappedImage::read<std::uintptr_t>(site) + distance);
    } else {
        image.write(site,
                    MappedImage::read<std::uint32_t>(site) + static_cast<std::uint32_t>(distance));
    }
}

} // namespace

MovedType moveType(const MappedImage& image, const analysis::ObjType& type) {
    const std::uintptr_t original = image.addressOf(type.address);
    host::ObjType& copy = roomFor(original);
    const MovedType moved{original, reinterpret_cast<std::uintptr_t>(&copy)};
    const auto isPending = [&](const Reference& reference) {
        return stillPointsInto(image, reference, original);
    };
    if (type.references.empty() || std::ranges::any_of(type.references, isPending)) {
        copy = {MappedImage::read<Tcl_ObjType>(original)};
        copy.updateStringProc = bridge::safeUpdateString(copy.updateStringProc);
    }
    for (const Reference& reference : type.references) {
        if (isPending(reference)) {
            redirect(image, reference, moved.copy - original);
        }
    }
    return moved;
}

void followMovedTypes(const MappedImage& image, std::span<const MovedType> moved) {
    for (const SymbolUse& use : image.symbolUses()) {
        const auto address = MappedImage::read<std::uintptr_t>(use.site);
        for (const MovedType& type : moved) {
            if (pointsInto(address, type.original)) {
                image.write(use.site, address - type.original + type.copy);
            }
        }
    }
}

void adaptTypeInPlace(const MappedImage& image, const analysis::ObjType& type) {
    const std::uintptr_t field =
        image.addressOf(type.address) + offsetof(Tcl_ObjType, updateStringProc);
    auto* procedure = MappedImage::read<Tcl_UpdateStringProc*>(field);
    // If the procedure is outside the library, an earlier call has wrapped it already.
    const auto [start, end] = image.extent();
    if (reinterpret_cast<std::uintptr_t>(procedure) - start < end - start) {
        image.write(field, bridge::safeUpdateString(procedure));
    }
}

} // namespace tclshim::loader
