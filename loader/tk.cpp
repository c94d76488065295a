#include "loader/tk.hpp"

#include "analysis/libraries.hpp"
#include "analysis/tcl/symbols.hpp"
#include "host/lifetime.hpp"
#include "loader/identify.hpp"
#include "loader/image.hpp"

#include <algorithm>
#include <atomic>

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

/// Tk has no unload function, and Tcl_Finalize leaves it mapped with its symbols. So once this is
/// true, it stays true for as long as the process lasts.
host::PerProcess<std::atomic<bool>> hasTk8;

bool isTk(const analysis::Analysis& analysis) {
    return std::ranges::count(analysis.initFunctions, "Tk_Init") != 0;
}

bool namesTk(const analysis::Analysis& analysis) {
    return isTk(analysis) || analysis.namesTk || std::ranges::any_of(analysis.helpers, namesTk);
}

bool takesTkTable(const analysis::Analysis& analysis) {
    return analysis.usesTkTables || std::ranges::any_of(analysis.helpers, takesTkTable);
}

bool hasTk9Library() {
    const auto isTk9 = [](dl_phdr_info* library, std::size_t, void*) {
        return analysis::isTkLibraryForTcl9(library->dlpi_name) ? 1 : 0;
    };
    return dl_iterate_phdr(isTk9, nullptr) != 0;
}

/// As in a wish that is linked statically.
bool hasGlobalTk9() {
    const auto file = MappedImage::fileAt(dlsym(RTLD_DEFAULT, "Tk_Init"));
    try {
        return file && analysis::identify(*file) != analysis::Abi::tcl8;
    } catch (const analysis::Unreadable&) {
        return true; // It is the program, and that runs Tcl 9.
    }
}

} // namespace

bool clashesWithTk9(const analysis::Analysis& analysis) {
    return namesTk(analysis) && (hasTk9Library() || hasGlobalTk9());
}

bool clashesWithTk8(const std::filesystem::path& file) {
    if (!*hasTk8) {
        return false;
    }
    analysis::Analysis analysis;
    try {
        withLibrariesOf(file, [&](auto libraries) {
            analysis = analysis::analyse(libraries, analysis::Abi::tcl9);
        });
    } catch (const analysis::Unreadable&) {
        return false; // Tcl 9 may well be able to load it.
    }
    return namesTk(analysis) || takesTkTable(analysis);
}

void noteIfTk8(const analysis::Analysis& analysis) {
    if (isTk(analysis)) {
        *hasTk8 = true;
    }
    std::ranges::for_each(analysis.helpers, noteIfTk8);
}

} // namespace tclshim::loader
