#include "loader/prepare.hpp"

#include "analysis/tcl/symbols.hpp"
#include "host/host.hpp"
#include "loader/analysis_cache.hpp"
#include "loader/identify.hpp"
#include "loader/linking/stand_ins.hpp"
#include "loader/obj_types/move_types.hpp"
#include "loader/patch.hpp"
#include "loader/tk.hpp"

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

using analysis::Analysis;

void refuseIfItMustNotRun(const Analysis& analysis) {
    if (analysis.abi != analysis::Abi::none) {
        refuseIfItFails(analysis);
    }
    if (host::isTcl9() && clashesWithTk9(analysis)) {
        throw Refusal("it links to Tk 8, and this process already has Tk 9");
    }
}

/// A binary may name Tcl 8's library in an unusual way, as by its full path.
std::vector<MappedImage> openOwnStandIns(const Analysis& analysis) {
    std::vector<MappedImage> standIns;
    for (const std::string& name : analysis.needed) {
        if (host::isTcl9() && analysis::abiOfLibrary(name) == analysis::Abi::tcl8 &&
            name != StandIns::mainSoname) {
            standIns.push_back(StandIns::openFor(name));
        }
    }
    return standIns;
}

} // namespace

Prepared prepare(const std::filesystem::path& file, int dlopenFlags, bool isTrusted) {
    // The binary is judged by itself first, so that its own faults are named even if it cannot be
    // linked. Its helpers are known only once the dynamic linker has mapped them.
    const analysis::Library binary(file);
    const std::shared_ptr<const Analysis> alone = analysisOf({&binary, 1});
    if (!isTrusted) {
        refuseIfItMustNotRun(*alone);
    }
    const std::shared_ptr<StandIns> standIns = StandIns::open();
    const std::vector<MappedImage> ownStandIns = openOwnStandIns(*alone);
    const host::HostSymbols hostSymbols(host::state.table);

    std::shared_ptr<const Analysis> analysis;
    const MappedImage image = openStaged(file, dlopenFlags, [&](const Mapping& mapping) {
        if (host::isTcl9() && !mapping.realTcl8.empty()) {
            throw Refusal("it needs " + mapping.realTcl8 +
                          ", which must not run inside Tcl 9. Link to it by the name " +
                          StandIns::mainSoname);
        }
        const auto lock = lockPatching();
        const MappedFiles mapped(mapping);
        analysis = analysisOf(mapped.files);
        if (!isTrusted && analysis != alone) {
            refuseIfItMustNotRun(*analysis);
        }
        patchBinary(*analysis, mapped, mapping.scope, hostSymbols);
        noteIfTk8(*analysis);
        if (standIns != nullptr) {
            standIns->refresh();
            standIns->keep();
        }
    });
    return {image, analysis};
}

void prepareRebuilt(const void* addressInBinary) {
    const std::filesystem::path file = MappedImage::fileAt(addressInBinary).value_or("");
    std::shared_ptr<const Analysis> analysis;
    std::optional<MappedImage> image;
    try {
        withLibrariesOf(file, [&](auto libraries) { analysis = analysisOf(libraries); });
        image.emplace(file, RTLD_LAZY | RTLD_NOLOAD);
    } catch (const std::runtime_error&) {
        // The code is part of the program, or of a deleted copy from a virtual file system, and
        // cannot be analysed. tclshim's header has made its Tcl_ObjTypes safe, so it can do without
        // the rest.
        return;
    }
    refuseIfItFails(*analysis);
    const auto lock = lockPatching();
    for (const analysis::ObjType& type : analysis->objTypes) {
        adaptTypeInPlace(*image, type);
    }
}

} // namespace tclshim::loader
