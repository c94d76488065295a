#include "loader/patch.hpp"

#include "loader/imports.hpp"
#include "loader/obj_types/adapt.hpp"

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

/// The helpers come first, because the library may refer to Tcl_ObjTypes that they export.
void listWithHelpers(const analysis::Analysis& analysis, std::vector<Library>& libraries) {
    for (const analysis::Analysis& helper : analysis.helpers) {
        listWithHelpers(helper, libraries);
    }
    libraries.push_back({analysis, MappedImage(analysis.path, RTLD_LAZY | RTLD_NOLOAD)});
}

} // namespace

void patchBinary(const analysis::Analysis& analysis) {
    std::vector<Library> libraries;
    listWithHelpers(analysis, libraries);
    adaptTypes(libraries);
    for (const Library& library : libraries) {
        rebindImports(library.image);
    }
}

} // namespace tclshim::loader
