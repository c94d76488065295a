#include "loader/obj_types/adapt.hpp"

#include "bridge/obj_types/shadows.hpp"
#include "host/host.hpp"
#include "host/log.hpp"
#include "loader/obj_types/install_guards.hpp"
#include "loader/obj_types/move_types.hpp"

#include <algorithm>

namespace tclshim::loader {
namespace {

/// Whether an earlier load has changed this mapping's code. Doing that twice would wreck it.
bool hasChangedCode(const analysis::Analysis& analysis, const MappedImage& image) {
    if (!analysis.unprovenTypeUse.empty()) {
        return hasGuards(image, analysis.guards);
    }
    return std::ranges::any_of(analysis.objTypes, [&image](const analysis::ObjType& type) {
        return isMoved(image, type);
    });
}

void adaptLibrary(const analysis::Analysis& analysis, const MappedImage& image) {
    const std::string file = analysis.path.string();
    const auto [start, end] = image.extent();
    bridge::shadows::addOldLibrary(start, end);
    for (const analysis::ObjType& type : analysis.objTypes) {
        if (type.canStay) {
            adaptTypeInPlace(image, type);
            bridge::shadows::leaveInPlace(
                reinterpret_cast<const Tcl_ObjType*>(image.addressOf(type.address)));
        } else if (analysis.unprovenTypeUse.empty()) {
            moveType(image, type);
            host::log(file + ": moved the Tcl_ObjType \"" + type.name + '"');
        }
    }
    if (!analysis.unprovenTypeUse.empty()) {
        installGuards(image, analysis.guards);
        host::log(file + ": guarded " + std::to_string(analysis.guards.accessCount) +
                  " accesses to typePtr, because it " + analysis.unprovenTypeUse);
    }
}

} // namespace

void adaptTypes(std::span<const Library> libraries) {
    for (const auto& [analysis, image] : libraries) {
        if (host::isTcl9() && !hasChangedCode(analysis, image)) {
            adaptLibrary(analysis, image);
        }
    }
}

} // namespace tclshim::loader
