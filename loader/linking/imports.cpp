#include "loader/linking/imports.hpp"

#include "analysis/tcl/catalogue.hpp"
#include "analysis/tcl/symbols.hpp"
#include "host/host.hpp"
#include "loader/linking/outside_tables.hpp"
#include "stubs/tables.hpp"

#include <algorithm>

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

link_map* ownerOf(const void* address) {
    Dl_info ignored;
    link_map* owner = nullptr;
    dladdr1(address, &ignored, reinterpret_cast<void**>(&owner), RTLD_DL_LINKMAP);
    return owner;
}

/// The libraries that put names in the global scope of a Tcl 9 process, and not in that of 8.6: the
/// host, and the system's libtommath if the host is linked to that.
std::vector<MappedImage> librariesOfTcl9() {
    std::vector<MappedImage> images = MappedImage::all();
    std::erase_if(images, [](const MappedImage& image) {
        return !host::isTcl9() ||
               (!image.contains(reinterpret_cast<std::uintptr_t>(host::state.table)) &&
                !image.soname().starts_with("libtommath.so"));
    });
    return images;
}

/// What a Tcl 8.6 process would have bound a symbol to, if Tcl 9 has it at `inTcl9` and no table
/// has it. Nothing means that it is to stay as it is.
std::optional<void*> bindingWithoutTcl9(const SymbolUse& use, const void* inTcl9, void* scope) {
    const bool isNewIn9 = isOnlyIn9(use.name, inTcl9);
    if (isInHost(inTcl9) && !isNewIn9 && !analysis::isTclSymbol(use.name)) {
        return std::nullopt;
    }
    // The binary or one of its libraries may define a name that Tcl 9 has since taken.
    if (void* nearby = dlsym(scope, use.name); nearby != nullptr && nearby != inTcl9) {
        return nearby;
    }
    return use.isWeak && isNewIn9 ? std::optional<void*>(nullptr) : std::nullopt;
}

} // namespace

void* functionOf86(std::string_view name) {
    if (!name.starts_with("Tcl")) {
        return nullptr;
    }
    if (const abi::Slot* slot = abi::findExport86(name)) {
        return reinterpret_cast<void*>(stubs::tableOf(slot->table)->slots()[slot->number]);
    }
    return host::isTcl9() ? reinterpret_cast<void*>(functionOutsideTables(name)) : nullptr;
}

bool isInHost(const void* address) {
    return address != nullptr && ownerOf(address) == ownerOf(host::state.table);
}

bool isOnlyIn9(std::string_view name, const void* found) {
    if (!host::isTcl9() || !isInHost(found) || analysis::isExported(analysis::Abi::tcl8, name)) {
        return false;
    }
    // A program that has Tcl linked in has functions of its own too.
    return *ownerOf(found)->l_name != '\0' || analysis::isExported(analysis::Abi::tcl9, name);
}

void rebindImports(const MappedImage& image, void* scope, const host::HostSymbols& hostSymbols) {
    const std::vector<MappedImage> ofTcl9 = librariesOfTcl9();
    const auto isInTcl9 = [&ofTcl9](std::uintptr_t address) {
        return std::ranges::any_of(
            ofTcl9, [address](const MappedImage& library) { return library.contains(address); });
    };
    for (const SymbolUse& use : image.symbolUses()) {
        const std::uintptr_t present = MappedImage::read<std::uintptr_t>(use.site) - use.addend;
        // Until a function is bound lazily, its entry points into the library itself.
        const bool isPending = image.contains(present) && present != use.definition;
        std::optional<void*> address;
        if (void* function = functionOf86(use.name)) {
            address = function;
        } else if (isPending || isInTcl9(present)) {
            if (const void* found = hostSymbols.find(use.name);
                isInTcl9(reinterpret_cast<std::uintptr_t>(found))) {
                address = bindingWithoutTcl9(use, found, scope);
            }
        }
        if (address) {
            image.write(use.site, reinterpret_cast<std::uintptr_t>(*address) + use.addend);
        }
    }
}

} // namespace tclshim::loader
