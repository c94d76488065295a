#include "analysis/elf/program.hpp"

#include "analysis/analysis.hpp"

#include <algorithm>

namespace tclshim::analysis {

Program::Program(const Image& source) : image(source), code(source.code()) {
    for (const Range range : code) {
        codeSize += range.size;
    }
    if (codeSize > maxCodeSize) {
        throw Unreadable("is too large: the limit is " + std::to_string(maxCodeSize >> 20) +
                         " MiB of machine code");
    }
    symbols = image.symbols();
    std::ranges::copy_if(symbols, std::back_inserter(imports), &Symbol::isImport);
    pointers = image.pointers(symbols);
    unwinding = readUnwinding(image, codeSize);
}

const Pointer* Program::pointerAt(Address site) const {
    return findPointer(pointers, site);
}

const Pointer* Program::constantAt(Address site) const {
    const Pointer* pointer = pointerAt(site);
    const bool isConstant =
        pointer != nullptr && (pointer->kind == Pointer::Kind::binding || image.isConstant(site));
    return isConstant ? pointer : nullptr;
}

std::string_view Program::importAt(Address address) const {
    const auto found = std::ranges::lower_bound(
        imports, address, {}, [](const Symbol& symbol) { return symbol.place.start; });
    return found != imports.end() && found->place.start == address ? found->name : "";
}

bool Program::isCode(Address address) const {
    return isInAny(code, address);
}

} // namespace tclshim::analysis
