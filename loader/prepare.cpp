#include "loader/prepare.hpp"

#include "host/host.hpp"
#include "loader/analysis_cache.hpp"
#include "loader/imports.hpp"
#include "loader/obj_types/move_types.hpp"
#include "loader/patch.hpp"
#include "loader/tk.hpp"

#include <mutex>

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

using analysis::Analysis;

// Recursive, because dlopen runs constructors, and those may load more.
std::recursive_mutex preparing;

} // namespace

Prepared prepare(const std::filesystem::path& file, int dlopenFlags, bool isTrusted) {
    const std::scoped_lock lock(preparing);
    const std::shared_ptr<const Analysis> analysis = analysisOf(file);
    if (analysis->abi != analysis::Abi::none && !isTrusted) {
        refuseIfItFails(*analysis);
    }
    if (host::isTcl9()) {
        if (!isTrusted && clashesWithTk9(*analysis)) {
            throw Refusal("it links to Tk 8, and this process already has Tk 9");
        }
        provideImports(*analysis);
    }
    const MappedImage image(file, dlopenFlags);
    noteIfTk8(*analysis);
    patchBinary(*analysis);
    return {image, analysis};
}

void prepareRebuilt(const void* addressInBinary) {
    const auto file = MappedImage::fileAt(addressInBinary);
    const std::scoped_lock lock(preparing);
    std::shared_ptr<const Analysis> analysis;
    std::optional<MappedImage> image;
    try {
        analysis = analysisOf(file.value_or(""));
        image.emplace(analysis->path, RTLD_LAZY | RTLD_NOLOAD);
    } catch (const std::runtime_error&) {
        // The code is part of the program, or of a deleted copy from a virtual file system, and
        // cannot be analysed. tclshim's header has made its Tcl_ObjTypes safe, so it can do without
        // the rest.
        return;
    }
    refuseIfItFails(*analysis);
    for (const analysis::ObjType& type : analysis->objTypes) {
        adaptTypeInPlace(*image, type);
    }
}

} // namespace tclshim::loader
