#include "analysis/tcl/symbols.hpp"

#include "analysis/tcl/catalogue.hpp"

namespace tclshim::analysis {
namespace {

/// Whether the name is `stem`, digits and dots, an optional letter for the build, and ".so".
bool isVersionOf(std::string_view name, std::string_view stem) {
    name.remove_prefix(name.rfind('/') + 1);
    if (!name.starts_with(stem)) {
        return false;
    }
    const std::string_view version = name.substr(0, name.find(".so")).substr(stem.size());
    return !version.empty() && version.find_first_not_of("0123456789.gt") == std::string_view::npos;
}

} // namespace

bool isInitFunction(const Symbol& symbol) {
    return !symbol.isImport && symbol.isFunction &&
           (symbol.name.ends_with("_Init") || symbol.name.ends_with("_SafeInit"));
}

bool isTclSymbol(std::string_view name) {
    return name.starts_with("Tcl") && (isExported(Abi::tcl8, name) || isExported(Abi::tcl9, name));
}

bool isTkSymbol(std::string_view name) {
    return name.starts_with("Tk_") || name == "tkStubsPtr";
}

bool isTableVariable(std::string_view name) {
    return name == "tclStubsPtr";
}

Abi abiOfLibrary(std::string_view name) {
    // Extensions for Tcl 9 are named libtcl9NAME.so, but only Tcl 8 itself has a name like this.
    if (name.substr(name.rfind('/') + 1).starts_with("libtcl8")) {
        return Abi::tcl8;
    }
    return isVersionOf(name, "libtcl9") ? Abi::tcl9 : Abi::none;
}

bool isTkLibrary(std::string_view name) {
    return isVersionOf(name, "libtk8") || isTkLibraryForTcl9(name);
}

bool isTkLibraryForTcl9(std::string_view name) {
    return isVersionOf(name, "libtcl9tk9");
}

} // namespace tclshim::analysis
