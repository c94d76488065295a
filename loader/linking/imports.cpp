#include "loader/linking/imports.hpp"

#include "analysis/tcl/catalogue.hpp"
#include "analysis/tcl/symbols.hpp"
#include "host/host.hpp"
#include "stubs/tables.hpp"

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

link_map* ownerOf(const void* address) {
    Dl_info ignored;
    link_map* owner = nullptr;
    dladdr1(address, &ignored, reinterpret_cast<void**>(&owner), RTLD_DL_LINKMAP);
    return owner;
}

/// Tcl 9 may bring the system's libtommath into the global scope, which 8.6 does not.
bool isInTommath(const void* address) {
    const link_map* owner = address != nullptr ? ownerOf(address) : nullptr;
    return owner != nullptr &&
           std::string_view(owner->l_name).find("/libtommath.so") != std::string_view::npos;
}

/// What a Tcl 8.6 process would have bound a symbol to, or nothing to leave it as it is.
std::optional<void*> bindingFor(const SymbolUse& use, void* scope,
                                const host::HostSymbols& hostSymbols) {
    if (void* function = functionOf86(use.name)) {
        return function;
    }
    if (!host::isTcl9() || (use.definition != 0 && MappedImage::read<std::uintptr_t>(use.site) ==
                                                       use.definition + use.addend)) {
        return std::nullopt;
    }
    void* const inHost = hostSymbols.find(use.name);
    const bool isNewIn9 = isOnlyIn9(use.name, inHost);
    if (!isNewIn9 && !isInTommath(inHost) && !analysis::isTclSymbol(use.name)) {
        return std::nullopt;
    }
    // The binary or one of its libraries may define a name that Tcl 9 has since taken. The stand-in
    // has the functions of 8.6 that are in no table.
    if (void* nearby = dlsym(scope, use.name); nearby != nullptr && nearby != inHost) {
        return nearby;
    }
    return use.isWeak && isNewIn9 ? std::optional<void*>(nullptr) : std::nullopt;
}

} // namespace

void* functionOf86(std::string_view name) {
    const abi::Slot* slot = name.starts_with("Tcl") ? abi::findExport86(name) : nullptr;
    return slot != nullptr
               ? reinterpret_cast<void*>(stubs::tableOf(slot->table)->slots()[slot->number])
               : nullptr;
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
    for (const SymbolUse& use : image.symbolUses()) {
        if (const std::optional<void*> address = bindingFor(use, scope, hostSymbols)) {
            image.write(use.site, reinterpret_cast<std::uintptr_t>(*address) + use.addend);
        }
    }
}

} // namespace tclshim::loader
