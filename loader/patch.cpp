#include "loader/patch.hpp"

#include "host/host.hpp"
#include "host/log.hpp"
#include "loader/imports.hpp"
#include "loader/obj_types/guards.hpp"
#include "loader/obj_types/move_types.hpp"

#include <algorithm>

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

using analysis::Analysis;

/// Whether any Tcl_ObjType can be neither moved nor left in place. A binary and its helpers may
/// handle each other's Tcl_Objs, so if one of them needs shadows, they all get them.
bool needsShadows(const Analysis& analysis) {
    const auto isStuck = [](const analysis::ObjType& type) {
        return !type.isMovable && !type.isFollowedByZeros;
    };
    return analysis.hasUnlistedTypes || std::ranges::any_of(analysis.objTypes, isStuck) ||
           std::ranges::any_of(analysis.helpers, needsShadows);
}

void moveTypes(const Analysis& analysis, const MappedImage& image, std::vector<MovedType>& moved) {
    for (const analysis::ObjType& type : analysis.objTypes) {
        if (type.isFollowedByZeros) {
            adaptTypeInPlace(image, type);
        } else {
            moved.push_back(moveType(image, type));
            host::log(analysis.path.string() + ": moved the value type \"" + type.name + '"');
        }
    }
    followMovedTypes(image, moved);
}

/// The helpers come first, because the library may refer to Tcl_ObjTypes that they export.
void patchWithHelpers(const Analysis& analysis, bool withShadows, std::vector<MovedType>& moved) {
    for (const Analysis& helper : analysis.helpers) {
        patchWithHelpers(helper, withShadows, moved);
    }
    const MappedImage image(analysis.path, RTLD_LAZY | RTLD_NOLOAD);
    if (withShadows) {
        host::log(analysis.path.string() +
                  ": shadowing its value types, which cannot all be moved");
        guardTypesOf(analysis, image);
    } else if (host::isTcl9()) {
        moveTypes(analysis, image, moved);
    }
    rebindImports(image);
}

} // namespace

void patchBinary(const Analysis& analysis) {
    std::vector<MovedType> moved;
    patchWithHelpers(analysis, host::isTcl9() && needsShadows(analysis), moved);
}

} // namespace tclshim::loader
