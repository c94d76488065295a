#include "loader/prepare.hpp"

#include "analysis/tcl/catalogue.hpp"
#include "analysis/tcl/symbols.hpp"
#include "bridge/interps/lent_table.hpp"
#include "host/host.hpp"
#include "loader/analysis_cache.hpp"
#include "loader/identify.hpp"
#include "loader/linking/stand_ins.hpp"
#include "loader/obj_types/move_types.hpp"
#include "loader/patch.hpp"
#include "loader/tk.hpp"
#include "stubs/tables.hpp"

#include <algorithm>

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

/// One of its libraries may supply a function that only Tcl 9 has.
bool mayRelyOnBackport(const Analysis& analysis) {
    return analysis.abi == analysis::Abi::tcl8 &&
           std::ranges::any_of(analysis.imports,
                               [](const std::string& name) {
                                   return !analysis::isExported(analysis::Abi::tcl8, name);
                               }) &&
           !std::ranges::all_of(analysis.needed, analysis::isRunTimeLibrary);
}

void refuseRealTcl8(const Mapping& mapping) {
    if (host::isTcl9() && !mapping.realTcl8.empty()) {
        throw Refusal("it needs " + mapping.realTcl8 +
                      ", which must not run inside Tcl 9. Link to it by the name " +
                      StandIns::mainSoname);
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

/// See bridge/interps/lent_table.hpp.
bool mayStartLate(const Analysis& analysis, Opener opener) {
    const auto isLate = [opener](const Analysis& helper) {
        return helper.hasStubs && helper.abi == analysis::Abi::tcl8 &&
               (opener == Opener::oldCode || helper.initFunctions.empty());
    };
    return host::isTcl9() && ((opener == Opener::oldCode && isLate(analysis)) ||
                              std::ranges::any_of(analysis.helpers, isLate));
}

} // namespace

Prepared prepare(const std::filesystem::path& file, int dlopenFlags, bool isTrusted,
                 Opener opener) {
    // The binary is judged by itself first, so that its own faults are named even if it cannot be
    // linked. Its helpers are known only once the dynamic linker has mapped them.
    const analysis::Library binary(file);
    const std::shared_ptr<const Analysis> alone = analysisOf({&binary, 1});
    const bool isJudgedAlone = !isTrusted && !mayRelyOnBackport(*alone);
    if (isJudgedAlone) {
        refuseIfItMustNotRun(*alone);
    }
    const std::shared_ptr<StandIns> standIns = StandIns::open();
    const std::vector<MappedImage> ownStandIns = openOwnStandIns(*alone);
    const host::HostSymbols hostSymbols(host::state.table);

    std::shared_ptr<const Analysis> analysis;
    const MappedImage image = openStaged(file, dlopenFlags, [&](const Mapping& mapping) {
        refuseRealTcl8(mapping);
        const auto lock = lockPatching();
        MappedFiles::forgetUnmapped();
        const MappedFiles mapped(mapping);
        analysis = analysisOf(mapped.files);
        if (!isTrusted && !(isJudgedAlone && analysis == alone)) {
            refuseIfItMustNotRun(*analysis);
        }
        patchBinary(*analysis, mapped, mapping, hostSymbols);
        noteIfTk8(*analysis);
        if (standIns != nullptr) {
            standIns->refresh();
            standIns->keep();
        }
        if (mayStartLate(*analysis, opener)) {
            *bridge::lent_table::table = stubs::tableOf(abi::Table::core);
            if (opener == Opener::oldCode) { // Even a constructor may start it.
                bridge::lent_table::lendToAll();
            }
        }
    });
    return {image, analysis, mayStartLate(*analysis, opener)};
}

MappedImage prepareWithoutTcl(const std::filesystem::path& file, int dlopenFlags) {
    const host::HostSymbols hostSymbols(host::state.table);
    return openStaged(file, dlopenFlags, [&](const Mapping& mapping) {
        refuseRealTcl8(mapping);
        const auto lock = lockPatching();
        for (const Mapping::Entry& entry : mapping.entries) {
            if (entry.isNew) {
                rebind(entry.image, mapping, hostSymbols);
            }
        }
    });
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
