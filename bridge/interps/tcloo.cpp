// Creating TclOO objects and methods from an old extension.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/interps/legacy_result.hpp"
#include "bridge/interps/lent_table.hpp"
#include "bridge/text.hpp"
#include "bridge/values/builtin_types.hpp"
#include "host/lifetime.hpp"

#include <algorithm>
#include <mutex>

namespace tclshim::bridge {
namespace {

constexpr int methodTypeVersion = 1;

/// What Tcl 9 gets in place of an extension's Tcl_MethodType, so that each call of the method is
/// wrapped as that of a command is. Tcl 9 also panics at a version that 8.6 never looked at.
struct MethodType {
    Tcl_MethodType forHost;
    const Tcl_MethodType* original;
};

/// The type of a method, which is the first field of TclOO's private struct. It is null in a record
/// that only says whether a name is exported.
const Tcl_MethodType*& typeOf(Tcl_Method method) {
    return *reinterpret_cast<const Tcl_MethodType**>(method);
}

const Tcl_MethodType* originalOf(const Tcl_MethodType* type) {
    return reinterpret_cast<const MethodType*>(type)->original;
}

int callMethod(void* data, Tcl_Interp* interp, Tcl_ObjectContext context, int objc,
               Tcl_Obj* const* objv) {
    const Tcl_MethodType* type = originalOf(typeOf(tcl9::Tcl_ObjectContextMethod(context)));
    const lent_table::Scope plugIns(interp);
    legacy_result::forget(interp);
    std::for_each_n(objv, objc, asIn86);
    const int code = type->callProc(data, interp, context, objc, objv);
    legacy_result::settle(interp);
    return code;
}

struct MethodTypes {
    std::mutex mutex;
    MultiMap<const Tcl_MethodType*, MethodType> byOriginal;
};

/// Methods are still deleted after Tcl's exit handlers have run, so their types are never freed.
host::PerProcess<MethodTypes> methodTypes;

const Tcl_MethodType* methodTypeForHost(const Tcl_MethodType* type) {
    const std::scoped_lock lock(methodTypes->mutex);
    // An extension may have freed a type, and made another at the same address.
    for (auto [entry, end] = methodTypes->byOriginal.equal_range(type); entry != end; ++entry) {
        const Tcl_MethodType& made = entry->second.forHost;
        if (made.name == type->name && made.deleteProc == type->deleteProc &&
            made.cloneProc == type->cloneProc) {
            return &made;
        }
    }
    const MethodType made{
        {methodTypeVersion, type->name, callMethod, type->deleteProc, type->cloneProc}, type};
    return &methodTypes->byOriginal.emplace(type, made)->second.forHost;
}

/// Makes a method with one of Tcl 9's two functions for that, neither of which takes a null type.
template <typename Make, typename Owner>
Tcl_Method makeMethod(Make make, Tcl_Interp* interp, Owner owner, Tcl_Obj* name, int flags,
                      const Tcl_MethodType* type, void* data) {
    static constexpr Tcl_MethodType placeholder{methodTypeVersion, "", nullptr, nullptr, nullptr};
    constexpr int flagsOf86 = 0x3; // Tcl 9 has given a meaning to a bit that 8.6 ignores.
    const Tcl_MethodType* given = type != nullptr ? methodTypeForHost(type) : &placeholder;
    Tcl_Method method = make(interp, owner, name, flags & flagsOf86, given, data);
    if (typeOf(method) != given) {
        host::panic("the methods of this Tcl's TclOO have an unknown layout");
    }
    if (type == nullptr) {
        typeOf(method) = nullptr;
    }
    return method;
}

} // namespace

Tcl_Method Tcl_NewMethod(Tcl_Interp* interp, Tcl_Class owner, Tcl_Obj* name, int isPublic,
                         const Tcl_MethodType* type, void* data) {
    return makeMethod(tcl9::Tcl_NewMethod, interp, owner, name, isPublic, type, data);
}

Tcl_Method Tcl_NewInstanceMethod(Tcl_Interp* interp, Tcl_Object owner, Tcl_Obj* name, int isPublic,
                                 const Tcl_MethodType* type, void* data) {
    return makeMethod(tcl9::Tcl_NewInstanceMethod, interp, owner, name, isPublic, type, data);
}

int Tcl_MethodIsType(Tcl_Method method, const Tcl_MethodType* type, void** data) {
    const Tcl_MethodType* actual = typeOf(method);
    if (actual == nullptr) {
        if (type == nullptr && data != nullptr) {
            *data = nullptr;
        }
        return type == nullptr;
    }
    const bool isSame =
        actual == type || (actual->callProc == callMethod && originalOf(actual) == type);
    return isSame && tcl9::Tcl_MethodIsType(method, actual, data);
}

Tcl_Object Tcl_NewObjectInstance(Tcl_Interp* interp, Tcl_Class type, const char* name,
                                 const char* scope, int objc, Tcl_Obj* const* objv, int skipped) {
    // Any negative count means "no constructor" to 8.6, and only -1 to Tcl 9.
    return tcl9::Tcl_NewObjectInstance(interp, type, Joined(name), Joined(scope),
                                       std::max(objc, -1), objv, skipped);
}

} // namespace tclshim::bridge
