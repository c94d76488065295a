#include "bridge/values/builtin_types.hpp"

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "impl32/obj_type.hpp"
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

/// 8.6 registers this name for the sake of older code, but gives no value the type.
constexpr host::ObjType oldBooleanType{{"boolean", nullptr, nullptr, nullptr, checkBoolean}};

struct NamedType {
    std::string_view name;
    const Tcl_ObjType* type;
};

/// The types that the host does not register, or registers with another meaning.
Vector<NamedType> ownTypes() {
    Vector<NamedType> types{{"utf32string", impl32::objType()}};
#if TCLSHIM_COMPAT16
    types.push_back({"string", compat16::objType()});
#endif
    if (host::isTcl9()) {
        types.insert(types.end(), {{"int", host::state.intType},
                                   {"bytearray", host::state.byteArrayType},
                                   {"boolean", &oldBooleanType}});
    }
    return types;
}

/// The caller will read the number from the value. Tcl 9 would take "010" for another, so such a
/// value gets the number but no type.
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

const Tcl_ObjType* Tcl_GetObjType(const char* name) {
    const Vector<NamedType> types = ownTypes();
    const auto found = std::ranges::find(types, name, &NamedType::name);
    return found != types.end() ? found->type : common::Tcl_GetObjType(name);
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
    // Tcl 9 has no setFromAnyProc for the first, and reads the others by its own rules.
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
    return tcl9::Tcl_ConvertToType(interp, value, type);
}

} // namespace tclshim::bridge
