// The encodings that extensions define on Tcl 9, and the one of 8.6's that Tcl 9 dropped.
#pragma once

#include "bridge/encodings/engine.hpp"

namespace tclshim::bridge {

struct Definition {
    Converter toUtf;
    Converter fromUtf;
    abi::Unit unit; ///< What the two were built for. None for "identity", which reads no text.

    Encoder encoder() const {
        return {fromUtf, unit == abi::Unit::utf32 ? PairForm::whole : PairForm::surrogates, false};
    }
};

/// Null for one of the host's own. It lasts as long as the encoding.
const Definition* definitionOf(Tcl_Encoding encoding);

/// Creates 8.6's "identity". The caller owns a reference.
Tcl_Encoding createIdentity();

} // namespace tclshim::bridge
