// Wraps tclshim's Tcl_Obj string functions of one width in C++ types.
#pragma once

#include "tests/support/utf_forms.hpp"

namespace tclshim::test {

class ValueSlots {
public:
    explicit ValueSlots(Width width) : slots_(StringSlots::ofShim(width)) {}

    int length(Tcl_Obj* value) const { return slots_.call(Fn::GetCharLength, value); }
    char32_t at(Tcl_Obj* value, int index) const {
        return slots_.call(Fn::GetUniChar, value, index);
    }

    Value range(Tcl_Obj* value, int first, int last) const {
        return {hostTcl(), slots_.call<Tcl_Obj*>(Fn::GetRange, value, first, last)};
    }

    /// Calls Tcl_GetUnicodeFromObj, and returns the bytes of the array that it exposes.
    std::string_view expose(Tcl_Obj* value) const {
        int size = 0;
        const char* array = slots_.call<const char*>(Fn::GetUnicodeFromObj, value, &size);
        return {array, size * slots_.unitSize()};
    }

    std::u32string units(Tcl_Obj* value) const { return unpacked(expose(value), slots_.width()); }

    Value make(std::u32string_view units) const {
        return {hostTcl(),
                slots_.call<Tcl_Obj*>(Fn::NewUnicodeObj, packed(units, slots_.width()).data(),
                                      units.size())};
    }

    void append(Tcl_Obj* value, std::u32string_view units) const {
        slots_.call<void>(Fn::AppendUnicodeToObj, value, packed(units, slots_.width()).data(),
                          units.size());
    }

private:
    StringSlots slots_;
};

} // namespace tclshim::test
