// Making Tcl_Objs from an extension's text, and appending such text to them.
#pragma once

#include "bridge/containers.hpp"

namespace tclshim::bridge {

/// Appends a UTF-16 caller's text. On Tcl 9 it joins surrogate pairs, including a pair whose high
/// surrogate is already at the end of `value`.
void appendText(Tcl_Obj* value, std::string_view text);

/// Appends a UTF-32 caller's text, in which a character above U+FFFF may be 4 bytes on either host.
void appendUtf32Text(Tcl_Obj* value, std::string_view text);

/// Either appendText or appendUtf32Text, for code that serves both kinds of caller.
using AppendText = void (*)(Tcl_Obj*, std::string_view);

/// Does the work of Tcl_AppendObjToObj. It calls `append` where the host's own function would leave
/// a surrogate pair unjoined, or discard one of tclshim's internal representations.
void appendValue(Tcl_Obj* value, Tcl_Obj* added, AppendText append);

/// An extension's argc and argv as an array of Tcl_Objs, which this object owns.
class Words {
public:
    Words(int argc, const char* const* argv);

    std::span<Tcl_Obj* const> values() const { return values_; }

private:
    Vector<Tcl_Obj*> values_;
    host::Ref owner_;
};

} // namespace tclshim::bridge
