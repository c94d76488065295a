// The registry's C declarations, taken apart into types.
#pragma once

#include "abi/registry.hpp"

#include <vector>

namespace tclshim::tools {

struct CType {
    std::string_view spelling; ///< "const char* const*"
    std::string_view base;     ///< "char"
    std::size_t indirections;  ///< 2

    bool isPointer() const { return indirections != 0; }
    bool isVoid() const { return spelling == "void"; }
    /// The bytes of `base` if it is an integer type, else 0.
    std::size_t baseWidth() const;
};

struct Signature {
    CType result;
    std::vector<CType> parameters;
};

Signature signatureOf(const abi::Declaration& declaration);

} // namespace tclshim::tools
