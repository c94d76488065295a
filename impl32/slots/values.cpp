// The stubs functions for UTF-32 callers that take or make a Tcl_Obj. They give the same answers as
// Tcl 9, on either host.

#include "impl32/values.hpp"
#include "impl32/adapters.hpp"

namespace tclshim::impl32 {

int TclGetCharLength(Tcl_Obj* value) {
    return host::narrow(lengthOf<char32_t>(value), "Tcl_GetCharLength");
}

int TclGetUniChar(Tcl_Obj* value, int index) {
    return unitAt<char32_t>(value, index, -1);
}

Tcl_Obj* TclGetRange(Tcl_Obj* value, int first, int last) {
    return inclusiveRangeOf<char32_t>(value, first, last);
}

int* Tclshim_GetUnicodeFromObj(Tcl_Obj* value, int* length) {
    return reinterpret_cast<int*>(exposeUnits<char32_t>(value, length));
}

int* Tclshim_GetUnicode(Tcl_Obj* value) {
    return Tclshim_GetUnicodeFromObj(value, nullptr);
}

Tcl_Obj* Tclshim_NewUnicodeObj(const int* characters, int length) {
    return newValue(counted<char32_t>(characters, length));
}

void Tclshim_SetUnicodeObj(Tcl_Obj* value, const int* characters, int length) {
    setUnits(value, counted<char32_t>(characters, length));
}

void Tclshim_AppendUnicodeToObj(Tcl_Obj* value, const int* characters, int length) {
    appendUnits(value, counted<char32_t>(characters, length));
}

// UTF-16 and UTF-32 callers share the next two functions. As in Tcl, `length` counts units if the
// Tcl_Obj is pure (see representation.hpp), and bytes otherwise.

void Tcl_SetObjLength(Tcl_Obj* value, int length) {
    const auto resize = [length](auto& units) { units.resize(length); };
    if (length >= 0 && !host::isShared(value) && withPureUnits(value, resize)) {
        return;
    }
    if (host::isTcl9()) {
        tcl9::Tcl_SetObjLength(value, length);
    } else {
        tcl86::Tcl_SetObjLength(value, length);
    }
}

int Tcl_AttemptSetObjLength(Tcl_Obj* value, int length) {
    bool isResized = false;
    const auto resize = [&](auto& units) { isResized = units.tryResize(length); };
    if (length >= 0 && !host::isShared(value) && withPureUnits(value, resize)) {
        return isResized;
    }
    return host::isTcl9() ? tcl9::Tcl_AttemptSetObjLength(value, length)
                          : tcl86::Tcl_AttemptSetObjLength(value, length);
}

} // namespace tclshim::impl32
