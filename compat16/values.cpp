// The stubs functions for UTF-16 callers that take or make a Tcl_Obj. They give the same answers as
// Tcl 8.6, on either host.

#include "impl32/values.hpp"
#include "compat16/adapters.hpp"
#include "compat16/obj_type.hpp"

namespace tclshim::compat16 {

using impl32::counted;

const Tcl_ObjType* objType() {
    return &impl32::typeOf<char16_t>;
}

int Tcl_GetCharLength(Tcl_Obj* value) {
    return host::narrow(impl32::lengthOf<char16_t>(value), "Tcl_GetCharLength");
}

int Tcl_GetUniChar(Tcl_Obj* value, int index) {
    return impl32::unitAt<char16_t>(value, index, impl32::replacementCharacter);
}

Tcl_Obj* Tcl_GetRange(Tcl_Obj* value, int first, int last) {
    return impl32::inclusiveRangeOf<char16_t>(value, first, last);
}

unsigned short* Tcl_GetUnicodeFromObj(Tcl_Obj* value, int* length) {
    return reinterpret_cast<unsigned short*>(impl32::exposeUnits<char16_t>(value, length));
}

unsigned short* Tcl_GetUnicode(Tcl_Obj* value) {
    return Tcl_GetUnicodeFromObj(value, nullptr);
}

Tcl_Obj* Tcl_NewUnicodeObj(const unsigned short* units, int length) {
    return impl32::newValue(counted<char16_t>(units, length));
}

void Tcl_SetUnicodeObj(Tcl_Obj* value, const unsigned short* units, int length) {
    impl32::setUnits(value, counted<char16_t>(units, length));
}

void Tcl_AppendUnicodeToObj(Tcl_Obj* value, const unsigned short* units, int length) {
    impl32::appendUnits(value, counted<char16_t>(units, length));
}

} // namespace tclshim::compat16
