// An Image together with the tables that disassembly needs, so that each is read only once.
#pragma once

#include "analysis/elf/image.hpp"
#include "analysis/elf/unwind.hpp"

namespace tclshim::analysis {

struct Program {
    /// Throws Unreadable.
    explicit Program(const Image& source);

    /// The pointer that a relocation puts at `site`, or null if there is none.
    const Pointer* pointerAt(Address site) const;
    /// Like pointerAt, but also null if the library's code could overwrite that pointer.
    const Pointer* constantAt(Address site) const;
    /// The name of the import that has this made-up address (see Symbol), or an empty string.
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
