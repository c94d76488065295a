// Whether a struct looks like a Tcl_ObjType, and whether its procedures act like one's.
#pragma once

#include "analysis/tcl/roles.hpp"

namespace tclshim::analysis {

/// The size of 8.6's Tcl_ObjType.
inline constexpr Address typeSize = 40;

/// The offsets of its procedures.
namespace type {
inline constexpr Address freeProc = 8, dupProc = 16, updateProc = 24, setProc = 32;
}

/// How the code uses the memory that a node points to.
struct Footprint {
    std::int32_t start = 0;
    std::int32_t end = 0;
    std::uint8_t loads = 0; ///< A bit for each of the first eight words.
    std::uint8_t stores = 0;
    bool hasSmallField =
        false; ///< It has a field of less than 8 bytes where a Tcl_ObjType has none.

    bool loadsFrom(std::int32_t offset) const { return (loads >> offset / 8 & 1) != 0; }
    bool storesTo(std::int32_t offset) const { return (stores >> offset / 8 & 1) != 0; }
    bool loadsInternalRep() const {
        return loadsFrom(object::contents) || loadsFrom(object::contents + 8);
    }
    bool storesInternalRep() const {
        return storesTo(object::contents) || storesTo(object::contents + 8);
    }
    bool fitsAnObject() const { return start >= 0 && end <= object::size; }
    /// Whether the code may copy a whole Tcl_Obj out of it and back, which ignores the fields'
    /// sizes.
    bool isCopiedInAndOut() const {
        return (loads & stores & 0b111) == 0b111 && storesTo(object::type);
    }
    /// Whether it is used as an updateStringProc uses its Tcl_Obj.
    bool makesString() const {
        return storesTo(object::bytes) && storesTo(object::length) && loadsInternalRep();
    }
};

/// Returns the Footprint of each node.
Array<Footprint> findFootprints(const Graph& graph);

enum class Likeness : std::uint8_t {
    none,
    blank,      ///< Nothing that is known to be in it is out of place, but it has no name.
    shaped,     ///< A name and four words that are each a function or null, as many structs are.
    plausible,  ///< It has no procedures, or one of them uses its argument as a Tcl_Obj.
    convincing, ///< A procedure does to a Tcl_Obj what only a Tcl_ObjType's does.
};

class TypeShapes {
public:
    TypeShapes(const Program& program, const Graph& graph, const std::vector<bool>& objects,
               std::span<const Footprint> footprints)
        : program_(program), graph_(graph), objects_(objects), footprints_(footprints) {}

    Likeness likenessAt(Address address) const;

    /// The parameters of the struct's procedures that are Tcl_Objs, if it is a Tcl_ObjType.
    std::array<NodeId, 5> valuesGivenTo(Address address) const;

private:
    std::optional<Address> wordAt(Address site) const;
    Likeness likenessOfProcedures(Address address) const;

    const Program& program_;
    const Graph& graph_;
    const std::vector<bool>& objects_;
    std::span<const Footprint> footprints_;
};

} // namespace tclshim::analysis
