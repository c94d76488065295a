#include "analysis/obj_types/shape.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

using type::freeProc, type::dupProc, type::updateProc, type::setProc;

void extend(Footprint& footprint, std::int32_t offset, std::int32_t width) {
    constexpr std::int32_t far = 1 << 30;
    footprint.start = std::min(footprint.start, std::max(offset, -far));
    footprint.end = std::max(footprint.end, std::min(offset, far) + width);
}

} // namespace

Array<Footprint> findFootprints(const Graph& graph) {
    Array<Footprint> footprints(graph.nodes.size());
    for (const Access& access : graph.accesses) {
        const auto [pointer, value, width, isStore] =
            std::tie(access.pointer, access.value, access.width, access.isStore);
        Footprint& footprint = footprints[pointer.node];
        extend(footprint, pointer.offset, width);
        if (pointer.offset >= 0 && pointer.offset < 64) {
            (isStore ? footprint.stores : footprint.loads) |= 1U << pointer.offset / 8;
        }
        footprint.hasSmallField |= width < 8 && static_cast<Address>(pointer.offset) < typeSize;
        extend(footprints[value.node], value.offset, 1);
    }
    for (const Call& call : graph.calls) {
        for (const Value argument : call.arguments) {
            extend(footprints[argument.node], argument.offset, 1);
        }
    }
    std::fill_n(footprints.begin(), fixedNodeCount, Footprint{});
    return footprints;
}

/// The address that a word holds from the start, or is given at run time: 0 if none, and nothing
/// if it holds some other number.
std::optional<Address> TypeShapes::wordAt(Address site) const {
    if (const Pointer* pointer = program_.pointerAt(site)) {
        return pointer->target;
    }
    if (program_.image.read<std::uint64_t>(site) != 0) {
        return std::nullopt;
    }
    const auto variable = graph_.variables.find(site);
    if (variable == graph_.variables.end() || graph_.inputsOf(variable->second).empty()) {
        return 0;
    }
    return graph_.addressOf(graph_.inputsOf(variable->second)[0]).value_or(0);
}

Likeness TypeShapes::likenessAt(Address address) const {
    const Image& image = program_.image;
    if (address % 8 != 0 || !image.isData({address, typeSize})) {
        return Likeness::none;
    }
    const std::optional<Address> name = wordAt(address);
    if (!name) {
        return Likeness::none;
    }
    for (const Address field : {freeProc, dupProc, updateProc, setProc}) {
        const std::optional<Address> word = wordAt(address + field);
        if (!word || (*word != 0 && !program_.isCode(*word) && !image.isImport(*word))) {
            return Likeness::none;
        }
    }
    if (*name == 0 || image.textAt(*name).value_or("").empty()) {
        return Likeness::blank;
    }
    return likenessOfProcedures(address);
}

std::array<NodeId, 5> TypeShapes::valuesGivenTo(Address address) const {
    const auto parameter = [&](Address field, std::size_t number) {
        const Address function = wordAt(address + field).value_or(0);
        return program_.isCode(function) ? graph_.parameterOf(function, number) : unknownNode;
    };
    return {parameter(freeProc, 0), parameter(dupProc, 0), parameter(dupProc, 1),
            parameter(updateProc, 0), parameter(setProc, 1)};
}

Likeness TypeShapes::likenessOfProcedures(Address address) const {
    const std::array<NodeId, 5> values = valuesGivenTo(address);
    if (!std::ranges::all_of(values,
                             [this](NodeId id) { return footprints_[id].fitsAnObject(); })) {
        return Likeness::shaped;
    }
    const auto [freed, original, copy, updated, converted] = values;
    const bool copies = footprints_[original].loadsInternalRep() &&
                        footprints_[copy].storesInternalRep() &&
                        footprints_[copy].storesTo(object::type);
    const bool converts = objects_[converted] && footprints_[converted].storesTo(object::type);
    if (footprints_[updated].makesString() || copies || converts) {
        return Likeness::convincing;
    }
    const bool isBare =
        std::ranges::all_of(std::array{freeProc, dupProc, updateProc, setProc},
                            [&](Address field) { return wordAt(address + field) == 0; });
    const bool usesValue = std::ranges::any_of(values, [this](NodeId id) {
        return objects_[id] || footprints_[id].loadsInternalRep() ||
               footprints_[id].storesInternalRep();
    });
    return isBare || usesValue ? Likeness::plausible : Likeness::shaped;
}

} // namespace tclshim::analysis
