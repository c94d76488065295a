#include "loader/linking/plug_ins.hpp"

#include "analysis/elf/image.hpp"
#include "analysis/tcl/symbols.hpp"
#include "bridge/interps/lent_table.hpp"
#include "host/lifetime.hpp"
#include "loader/identify.hpp"
#include "loader/linking/stand_ins.hpp"

#include <mutex>
#include <set>

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

std::mutex plugInsMutex;
host::PerLife<std::set<void*>> plugInsWithStubs; ///< Their handles.

bool isLoaded(const std::filesystem::path& file) {
    void* handle = dlopen(file.c_str(), RTLD_LAZY | RTLD_NOLOAD);
    return handle != nullptr && dlclose(handle) == 0;
}

/// If a plug-in that does not use Tcl cannot be linked, the dynamic linker is left to say why.
std::optional<MappedImage> prepareIfPossible(const std::filesystem::path& file, int dlopenFlags) {
    try {
        return prepareWithoutTcl(file, dlopenFlags);
    } catch (const Refusal&) {
        throw;
    } catch (const std::runtime_error&) {
        return std::nullopt;
    }
}

} // namespace

std::optional<MappedImage> preparePlugIn(const std::filesystem::path& file, int dlopenFlags,
                                         bool isTrusted) {
    const bool isShim = file == MappedImage::fileAt(&plugInsMutex);
    if (isShim || analysis::isRunTimeLibrary(file.filename().string())) {
        return std::nullopt;
    }
    // A library that is in the process already may be serving Tcl 9 code.
    const bool isNew = !isLoaded(file);
    const std::optional<analysis::Abi> abi =
        identify(file, isNew ? analysis::Abi::tcl8 : analysis::Abi::tcl9);
    if (abi == analysis::Abi::none && isNew) {
        return prepareIfPossible(file, dlopenFlags);
    }
    if (abi != analysis::Abi::tcl8) {
        return std::nullopt;
    }
    const Prepared prepared = prepare(file, dlopenFlags, isTrusted, Opener::oldCode);
    if (prepared.startsLate) {
        const std::scoped_lock lock(plugInsMutex);
        plugInsWithStubs->insert(prepared.image.handle());
    }
    return prepared.image;
}

void expectStartOf(void* handle) {
    const std::scoped_lock lock(plugInsMutex);
    if (plugInsWithStubs->contains(handle)) {
        bridge::lent_table::lendToAll();
    }
}

const MappedImage& standInForTcl8() {
    const std::shared_ptr<StandIns> standIns = StandIns::open();
    standIns->keep();
    standIns->refresh();
    return standIns->main();
}

bool isTcl8Library(const std::filesystem::path& file) {
    try {
        return analysis::abiOfLibrary(file.string()) == analysis::Abi::tcl8 ||
               (file.has_parent_path() &&
                analysis::abiOfLibrary(analysis::Image(file).soname()) == analysis::Abi::tcl8);
    } catch (const analysis::Unreadable&) {
        return false;
    }
}

} // namespace tclshim::loader
