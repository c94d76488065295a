// String values, made from text in 8.6's spelling.
#pragma once

#include "bridge/containers.hpp"

namespace tclshim::bridge {

/// Appends text, and joins its halves: with each other, and with one that the value ends in.
void appendText(Tcl_Obj* value, std::string_view text);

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
