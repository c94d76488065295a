#include "stubs/loader/tk.hpp"

#include "stubs/binary/symbols.hpp"
#include "stubs/loader/image.hpp"

#include <algorithm>

#include <dlfcn.h>

namespace tclshim::stubs {
namespace {

bool namesTk(const binary::Analysis& analysis) {
    const bool isTk = std::ranges::count(analysis.initFunctions, "Tk_Init") != 0;
    return isTk || analysis.namesTk || std::ranges::any_of(analysis.helpers, namesTk);
}

bool hasTk9Library() {
    const auto isTk9 = [](dl_phdr_info* library, std::size_t, void*) {
        return binary::isTkLibraryForTcl9(library->dlpi_name) ? 1 : 0;
    };
    return dl_iterate_phdr(isTk9, nullptr) != 0;
}

/// As in a wish that is linked statically.
bool hasGlobalTk9() {
    const auto file = Image::fileAt(dlsym(RTLD_DEFAULT, "Tk_Init"));
    try {
        return file && binary::identify(*file) != binary::Abi::tcl8;
    } catch (const binary::Unreadable&) {
        return true; // It is the program, and that runs Tcl 9.
    }
}

} // namespace

bool clashesWithTk9(const binary::Analysis& analysis) {
    return namesTk(analysis) && (hasTk9Library() || hasGlobalTk9());
}

} // namespace tclshim::stubs
