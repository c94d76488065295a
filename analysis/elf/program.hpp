// An image with the tables that disassembly needs, read once.
#pragma once

#include "analysis/elf/image.hpp"
#include "analysis/elf/unwind.hpp"

namespace tclshim::analysis {

struct Program {
    /// Throws Unreadable.
    explicit Program(const Image& source);

    /// The relocation at that address, or null.
    const Pointer* pointerAt(Address site) const;
    /// The same, unless the program may change what it holds.
    const Pointer* constantAt(Address site) const;
    /// The name of the import that was given this address, or nothing.
    std::string_view importAt(Address address) const;
    bool isCode(Address address) const;

    const Image& image;
    std::vector<Range> code;
    std::size_t codeSize = 0;
    std::vector<Symbol> symbols;
    std::vector<Symbol> imports; ///< Sorted by address.
    std::vector<Pointer> pointers;
    Unwinding unwinding;
};

} // namespace tclshim::analysis
