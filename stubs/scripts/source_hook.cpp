// `source`: an old package's file is decoded as 8.6 would, and runs in an old scope.

#include "bridge/script_encoding.hpp"
#include "stubs/log.hpp"
#include "stubs/scripts/hook.hpp"
#include "stubs/scripts/paths.hpp"
#include "stubs/scripts/provenance.hpp"

namespace tclshim::stubs::scripts {
namespace {

/// How Tcl's library reads an index.
bool isUnrecorded(Words words) {
    return words.size() == 3 && host::text(words[1]) == "-nopkg";
}

bool asksForUtf8(Words words) {
    return words.size() == 2 || isUnrecorded(words) ||
           (words.size() == 4 && host::text(words[1]) == "-encoding" &&
            host::text(words[2]) == "utf-8");
}

int sourceLeniently(const Hook& hook, Tcl_Interp* interp, Words words) {
    return hook.forward(interp, {words.front(), host::newString("-encoding"),
                                 host::newString(bridge::scriptEncoding()), words.back()});
}

/// Tcl's search would complain of a Latin-1 index on standard error, each time.
int retryIndex(void** data, Tcl_Interp* interp, int code) noexcept {
    if (code != TCL_ERROR || !host::text(host::result(interp)).starts_with("couldn't read file") ||
        tcl9::Tcl_GetErrno() != EILSEQ) {
        return code;
    }
    tcl9::Tcl_ResetResult(interp);
    return sourceLeniently(*static_cast<const Hook*>(data[0]), interp,
                           {static_cast<Tcl_Obj* const*>(data[1]), 3});
}

int source(const Hook& hook, Tcl_Interp* interp, Words words) {
    if (isUnrecorded(words) && host::text(words.back()).ends_with(indexName)) {
        tcl9::Tcl_NRAddCallback(interp, retryIndex, const_cast<Hook*>(&hook),
                                const_cast<Tcl_Obj**>(words.data()), nullptr, nullptr);
    }
    const auto provenance = Provenance::of(interp);
    if (provenance == nullptr || !provenance->hasOldCode() || words.size() < 2) {
        return hook.forward(interp, words);
    }
    const std::string file = normalFile(host::text(words.back()));
    const bool isOld = provenance->judgeFile(file);
    const Scope* outer = provenance->innermost();
    Scope::Traits traits = outer != nullptr ? outer->traits() : Scope::Traits{};
    if (traits.isOld != isOld) {
        traits = {.isOld = isOld};
    }
    if (isOld && !traits.offers) {
        log(file + ": sourced as a script for Tcl 8.6");
    }
    Scope::holdForCommand(interp, std::move(traits));
    return isOld && asksForUtf8(words) ? sourceLeniently(hook, interp, words)
                                       : hook.forward(interp, words);
}

} // namespace

void hookSource(Tcl_Interp* interp) {
    Hook::install(interp, "source", source);
}

} // namespace tclshim::stubs::scripts
