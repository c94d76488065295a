// The encodings that extensions create on Tcl 9, and "identity", which 8.6 has and Tcl 9 dropped.
#pragma once

#include "bridge/encodings/engine.hpp"

namespace tclshim::bridge {

/// The two conversion procedures of such an encoding.
struct Definition {
    Converter toUtf;
    Converter fromUtf;
    /// Whether the two procedures expect UTF-16 or UTF-32. None for "identity", which copies bytes.
    abi::Unit unit;

    Encoder encoder() const {
        return {fromUtf, unit == abi::Unit::utf32 ? PairForm::whole : PairForm::surrogates, false};
    }
};

/// The definition of an encoding, which lasts as long as that does. Null for one of the host's own.
const Definition* definitionOf(Tcl_Encoding encoding);

/// Creates 8.6's "identity". The caller owns a reference.
Tcl_Encoding createIdentity();

} // namespace tclshim::bridge
