#include "loader/imports.hpp"

#include "analysis/tcl/symbols.hpp"
#include "host/lifetime.hpp"
#include "stubs/tables.hpp"

#include <algorithm>
#include <string>

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

/// A "stand-in" is a library of tclshim's that has the soname of a Tcl 8 library. Once it is open,
/// the dynamic linker counts that library as loaded. The main one, with this soname, exports 8.6's
/// functions. The others only take up the names of older libraries.
constexpr std::string_view mainSoname = "libtcl8.6.so";

const std::filesystem::path packageFolder =
    std::filesystem::absolute(MappedImage::fileAt(&mainSoname).value_or("libtclshim.so"))
        .parent_path();

MappedImage openStandIn(std::string_view soname, int scope) {
    // libtcl8.5.so.0 is stand-in-8.5.0.so.
    std::string version(soname.substr(std::strlen("libtcl")));
    version.erase(std::min(version.find(".so"), version.size()), std::strlen(".so"));
    const std::filesystem::path file = packageFolder / ("stand-in-" + version + ".so");
    if (std::error_code ignored; !std::filesystem::exists(file, ignored)) {
        throw std::runtime_error("it needs " + std::string(soname) +
                                 ", which must not run inside Tcl 9, and there is no " +
                                 file.string() + " to take its place");
    }
    return {file, RTLD_NOW | RTLD_NODELETE | scope};
}

/// Whether the main stand-in's functions lead to the tables of the host that is now running.
host::PerLife<bool> isStandInFilled;

/// The caller holds the lock of `prepare`.
const MappedImage& mainStandIn() {
    // It stays open for as long as the process lasts, as do the binaries that are linked to it. Its
    // symbols are global, for binaries that name no Tcl library. They add only names that Tcl 9
    // lacks.
    static const MappedImage& standIn = *new MappedImage(openStandIn(mainSoname, RTLD_GLOBAL));
    if (!std::exchange(*isStandInFilled, true)) {
        auto* slots = static_cast<abi::Function*>(standIn.symbol("tclshimStandInSlots"));
        for (const abi::Table table : abi::allTables) {
            slots = std::copy_n(stubs::tableOf(table)->slots(), abi::sizeOf(table), slots);
        }
    }
    return standIn;
}

/// What a Tcl 8.6 process would have bound a symbol to, or 0 to leave it as it is.
std::uintptr_t bindingFor(const SymbolUse& use) {
    if (!std::string_view(use.name).starts_with("Tcl")) {
        return 0;
    }
    if (const abi::Slot* slot = abi::findExport86(use.name)) {
        return reinterpret_cast<std::uintptr_t>(stubs::tableOf(slot->table)->slots()[slot->number]);
    }
    if (!host::isTcl9()) {
        return 0;
    }
    // A function of the library's own may have a name that Tcl 9 has since taken.
    return use.definition != 0 ? use.definition
                               : reinterpret_cast<std::uintptr_t>(mainStandIn().symbol(use.name));
}

} // namespace

void provideImports(const analysis::Analysis& analysis) {
    if (!analysis.imports.empty()) {
        mainStandIn();
    }
    for (const std::string& library : analysis.needed) {
        if (analysis::abiOfLibrary(library) == analysis::Abi::tcl8) {
            mainStandIn();
            if (library != mainSoname) {
                openStandIn(library, RTLD_LOCAL);
            }
        }
    }
    std::ranges::for_each(analysis.helpers, provideImports);
}

void rebindImports(const MappedImage& image) {
    for (const SymbolUse& use : image.symbolUses()) {
        if (const std::uintptr_t address = bindingFor(use)) {
            image.write(use.site, address + use.addend);
        }
    }
}

} // namespace tclshim::loader
