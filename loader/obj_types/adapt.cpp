#include "loader/obj_types/adapt.hpp"

#include "host/host.hpp"
#include "host/log.hpp"
#include "loader/obj_types/guards.hpp"
#include "loader/obj_types/move_types.hpp"

#include <algorithm>

namespace tclshim::loader {
namespace {

using analysis::Analysis;

bool needsShadows(const Library& library) {
    const auto isStuck = [](const analysis::ObjType& type) {
        return !type.isMovable && !type.isFollowedByZeros;
    };
    return library.analysis.hasUnlistedTypes ||
           std::ranges::any_of(library.analysis.objTypes, isStuck);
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

} // namespace

void adaptTypes(std::span<const Library> libraries) {
    if (!host::isTcl9()) {
        return;
    }
    const bool withShadows = std::ranges::any_of(libraries, needsShadows);
    std::vector<MovedType> moved;
    for (const auto& [analysis, image] : libraries) {
        if (withShadows) {
            host::log(analysis.path.string() +
                      ": shadowing its value types, which cannot all be moved");
            guardTypesOf(analysis, image);
        } else {
            moveTypes(analysis, image, moved);
        }
    }
}

} // namespace tclshim::loader
