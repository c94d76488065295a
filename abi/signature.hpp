// A function's result and parameters as data. The compiler derives them from the registry's
// prototypes, in signatures.cpp, so that nothing has to parse a prototype's text.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace tclshim::abi {

/// What is left of a C type once its pointers and qualifiers are taken off. A handle such as
/// Tcl_Channel counts as a pointer to its struct.
enum class Base : std::uint8_t {
    nothing, ///< void
    character,
    integer,
    size, ///< Tcl 9's Tcl_Size.
    real,
    objCmdProc,
    objCmdProc2,
    cmdProc,
    otherFunction,
    channel,
    command,
    dString,
    encoding,
    interp,
    interpState,
    nameSpace,
    obj,
    objType,
    ooClass,
    ooContext,
    ooMethod,
    ooObject,
    regExp,
    variable,
    otherStruct,
};

struct Type {
    Base base = Base::nothing;
    std::uint8_t indirections = 0;
    std::uint8_t width = 0; ///< The bytes of the base if that is an integer or a character, else 0.
    bool isUnsigned = false;
    bool isConst = false; ///< Whether the base is.
    /// Where the type is written in Declaration::result, or in Declaration::parameters.
    std::uint8_t textStart = 0;
    std::uint8_t textLength = 0;

    constexpr bool is(Base wanted, unsigned pointers) const {
        return base == wanted && indirections == pointers;
    }
    constexpr bool isVoid() const { return is(Base::nothing, 0); }
    constexpr bool isPointer() const { return indirections != 0; }
    constexpr bool isCallback() const {
        return base >= Base::objCmdProc && base <= Base::otherFunction && indirections == 1;
    }
    constexpr bool isCommandProcedure() const {
        return isCallback() && base != Base::otherFunction;
    }
    /// The type that this one, which must be a pointer, points to.
    constexpr Type target() const {
        Type type = *this;
        --type.indirections;
        return type;
    }
};

struct Signature {
    static constexpr std::size_t maxParameters = 11;

    Type result;
    std::array<Type, maxParameters> storage;
    std::uint8_t count = 0;
    bool isVariadic = false;

    /// Those before any "...".
    constexpr std::span<const Type> parameters() const { return {storage.data(), count}; }
};

} // namespace tclshim::abi
