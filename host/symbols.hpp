// The functions that the host's library, or the program that holds the host, exports by name.
#pragma once

#include "abi/table.hpp"

#include <dlfcn.h>

namespace tclshim::host {

class HostSymbols {
public:
    // Names are looked up through the host's own handle. The global scope may also hold the
    // stand-in, the library that takes libtcl8.6.so's place, which exports many of the same names.
    explicit HostSymbols(const abi::TableHeader* hostTable) {
        if (Dl_info library{}; dladdr(hostTable, &library) != 0) {
            handle_ = dlopen(library.dli_fname, RTLD_NOW | RTLD_NOLOAD);
        }
    }
    HostSymbols(const HostSymbols&) = delete;
    HostSymbols& operator=(const HostSymbols&) = delete;
    ~HostSymbols() {
        if (handle_ != nullptr) {
            dlclose(handle_);
        }
    }

    /// Null if there is none.
    void* find(const char* name) const {
        return dlsym(handle_ != nullptr ? handle_ : RTLD_DEFAULT, name);
    }

private:
    void* handle_ = nullptr;
};

} // namespace tclshim::host
