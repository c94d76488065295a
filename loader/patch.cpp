#include "loader/patch.hpp"

#include "analysis/libraries.hpp"
#include "host/host.hpp"
#include "loader/linking/dl_functions.hpp"
#include "loader/linking/imports.hpp"
#include "loader/obj_types/adapt.hpp"
#include "loader/recipes/apply.hpp"
#include "loader/refusal.hpp"

#include <algorithm>

namespace tclshim::loader {
namespace {

/// If Tcl 9 code has brought a helper in, and it may be built for Tcl 9, then patching it would
/// break that code.
void refuseIfTcl9HasIt(const analysis::Analysis& helper, const MappedFiles& mapped) {
    if (!host::isTcl9() || !mapped.entries.front().isNew || mapped.entryOf(helper.path).isNew ||
        isAdapted(mapped.entryOf(helper.path)) || helper.imports.empty()) {
        return;
    }
    const auto file = std::ranges::find(mapped.files, helper.path, &analysis::Library::path);
    if (analysis::identify({&*file, 1}, analysis::Abi::tcl9) == analysis::Abi::tcl9) {
        throw sharedHelperRefusal(helper.path, "Tcl 9 code");
    }
}

} // namespace

std::unique_lock<std::mutex> lockPatching() {
    static std::mutex mutex;
    return std::unique_lock(mutex);
}

void rebind(const MappedImage& image, const Mapping& mapping,
            const host::HostSymbols& hostSymbols) {
    rebindImports(image, mapping.scope, hostSymbols);
    rebindDlFunctions(image);
}

void forgetUnloaded() {
    const auto lock = lockPatching();
    MappedFiles::forgetUnmapped();
}

void patchBinary(const analysis::Analysis& analysis, const MappedFiles& mapped,
                 const Mapping& mapping, const host::HostSymbols& hostSymbols) {
    // The helpers come first, because the binary may refer to Tcl_ObjTypes that they export.
    std::vector<Library> libraries;
    std::vector<std::filesystem::path> builtFor9;
    for (const analysis::Analysis& helper : analysis.helpers) {
        if (helper.abi == analysis::Abi::tcl9) {
            builtFor9.push_back(helper.path);
        } else {
            refuseIfTcl9HasIt(helper, mapped);
            libraries.push_back({helper, mapped.entryOf(helper.path).image});
        }
    }
    libraries.push_back({analysis, mapped.entries.front().image});

    *hasAdaptedHelpers = *hasAdaptedHelpers || libraries.size() > 1;
    adaptTypes(libraries);
    for (const Library& library : libraries) {
        applyRecipe(library.analysis, library.image);
        if (!mapped.entryOf(library.analysis.path).isNew) {
            rebind(library.image, mapping, hostSymbols);
        }
        mapped.remember(library.analysis.path);
    }
    for (const Mapping::Entry& entry : mapping.entries) {
        if (entry.isNew && std::ranges::count(builtFor9, entry.image.path()) == 0) {
            rebind(entry.image, mapping, hostSymbols);
        }
    }
}

} // namespace tclshim::loader
