#include "loader/obj_types/move_types.hpp"

#include "bridge/obj_types/shadows.hpp"
#include "bridge/obj_types/update_string.hpp"

namespace tclshim::loader {

void moveType(const MappedImage& image, const analysis::ObjType& type) {
    const std::uintptr_t original = image.addressOf(type.address);
    const auto* copy = bridge::shadows::copyNearby(reinterpret_cast<const Tcl_ObjType*>(original),
                                                   MappedImage::read<Tcl_ObjType>(original));
    const auto distance =
        static_cast<std::uint32_t>(reinterpret_cast<std::uintptr_t>(copy) - original);
    for (const std::uint64_t reference : type.references) {
        const std::uintptr_t site = image.addressOf(reference);
        image.write(site, MappedImage::read<std::uint32_t>(site) + distance);
    }
}

bool isMoved(const MappedImage& image, const analysis::ObjType& type) {
    if (type.canStay || type.references.empty()) {
        return false;
    }
    // The distance is from the end of the instruction, which is at most 8 bytes after its own
    // start.
    const std::uintptr_t site = image.addressOf(type.references.front());
    const std::uintptr_t target = site + 8 + MappedImage::read<std::int32_t>(site);
    const auto [start, end] = image.extent();
    return target < start || target >= end;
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
