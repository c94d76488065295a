// The functions that the host's library, or the program that holds the host, exports by name.
#pragma once

#include "abi/table.hpp"

#include <dlfcn.h>

namespace tclshim::host {

class HostSymbols {
public:
    // Through the host's own handle: the global scope may have tclshim's stand-in for a name.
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
