// String values, made from an extension's text.
#pragma once

#include "bridge/containers.hpp"

namespace tclshim::bridge {

/// Appends text, and joins its halves: with each other, and with one that the value ends in.
void appendText(Tcl_Obj* value, std::string_view text);

/// Appends a wide caller's text, in which a character above U+FFFF may be 4 bytes on either host.
void appendUtf32Text(Tcl_Obj* value, std::string_view text);

/// One of those two.
using AppendText = void (*)(Tcl_Obj*, std::string_view);

/// Tcl_AppendObjToObj, by way of `append` where the host's own will not do.
void appendValue(Tcl_Obj* value, Tcl_Obj* added, AppendText append);

/// An extension's array of strings, as values.
class Words {
public:
    Words(int argc, const char* const* argv);

    std::span<Tcl_Obj* const> values() const { return values_; }

private:
    Vector<Tcl_Obj*> values_;
    host::Ref owner_;
};

} // namespace tclshim::bridge
