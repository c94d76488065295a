// Derives an abi::Signature from each prototype in the registry, at compile time. The arrays hold
// no pointers, so loading the library does not have to relocate them.

#include "abi/signature.hpp"
#include "abi/types9.hpp"

#include <boost/preprocessor/seq/enum.hpp>
#include <boost/preprocessor/seq/transform.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/tuple/to_seq.hpp>

#include <initializer_list>
#include <string_view>
#include <type_traits>

namespace tclshim::abi {
namespace {

template <typename Bare>
constexpr Base defaultBase() {
    if constexpr (std::is_integral_v<Bare> || std::is_enum_v<Bare>) {
        return Base::integer;
    } else {
        return std::is_function_v<Bare> ? Base::otherFunction : Base::otherStruct;
    }
}

template <typename Bare>
constexpr Base baseOf = defaultBase<Bare>();

#define TCLSHIM_BASE(type, base)                                                                   \
    template <>                                                                                    \
    constexpr Base baseOf<std::remove_pointer_t<type>> = Base::base;
TCLSHIM_BASE(void, nothing)
TCLSHIM_BASE(char, character)
TCLSHIM_BASE(double, real)
TCLSHIM_BASE(Tcl_ObjCmdProc, objCmdProc)
TCLSHIM_BASE(tcl9::Tcl_ObjCmdProc2, objCmdProc2)
TCLSHIM_BASE(Tcl_CmdProc, cmdProc)
TCLSHIM_BASE(Tcl_Channel, channel)
TCLSHIM_BASE(Tcl_Command, command)
TCLSHIM_BASE(Tcl_DString, dString)
TCLSHIM_BASE(tcl9::Tcl_DString, dString)
TCLSHIM_BASE(Tcl_Encoding, encoding)
TCLSHIM_BASE(Tcl_Interp, interp)
TCLSHIM_BASE(Tcl_InterpState, interpState)
TCLSHIM_BASE(Tcl_Namespace, nameSpace)
TCLSHIM_BASE(Tcl_Obj, obj)
TCLSHIM_BASE(Tcl_ObjType, objType)
TCLSHIM_BASE(Tcl_Class, ooClass)
TCLSHIM_BASE(Tcl_ObjectContext, ooContext)
TCLSHIM_BASE(Tcl_Method, ooMethod)
TCLSHIM_BASE(Tcl_Object, ooObject)
TCLSHIM_BASE(Tcl_RegExp, regExp)
TCLSHIM_BASE(Tcl_Var, variable)

template <typename Full>
constexpr Type describe() {
    using Bare = std::remove_const_t<Full>;
    if constexpr (std::is_pointer_v<Bare>) {
        Type type = describe<std::remove_pointer_t<Bare>>();
        ++type.indirections;
        return type;
    } else {
        Type type{.base = baseOf<Bare>,
                  .isUnsigned = std::is_unsigned_v<Bare>,
                  .isConst = std::is_const_v<Full>};
        if constexpr (defaultBase<Bare>() == Base::integer) {
            type.width = sizeof(Bare);
        }
        return type;
    }
}

/// One element of a row's parenthesised list, as the type and the text that the row gives it.
struct Element {
    enum class Kind : std::uint8_t { type, absent, ellipsis };
    Kind kind;
    Type type;
    std::string_view text;

    /// Tcl_Size is only a typedef of long, so its name has to tell it from that.
    constexpr Type typeAt(std::size_t textStart) const {
        Type placed = type;
        placed.base = text.starts_with("Tcl_Size") ? Base::size : type.base;
        placed.textStart = static_cast<std::uint8_t>(textStart);
        placed.textLength = static_cast<std::uint8_t>(text.size());
        return placed;
    }
};

// An element is wrapped in a function type, which also makes sense of "()" and of "...".
template <typename Parameter>
constexpr Element elementOf(void (*)(Parameter), std::string_view text) {
    return {Element::Kind::type, describe<Parameter>(), text};
}
constexpr Element elementOf(void (*)(va_list), std::string_view text) { // It goes by reference.
    return {Element::Kind::type, {.base = Base::otherStruct, .indirections = 1}, text};
}
constexpr Element elementOf(void (*)(), std::string_view text) {
    return {Element::Kind::absent, {}, text};
}
constexpr Element elementOf(void (*)(...), std::string_view text) {
    return {Element::Kind::ellipsis, {}, text};
}

constexpr Signature signatureOf(Element result, std::initializer_list<Element> parameters) {
    Signature signature{result.typeAt(0), {}};
    std::size_t textStart = std::string_view("(").size();
    for (const Element& parameter : parameters) {
        if (parameter.kind == Element::Kind::type) {
            signature.storage.at(signature.count++) = parameter.typeAt(textStart);
        }
        signature.isVariadic |= parameter.kind == Element::Kind::ellipsis;
        textStart += parameter.text.size() + std::string_view(", ").size();
    }
    return signature;
}

} // namespace
} // namespace tclshim::abi

#define TCLSHIM_ELEMENT(s, data, type)                                                             \
    abi::elementOf(static_cast<void (*)(type)>(nullptr), BOOST_PP_STRINGIZE(type))
#define TCLSHIM_SIGNATURE(result, parameters)                                                      \
    abi::signatureOf(TCLSHIM_ELEMENT(~, ~, result),                                                \
                     {BOOST_PP_SEQ_ENUM(BOOST_PP_SEQ_TRANSFORM(                                    \
                         TCLSHIM_ELEMENT, ~, BOOST_PP_TUPLE_TO_SEQ(parameters)))}),

namespace tclshim::abi {

extern constexpr Signature slotSignatures[] = {
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    TCLSHIM_SIGNATURE(result, parameters)
#define TCLSHIM_PRIVATE(number, name) {},
#define TCLSHIM_RESERVED(number) {},
#include "abi/slots/rows.hpp"
};

extern constexpr Signature variantSignatures[] = {
#define TCLSHIM_VARIANT(version, number, name, result, parameters)                                 \
    TCLSHIM_SIGNATURE(result, parameters)
#include "abi/slots/variants.def"
#undef TCLSHIM_VARIANT
};

} // namespace tclshim::abi

// In this namespace, Tcl 9's types hide 8.6's of the same names.
namespace tclshim::tcl9 {

extern constexpr abi::Signature signatures[] = {
#define TCLSHIM_TCL9(number, name, result, parameters) TCLSHIM_SIGNATURE(result, parameters)
#include "abi/slots/tcl9/rows.hpp"
#define TCLSHIM_ONLY_IN(version, number, name, result, parameters)                                 \
    TCLSHIM_SIGNATURE(result, parameters)
#define TCLSHIM_DISABLED_IN(version, number)
#include "abi/slots/tcl9/releases.def"
};

} // namespace tclshim::tcl9
