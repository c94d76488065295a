// What the registry records about a function beyond its prototype. A row lists its attributes as a
// Boost.Preprocessor sequence, such as (namesPackage)(requiresVersion).
#pragma once

#include <boost/preprocessor/seq/for_each.hpp>

#include <cstdint>

namespace tclshim::abi {

/// The names that a row may use.
namespace attributes {

enum Attribute : std::uint8_t {
    neverReturns,
    allocates,       ///< It returns new memory, which belongs to the caller.
    namesPackage,    ///< It provides, requires or looks for the package in its second argument.
    requiresVersion, ///< It requires the version in its third argument, exactly if the fourth says
                     ///< so.
    givesPackageTable,  ///< It stores the package's client data through its fifth argument.
    returnsPublicTable, ///< Its result is the public stubs table.
    tellsVersion,       ///< It tells which Tcl is running.
    checksOwnVersion,   ///< It does Tcl_InitStubs's job in a binary that is built without stubs.
    macroIn9,           ///< Tcl 9's header makes its name a macro, so only old code imports it.
    convertsType, ///< It converts a Tcl_Obj to the Tcl_ObjType that it is given, and stores no type
                  ///< itself.
};

/// What `tclshim conform` looks at after it has called the function.
enum class Seen : std::uint8_t {
    number,      ///< The result.
    truth,       ///< Whether the result is other than 0.
    sign,        ///< The sign of the result.
    offset,      ///< How far the result points into the first argument.
    step,        ///< The same, for a function that steps from an offset that the case gives.
    textInPlace, ///< The first argument, which the function has changed.
    objString, ///< The string of the Tcl_Obj that it returns, or else of the one that it is given.
    unitArray, ///< The array of Tcl_UniChar that it returns.
    dString,   ///< The Tcl_DString in its last argument.
    eachDecoded, ///< Each character, as it is called along a whole string.
    eachEncoded, ///< The bytes that it writes for a list of characters.
    backslash,   ///< How much of a backslash sequence it reads, and what that stands for.
    conversion,  ///< The code, the counts and the bytes of a conversion between encodings.
    matchRanges, ///< The ranges of a match that the slot before it has made.
    newEncoding, ///< The text that the procedure of a new encoding is handed.
    table,       ///< Whether it returns the public table.
};

} // namespace attributes

using attributes::Attribute, attributes::Seen;

class Attributes {
public:
    constexpr bool has(Attribute attribute) const { return (flags_ & bitOf(attribute)) != 0; }
    constexpr Seen seen() const { return static_cast<Seen>(flags_ >> seenShift); }

    constexpr Attributes with(Attribute attribute) const { return withBits(bitOf(attribute)); }
    constexpr Attributes with(Seen seen) const {
        return withBits(static_cast<std::uint32_t>(seen) << seenShift);
    }

private:
    static constexpr unsigned seenShift = 24;

    static constexpr std::uint32_t bitOf(Attribute attribute) {
        return 1U << static_cast<unsigned>(attribute);
    }
    constexpr Attributes withBits(std::uint32_t bits) const {
        Attributes more = *this;
        more.flags_ |= bits;
        return more;
    }

    std::uint32_t flags_ = 0;
};

} // namespace tclshim::abi

/// The abi::Attributes for a row's sequence, which may be absent.
#define TCLSHIM_ATTRIBUTES(...)                                                                    \
    ::tclshim::abi::Attributes()                                                                   \
        __VA_OPT__(BOOST_PP_SEQ_FOR_EACH(TCLSHIM_WITH_ATTRIBUTE, ~, __VA_ARGS__))
#define TCLSHIM_WITH_ATTRIBUTE(r, data, name) .with(::tclshim::abi::attributes::name)
