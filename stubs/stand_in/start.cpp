// Brings libtclshim.so into a program that has linked to the stand-in. This happens at the first
// call of one of Tcl's functions, so a program that makes none pays nothing. It uses only the C
// library, because the program may have a C++ library of its own.

#include "stubs/stand_in/interface.hpp"

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

extern "C" [[gnu::visibility("hidden")]] tclshim::abi::Function slots[];

namespace tclshim::stubs {
namespace {

EnterDropIn* enter;
const char* ownPath;

[[noreturn]] void giveUp(const char* cause) {
    std::fprintf(stderr, "tclshim: the drop-in libtcl8.6.so cannot find libtclshim.so: %s\n",
                 cause);
    std::fflush(nullptr);
    _exit(dropInFailure);
}

/// libtclshim.so is in the folder above the drop-in's own, which may be reached by a symbolic link.
void openShim() {
    constexpr char shim[] = "/../libtclshim.so";
    Dl_info self{};
    char path[PATH_MAX + sizeof shim];
    if (dladdr(&ownPath, &self) == 0 || realpath(self.dli_fname, path) == nullptr) {
        giveUp("its own file is gone");
    }
    ownPath = self.dli_fname;
    std::memcpy(std::strrchr(path, '/'), shim, sizeof shim);
    void* handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void* function = handle != nullptr ? dlsym(handle, "Tclshim_EnterDropIn") : nullptr;
    if (function == nullptr) {
        giveUp(dlerror());
    }
    enter = reinterpret_cast<EnterDropIn*>(function);
}

} // namespace

extern "C" [[gnu::used]] abi::Function tclshimResolveEntry(const abi::Function* slot) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    const int callersErrno = errno;
    pthread_once(&once, openShim);
    const abi::Function function = enter(slot - slots, ownPath);
    errno = callersErrno;
    return function;
}

} // namespace tclshim::stubs
