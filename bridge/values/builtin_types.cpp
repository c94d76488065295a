// Looks up, lists and converts to Tcl's own Tcl_ObjTypes, under the names that 8.6 gives them.

#include "bridge/values/builtin_types.hpp"

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/obj_types/shadows.hpp"
#include "impl32/obj_type.hpp"
#include "impl32/representation.hpp"
#if TCLSHIM_COMPAT16
#include "compat16/obj_type.hpp"
#endif

#include <algorithm>

namespace tclshim::bridge {
namespace {

int checkBoolean(Tcl_Interp* interp, Tcl_Obj* value) {
    int ignored = 0;
    return Tcl_GetBoolean(interp, host::text(value).data(), &ignored);
}

/// 8.6 registers a Tcl_ObjType named "boolean" for the sake of older code, but never gives it to a
/// Tcl_Obj. This one does the same: converting to it only checks the string.
constexpr host::ObjType oldBooleanType{{"boolean", nullptr, nullptr, nullptr, checkBoolean}};

/// What 8.6 gives a word such as "true" that has been used as a boolean.
constexpr host::ObjType booleanWordType{{"booleanString", nullptr, nullptr, nullptr, nullptr}};

struct NamedType {
    std::string_view name;
    const Tcl_ObjType* type;
};

/// The Tcl_ObjTypes whose names the host does not register, or registers with another meaning.
Vector<NamedType> ownTypes() {
    Vector<NamedType> types{{"utf32string", impl32::objType()}};
#if TCLSHIM_COMPAT16
    if (!host::isDropIn) { // There the host's type is the one that giveTypeOf86 gives text.
        types.push_back({"string", compat16::objType()});
    }
#endif
    if (host::isTcl9()) {
        types.insert(types.end(), {{"int", host::state.intType},
                                   {"bytearray", host::state.byteArrayType},
                                   {"boolean", &oldBooleanType}});
    }
    return types;
}

/// Converts to the Tcl_ObjType "int", after which the caller will read internalRep.longValue. For a
/// string such as "010", 8.6's number is not Tcl 9's, and scripts must not see it. Such a Tcl_Obj
/// gets 8.6's number in that field, but a null typePtr.
int convertToInteger(Tcl_Interp* interp, Tcl_Obj* value) {
    long number = 0;
    if (Tcl_GetLongFromObj(interp, value, &number) != TCL_OK) {
        return TCL_ERROR;
    }
    if (value->typePtr != host::state.intType || value->internalRep.longValue != number) {
        host::text(value);
        host::dropInternalRep(value);
        value->internalRep.longValue = number;
    }
    return TCL_OK;
}

} // namespace

void giveTypeOf86(Tcl_Obj* value) {
    const auto* type = static_cast<const host::ObjType*>(value->typePtr);
    if (type == nullptr) {
        return;
    }
    constexpr std::size_t versionWithoutLists = 56; // TCL_OBJTYPE_V1
    constexpr std::size_t indexProc = 1;
    if (type == host::state.listType) {
        // 8.6 gives an empty list no type, and leaves an empty string without one.
        tcl9::Tcl_Size length = 0;
        if (tcl9::Tcl_ListObjLength(nullptr, value, &length) == TCL_OK && length == 0 &&
            host::text(value).empty()) {
            host::dropInternalRep(value);
        }
    } else if (type == host::state.booleanType) {
        value->typePtr = &booleanWordType;
    } else if (impl32::hasOurInternalRep(value)) {
        tcl9::Tcl_ConvertToType(nullptr, value, host::state.stringType);
    } else if (type->version > versionWithoutLists && type->listProcs[indexProc] != nullptr) {
        tcl9::Tcl_ConvertToType(nullptr, value, host::state.listType);
    }
}

const Tcl_ObjType* Tcl_GetObjType(const char* name) {
    const std::string_view wanted = name;
    if (host::isDropIn && (wanted == "string" || wanted == "list" || wanted == "boolean")) {
        sortsByType->store(true);
    }
    const Vector<NamedType> types = ownTypes();
    const auto found = std::ranges::find(types, name, &NamedType::name);
    return found != types.end() ? found->type : shadows::realOf(common::Tcl_GetObjType(name));
}

int Tcl_AppendAllObjTypes(Tcl_Interp* interp, Tcl_Obj* list) {
    if (common::Tcl_AppendAllObjTypes(interp, list) != TCL_OK) {
        return TCL_ERROR;
    }
    for (const NamedType& own : ownTypes()) {
        if (common::Tcl_GetObjType(own.name.data()) == nullptr) {
            host::Tcl_ListObjAppendElement(nullptr, list, host::newString(own.name));
        }
    }
    return TCL_OK;
}

int Tcl_ConvertToType(Tcl_Interp* interp, Tcl_Obj* value, const Tcl_ObjType* type) {
    // Tcl 9 has no setFromAnyProc for byte arrays, and would parse integers and doubles by its own
    // rules, so these three conversions are done here.
    if (type == host::state.byteArrayType) {
        Tcl_GetByteArrayFromObj(value, nullptr);
        return TCL_OK;
    }
    if (type == host::state.intType) {
        return convertToInteger(interp, value);
    }
    if (type == host::state.doubleType) {
        double ignored = 0;
        return Tcl_GetDoubleFromObj(interp, value, &ignored);
    }
    const bool hasType = shadows::realOf(value->typePtr) == shadows::realOf(type);
    return hasType ? TCL_OK : tcl9::Tcl_ConvertToType(interp, value, type);
}

} // namespace tclshim::bridge
