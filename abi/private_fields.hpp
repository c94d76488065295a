// The rows of abi/private_fields.def as constants. abi/checks/ holds them to each Tcl's headers.
#pragma once

#include <cstdint>
#include <string_view>

namespace tclshim::abi {

struct PrivateOffsets {
    std::string_view owner; ///< The public name of the struct, such as "Tcl_Interp".
    std::int32_t in86;
    std::int32_t in9;
};

#define TCLSHIM_PRIVATE_FIELD(name, owner, type, field, in86, in9)                                 \
    inline constexpr PrivateOffsets name{#owner, in86, in9};
#include "abi/private_fields.def"
#undef TCLSHIM_PRIVATE_FIELD

/// ERR_ALREADY_LOGGED, a bit of interpFlags: the error's command is in errorInfo already.
inline constexpr int errorAlreadyLogged = 4;

} // namespace tclshim::abi
