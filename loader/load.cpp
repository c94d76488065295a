#include "loader/load.hpp"

#include "bridge/interps/legacy_result.hpp"
#include "bridge/interps/lent_table.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "dialect/provenance/script_texts.hpp"
#include "dialect/quirks.hpp"
#include "dialect/scripts.hpp"
#include "host/interception.hpp"
#include "host/lifetime.hpp"
#include "host/log.hpp"
#include "loader/drop_in/open_tcl9.hpp"
#include "loader/identify.hpp"
#include "loader/init_functions.hpp"
#include "loader/locate.hpp"
#include "loader/old_libraries.hpp"
#include "loader/patch.hpp"
#include "loader/prefix.hpp"
#include "loader/prepare.hpp"
#include "loader/table_scope.hpp"
#include "loader/tk.hpp"

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

#if defined(__x86_64__)
constexpr bool hostIsReadable = true;
#else
constexpr bool hostIsReadable = false;
#endif

using host::Original;

host::PerLife<Original> hostLoad;
host::PerLife<Original> hostUnload;

/// The words of `load` or `unload`: ?OPTION ...? FILE ?PREFIX? ?INTERP?
class Request {
public:
    Request(Tcl_Interp* interp, std::span<Tcl_Obj* const> words) : interp_(interp), words_(words) {
        // A last word is the file, whatever it looks like.
        while (first_ + 1 < words.size() && host::text(words[first_]).starts_with('-')) {
            const std::string_view option = host::text(words[first_++]);
            if (option == "--") {
                break;
            }
            isLazy_ |= std::string_view("-lazy").starts_with(option);
        }
        if (first_ < words.size() && words.size() - first_ <= 3) {
            target_ = words.size() - first_ < 3 ? interp : childNamed(operand(2));
        }
    }

    Tcl_Interp* interp() const { return interp_; }
    /// Null if the words are wrong, which the host will then explain.
    Tcl_Interp* target() const { return target_; }
    Tcl_Obj* file() const { return words_[first_]; }
    std::string_view name() const { return operand(0); }
    std::string_view prefix() const { return operand(1); }
    int dlopenFlags() const { return RTLD_LOCAL | (isLazy_ ? RTLD_LAZY : RTLD_NOW); }

    int passTo(const Original& command) const { return command(interp_, words_); }

    int passTo(const Original& command, const OldLibrary& library) const {
        std::vector<Tcl_Obj*> words(words_.begin(), words_.end());
        words.resize(std::max(words.size(), first_ + 2));
        words[first_] = host::newString(library.hostName);
        words[first_ + 1] = host::newString(library.prefix);
        const host::Ref owner(host::newList(words));
        return command(interp_, words);
    }

private:
    std::string_view operand(std::size_t index) const {
        return first_ + index < words_.size() ? host::text(words_[first_ + index]) : "";
    }

    Tcl_Interp* childNamed(std::string_view path) const {
        return common::Tcl_GetSlave(interp_, path.data());
    }

    Tcl_Interp* interp_;
    std::span<Tcl_Obj* const> words_;
    std::size_t first_ = 1;
    Tcl_Interp* target_ = nullptr;
    bool isLazy_ = false;
};

int loadNative(const Request& request) {
    // The interpreter may be one that an old extension made, or be running an old init function.
    const TableScope scope(request.target(), host::state.table);
    return request.passTo(*hostLoad);
}

/// Runs the host's `load` or `unload` with tclshim's table in the target interpreter, where the
/// library's Tcl_InitStubs will find it.
int runOld(const Original& command, const Request& request, const OldLibrary& library) {
    Tcl_Interp* target = request.target();
    const TableScope table(target, stubs::tableOf(abi::Table::core));
    if (!host::isTcl9()) {
        return request.passTo(command, library);
    }
    hookLoadCommands(target); // The init function may load a Tcl 9 library there.
    bridge::lent_table::noteInterp(target);
    const bridge::lent_table::Scope plugIns(target);
    const dialect::OldScriptScope scripts(target);
    bridge::legacy_result::reset(target);
    const int code = request.passTo(command, library);
    bridge::legacy_result::settle(target);
    return code;
}

int loadOld(const Request& request, const LibraryFile& file) {
    const Prepared prepared =
        prepare(file.path(), request.dlopenFlags(),
                dialect::isTrusted(request.interp(), request.name()), Opener::script);
    const OldLibrary library{
        std::string(request.name()),
        file.isCopy() ? file.path().string() : std::string(request.name()),
        choosePrefix(request.name(), request.prefix(), prepared.analysis->initFunctions)};
    rememberOldLibrary(library);
    if (dialect::hasQuirk(request.interp(), "surrogates", std::string(request.name()))) {
        std::apply(bridge::surrogates_quirk::giveTo, prepared.image.extent());
    }
    if (host::isTcl9()) {
        wrapInitFunctions(prepared.image, library.prefix);
        dialect::noteOldBinary(reinterpret_cast<const void*>(prepared.image.extent().first));
    }
    return runOld(*hostLoad, request, library);
}

/// A binary that is built against tclshim's header gets its tables by itself.
int loadRebuilt(const Request& request, const LibraryFile& file) {
    std::optional<MappedImage> image;
    try {
        if (host::isTcl9() && !file.isCopy()) {
            wrapInitFunctions(image.emplace(file.path(), request.dlopenFlags()),
                              request.prefix().empty() ? titleCase(guessPrefix(request.name()))
                                                       : std::string(request.prefix()));
        }
    } catch (const std::runtime_error&) {
        image.reset(); // It cannot be opened, and the host will say why in its own words.
    }
    return loadNative(request);
}

/// Whether tclshim::load should treat as old a binary that is not known to be for Tcl 8. On 8.6
/// that includes a Tcl 9 binary, so that it is refused with the reason.
bool mayBeOld(analysis::Abi abi) {
    return abi == analysis::Abi::none || (abi == analysis::Abi::tcl9 && !host::isTcl9());
}

/// A Tcl 9 binary is never changed, but it cannot run on a library that old code has.
void refuseIfOldCodeIsInItsWay(const std::filesystem::path& file) {
    if (clashesWithTk8(file)) {
        throw Refusal("it is Tk 9 or needs it, and this process already has Tk 8. A process can "
                      "run only one Tk, so keep to Tk 8 and its extensions, or require Tk 9 first");
    }
    if (const std::optional<std::string> helper = findAdaptedHelper(file)) {
        throw sharedHelperRefusal(*helper, "old code");
    }
}

/// With `alwaysShim`, a binary that does not show which Tcl it is for gets tclshim's table too.
int load(const Request& request, bool alwaysShim) {
    // The host recognises a library that it has loaded by its name alone, even if the file has
    // since been moved or deleted.
    if (const auto known = findOldLibrary(request.interp(), request.name(), request.prefix())) {
        return runOld(*hostLoad, request, *known);
    }
    const LibraryFile file(request.file());
    if (file.path().empty()) {
        return loadNative(request);
    }
    const std::optional<analysis::Abi> shown = identify(
        file.path(), alwaysShim || host::isDropIn ? analysis::Abi::tcl8 : analysis::Abi::tcl9);
    if (!shown) { // tclshim::load promises the shim's table, so it says why it cannot give that.
        return alwaysShim ? loadOld(request, file) : loadNative(request);
    }
    const analysis::Abi abi = *shown;
    host::log(file.path().string() + ": built for the ABI " + analysis::nameOf(abi));
    const bool isOld = abi == analysis::Abi::tcl8 || (alwaysShim && mayBeOld(abi));
    if (isOld) {
        return loadOld(request, file);
    }
    if (abi == analysis::Abi::tclshim) {
        return loadRebuilt(request, file);
    }
    if (abi == analysis::Abi::tcl9 && !dialect::isTrusted(request.interp(), request.name())) {
        refuseIfOldCodeIsInItsWay(file.path());
    }
    const std::optional<MappedImage> image =
        abi == analysis::Abi::tcl9 && host::isDropIn
            ? std::optional(openForTcl9(file.path(), request.dlopenFlags()))
            : std::nullopt;
    return loadNative(request);
}

int loadCommand(Tcl_Interp* interp, std::span<Tcl_Obj* const> words, bool alwaysShim) {
    const Request request(interp, words);
    if (request.target() == nullptr) {
        return request.passTo(*hostLoad);
    }
    try {
        return load(request, alwaysShim);
    } catch (const analysis::ForeignPlatform&) {
        // Only x86-64 can be read, so on another processor every binary counts as foreign.
        return hostIsReadable || alwaysShim ? failLoading(interp, request.name())
                                            : loadNative(request);
    } catch (const std::exception&) {
        return failLoading(interp, request.name());
    }
}

int hookedLoad(const Original&, Tcl_Interp* interp, host::Words words) {
    return loadCommand(interp, words, false);
}

int hookedUnload(const Original&, Tcl_Interp* interp, host::Words words) {
    const Request request(interp, words);
    const auto known = request.target() != nullptr
                           ? findOldLibrary(interp, request.name(), request.prefix())
                           : std::nullopt;
    if (!known) {
        return request.passTo(*hostUnload);
    }
    const int code = runOld(*hostUnload, request, *known);
    forgetUnloaded();
    return code;
}

} // namespace

void findLoadCommands(Tcl_Interp* interp) {
    *hostLoad = Original::builtIn(interp, "load");
    *hostUnload = Original::builtIn(interp, "unload");
    findInfoLoaded(interp);
}

void hookLoadCommands(Tcl_Interp* interp) {
    host::intercept<hookedLoad, hostLoad>(interp);
    host::intercept<hookedUnload, hostUnload>(interp);
    hookInfoLoaded(interp);
}

int loadThroughShim(void*, Tcl_Interp* interp, int objc, Tcl_Obj* const* objv) {
    return loadCommand(interp, std::span(objv, objc), true);
}

} // namespace tclshim::loader
