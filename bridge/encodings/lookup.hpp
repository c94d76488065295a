// Encodings, by the names that they have in 8.6.
#pragma once

#include "host/lifetime.hpp"

namespace tclshim::bridge {

/// While this exists, Tcl 9 knows the encoding with this name, even if only 8.6 has it built in.
/// The name may be null.
class HeldEncoding {
public:
    explicit HeldEncoding(const char* name);
    HeldEncoding(const HeldEncoding&) = delete;
    HeldEncoding& operator=(const HeldEncoding&) = delete;
    ~HeldEncoding();

private:
    Tcl_Encoding encoding_;
};

/// Whether old code has chosen the system encoding.
inline host::PerLife<std::atomic<bool>> hasSetSystemEncoding;

} // namespace tclshim::bridge
