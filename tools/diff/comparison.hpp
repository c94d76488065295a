// What changes between two Tcl versions for a binary that calls through the public table.
#pragma once

#include "abi/registry.hpp"

#include <string>
#include <vector>

namespace tclshim::tools {

/// What a change does to a binary that was built before it, from harmless to fatal.
enum class Effect : std::uint8_t {
    spelling,   ///< The machine code of a call stays the same.
    compatible, ///< The call differs, but old code works for every number that both types hold.
    breaks,
};

struct Detail {
    std::string text;
    Effect effect;
};

struct SlotChange {
    std::size_t number;
    std::optional<abi::Declaration> before;
    std::optional<abi::Declaration> after;
    Effect effect;
    std::vector<Detail> details;
};

struct Extent {
    std::size_t offset;
    std::size_t size;
    bool operator==(const Extent&) const = default;
};

struct FieldChange {
    std::string_view name;
    std::optional<Extent> before;
    std::optional<Extent> after;
};

/// Callers allocate these structs and read their fields, so each such change breaks them.
struct StructChange {
    std::string_view name;
    std::size_t sizeBefore;
    std::size_t sizeAfter;
    std::vector<FieldChange> fields;
};

struct Comparison {
    std::uint32_t magicBefore;
    std::uint32_t magicAfter;
    std::vector<SlotChange> added;
    std::vector<SlotChange> removed;  ///< A slot reused for another function is also in `added`.
    std::vector<SlotChange> disabled; ///< The function is still there, and panics.
    std::vector<SlotChange> renamed;  ///< A slot can be both renamed and retyped.
    std::vector<SlotChange> retyped;
    std::vector<StructChange> structs;

    bool breaksBinaries() const;
};

Comparison compare(abi::Version from, abi::Version to);

} // namespace tclshim::tools
