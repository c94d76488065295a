// Stops dlopen halfway: after it has mapped and relocated a binary and all that it needs, and
// before it runs any constructor.
//
// dlopen is given a "carrier", a TinyLibrary that needs the binary. The dynamic linker relocates
// the carrier last, and so calls its hook at just that moment. Once the binary has a handle of its
// own the carrier is closed, and the process is as if the binary had been opened directly.
#pragma once

#include "loader/image.hpp"
#include "loader/linking/tiny_library.hpp"

#include <functional>

namespace tclshim::loader {

/// What the dynamic linker has mapped for one dlopen, apart from Tcl, its stand-ins and the C and
/// C++ run-time libraries.
struct Mapping {
    struct Entry {
        MappedImage image;
        bool isNew; ///< This dlopen mapped it. Otherwise it was in the process already.
    };
    /// The binary, and then the libraries that it needs, directly or not.
    std::vector<Entry> entries;
    /// The path of a real Tcl 8 library that this dlopen mapped, or an empty string.
    std::string realTcl8;
    /// A handle with which dlsym searches those libraries and the stand-in.
    void* scope = nullptr;
    std::uintptr_t carrier = 0; ///< An address in the carrier.
};

/// It runs while the dynamic linker is locked. It may call dlsym and dladdr, but not dlopen or
/// dlclose.
using Inspection = std::function<void(const Mapping&)>;

/// Does dlopen(file, flags), with the stand-ins in reach. If `inspect` throws, all that was mapped
/// is unmapped with no constructor run, and the exception goes on to the caller. An error of the
/// dynamic linker's is a std::runtime_error.
MappedImage openStaged(const std::filesystem::path& file, int flags, const Inspection& inspect);

/// Inspects the program and the libraries that it needs. It throws as openStaged does.
void inspectProgram(const Inspection& inspect);

/// Maps the library that `need` describes (see needAsCaller) only to inspect it, and unmaps it
/// again. Returns false, without calling `inspect`, if it cannot be linked.
bool tryMapping(const std::vector<TinyLibrary::Name>& need, const Inspection& inspect);

} // namespace tclshim::loader
