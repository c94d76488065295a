#include "loader/linking/dl_functions.hpp"

#include "bridge/interps/lent_table.hpp"
#include "dialect/quirks.hpp"
#include "host/log.hpp"
#include "loader/linking/imports.hpp"
#include "loader/linking/plug_ins.hpp"
#include "loader/locate.hpp"
#include "loader/patch.hpp"

#include <cstdlib>

#include <dlfcn.h>
#include <pthread.h>

// The real functions tell by their return address which library calls them. That decides the search
// path, $ORIGIN and the meaning of RTLD_NEXT. So each entry point below asks a C++ function, whose
// fourth argument is that address, and then either returns its answer or jumps to the real function
// with the caller's own arguments and return address.
#if defined(__x86_64__)
#define TCLSHIM_DL_ENTRY(name)                                                                     \
    extern "C" [[gnu::visibility("hidden")]] void name##Entry();                                   \
    asm(".pushsection .text." #name "Entry, \"ax\", @progbits\n"                                   \
        ".globl " #name "Entry; .hidden " #name "Entry; .type " #name "Entry, @function\n" #name   \
        "Entry: .cfi_startproc; endbr64\n"                                                         \
        "mov (%rsp), %rcx\n"                                                                       \
        "sub $24, %rsp; .cfi_adjust_cfa_offset 24\n"                                               \
        "mov %rdi, (%rsp); mov %rsi, 8(%rsp); mov %rdx, 16(%rsp)\n"                                \
        "call " #name "\n"                                                                         \
        "mov %rdx, %r11\n"                                                                         \
        "mov (%rsp), %rdi; mov 8(%rsp), %rsi; mov 16(%rsp), %rdx\n"                                \
        "add $24, %rsp; .cfi_adjust_cfa_offset -24\n"                                              \
        "test %r11, %r11; jz 1f; jmp *%r11\n"                                                      \
        "1: ret; .cfi_endproc; .popsection");
#else
// Only x86-64 binaries can be analysed, so nothing is adapted on another processor.
#define TCLSHIM_DL_ENTRY(name) void (*const name##Entry)() = std::abort;
#endif

TCLSHIM_DL_ENTRY(tclshimDlopen)
TCLSHIM_DL_ENTRY(tclshimDlmopen)
TCLSHIM_DL_ENTRY(tclshimDlsym)

namespace tclshim::loader {

struct DlAnswer {
    void* result;
    void* realFunction; ///< If this is not null, it is to give the result.
};

namespace {

/// A message of tclshim's that the thread's next dlerror is to return.
class DlError {
public:
    static DlAnswer fail(const std::string& message) {
        dlerror();
        std::free(pthread_getspecific(key()));
        pthread_setspecific(key(), strdup(message.c_str()));
        isPending_ = true;
        return {};
    }

    static DlAnswer succeed(void* result) {
        dlerror();
        isPending_ = false;
        return {result, nullptr};
    }

    static DlAnswer passTo(auto* function) {
        isPending_ = false;
        return {nullptr, reinterpret_cast<void*>(function)};
    }

    static char* take() {
        char* newer = dlerror();
        return std::exchange(isPending_, false) && newer == nullptr
                   ? static_cast<char*>(pthread_getspecific(key()))
                   : newer;
    }

private:
    // The thread need not be one of Tcl's, so PerThread cannot own the text.
    static pthread_key_t key() {
        static const pthread_key_t made = [] {
            pthread_key_t fresh{};
            pthread_key_create(&fresh, std::free);
            return fresh;
        }();
        return made;
    }

    static inline thread_local bool isPending_ = false;
};

int closeForOldCode(void* handle) {
    const int result = dlclose(handle);
    forgetUnloaded();
    return result;
}

void* replacementFor(std::string_view name) {
    const std::pair<std::string_view, void*> rows[] = {
        {"dlopen", reinterpret_cast<void*>(tclshimDlopenEntry)},
        {"dlmopen", reinterpret_cast<void*>(tclshimDlmopenEntry)},
        {"dlsym", reinterpret_cast<void*>(tclshimDlsymEntry)},
        {"dlclose", reinterpret_cast<void*>(closeForOldCode)},
        {"dlerror", reinterpret_cast<void*>(DlError::take)}};
    for (const auto& [real, replacement] : rows) {
        if (name == real) {
            return replacement;
        }
    }
    return nullptr;
}

/// A new handle for what old code opens, or null if the real dlopen is to open it.
void* openForOldCode(const char* name, int flags, const void* caller) {
    std::filesystem::path file = name;
    if (!isTcl8Library(file.filename())) {
        file = findAsCaller(name, caller);
    }
    if (host::isTcl9() && isTcl8Library(file)) {
        return dlopen(standInForTcl8().path(), RTLD_NOW | RTLD_NOLOAD);
    }
    if (file.empty() || (flags & RTLD_NOLOAD) != 0) {
        return nullptr;
    }
    const std::optional<MappedImage> plugIn = preparePlugIn(
        file, flags, dialect::isTrusted(bridge::lent_table::anyInterp(), file.string()));
    if (!plugIn) {
        return nullptr;
    }
    // This second search leaves the library known by the caller's name for it, as dlopen would.
    findAsCaller(name, caller);
    return dlopen(plugIn->path(), RTLD_LAZY | RTLD_NOLOAD);
}

DlAnswer answerOpen(const char* name, int flags, const void* caller, auto* real) {
    if (name == nullptr || *name == '\0' || (flags & (RTLD_LAZY | RTLD_NOW)) == 0) {
        return DlError::passTo(real);
    }
    try {
        void* handle = openForOldCode(name, flags, caller);
        return handle != nullptr ? DlError::succeed(handle) : DlError::passTo(real);
    } catch (const std::exception&) {
        const std::string message = describeFailure(name);
        host::log(message.substr(std::strlen("tclshim: ")));
        return DlError::fail(message);
    }
}

/// Whether a search of this handle would reach Tcl 8.6 in a process of that Tcl. One that reaches
/// the stand-in needs no help.
bool leadsToHost(void* handle) {
    // Old code may find Tcl's library by asking dladdr about one of its functions.
    return handle == RTLD_DEFAULT || isInHost(dlsym(handle, "Tcl_CreateInterp")) ||
           dlsym(handle, "Tclshim_Init") != nullptr;
}

/// The definition in the library at `caller` or in one that it needs, which Tcl 9's has hidden.
void* findNearby(const char* name, const void* caller) {
    try {
        void* found = MappedImage(MappedImage::fileAt(caller).value_or(""), RTLD_LAZY | RTLD_NOLOAD)
                          .symbol(name);
        return isInHost(found) ? nullptr : found;
    } catch (const std::runtime_error&) {
        return nullptr;
    }
}

DlAnswer findInTcl(void* handle, const char* name, const void* caller) {
    void* found = handle == RTLD_DEFAULT ? host::HostSymbols(host::state.table).find(name)
                                         : dlsym(handle, name);
    if (handle != RTLD_DEFAULT && found != nullptr && !isInHost(found)) {
        return DlError::passTo(dlsym);
    }
    void* answer = functionOf86(name);
    if (answer == nullptr && isOnlyIn9(name, found)) {
        answer = handle == RTLD_DEFAULT ? findNearby(name, caller) : nullptr;
        if (answer == nullptr) {
            return DlError::fail(MappedImage::fileAt(caller).value_or("").string() +
                                 ": undefined symbol: " + name);
        }
    }
    return answer != nullptr ? DlError::succeed(answer) : DlError::passTo(dlsym);
}

} // namespace

extern "C" [[gnu::used]] DlAnswer tclshimDlopen(const char* name, int flags, void*,
                                                const void* caller) {
    return answerOpen(name, flags, caller, dlopen);
}

extern "C" [[gnu::used]] DlAnswer tclshimDlmopen(Lmid_t space, const char* name, int flags,
                                                 const void* caller) {
    return space == LM_ID_BASE ? answerOpen(name, flags, caller, dlmopen)
                               : DlError::passTo(dlmopen);
}

// RTLD_NEXT searches only the caller's own libraries, and finds the stand-in if that is among them.
extern "C" [[gnu::used]] DlAnswer tclshimDlsym(void* handle, const char* name, void*,
                                               const void* caller) {
    try {
        expectStartOf(handle);
        if (void* replacement = handle == RTLD_DEFAULT ? replacementFor(name) : nullptr) {
            return DlError::succeed(replacement);
        }
        const bool asksForTcl =
            handle != RTLD_NEXT && std::string_view(name).starts_with("Tcl") && leadsToHost(handle);
        return asksForTcl ? findInTcl(handle, name, caller) : DlError::passTo(dlsym);
    } catch (const std::exception& error) {
        return DlError::fail(std::string("tclshim: ") + error.what());
    }
}

void rebindDlFunctions(const MappedImage& image) {
    for (const SymbolUse& use : image.symbolUses()) {
        if (void* replacement = use.definition == 0 ? replacementFor(use.name) : nullptr) {
            image.write(use.site, reinterpret_cast<std::uintptr_t>(replacement) + use.addend);
        }
    }
}

} // namespace tclshim::loader
