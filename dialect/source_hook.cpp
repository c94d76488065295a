// The handler of `source`. An old package's file is decoded as 8.6 would decode it, and runs in an
// old Scope.

#include "dialect/source_hook.hpp"

#include "bridge/encodings/script_encoding.hpp"
#include "dialect/paths.hpp"
#include "dialect/provenance.hpp"
#include "host/interception.hpp"
#include "host/log.hpp"

namespace tclshim::dialect {
namespace {

/// Whether this is `source -nopkg FILE`, with which Tcl's library reads an index.
bool isUnrecorded(host::Words words) {
    return words.size() == 3 && host::text(words[1]) == "-nopkg";
}

bool asksForUtf8(host::Words words) {
    return words.size() == 2 || isUnrecorded(words) ||
           (words.size() == 4 && host::text(words[1]) == "-encoding" &&
            host::text(words[2]) == "utf-8");
}

int sourceLeniently(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    return original.withNewWords(interp, {words.front(), host::newString("-encoding"),
                                          host::newString(bridge::scriptEncoding()), words.back()});
}

/// If an index could not be read because it is not valid UTF-8, reads it again as 8.6 would.
/// Otherwise Tcl's search would complain of a Latin-1 index on standard error, each time.
int retryIndex(void** data, Tcl_Interp* interp, int code) noexcept {
    if (code != TCL_ERROR || !host::text(host::result(interp)).starts_with("couldn't read file") ||
        tcl9::Tcl_GetErrno() != EILSEQ) {
        return code;
    }
    tcl9::Tcl_ResetResult(interp);
    return sourceLeniently(*static_cast<const host::Original*>(data[0]), interp,
                           {static_cast<Tcl_Obj* const*>(data[1]), 3});
}

int source(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    if (tcl9::Tcl_IsSafe(interp)) {
        return original(interp, words);
    }
    if (isUnrecorded(words) && host::text(words.back()).ends_with(indexName)) {
        tcl9::Tcl_NRAddCallback(interp, retryIndex, const_cast<host::Original*>(&original),
                                const_cast<Tcl_Obj**>(words.data()), nullptr, nullptr);
    }
    const auto provenance = Provenance::of(interp);
    if (provenance == nullptr || !provenance->hasOldCode() || words.size() < 2) {
        return original(interp, words);
    }
    const std::string file = normalFile(host::text(words.back()));
    const bool isOld = provenance->judgeFile(file);
    const Scope* outer = provenance->innermost();
    Scope::Traits traits = outer != nullptr ? outer->traits() : Scope::Traits{};
    if (traits.isOld != isOld) {
        traits = {.isOld = isOld};
    }
    if (isOld && !traits.offers) {
        host::log(file + ": sourced as a script for Tcl 8.6");
    }
    Scope::holdForCommand(interp, std::move(traits));
    return isOld && asksForUtf8(words) ? sourceLeniently(original, interp, words)
                                       : original(interp, words);
}

} // namespace

void hookSource(Tcl_Interp* interp) {
    host::intercept<source>(interp, "source", {.yielding = true});
}

} // namespace tclshim::dialect
