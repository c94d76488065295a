// `trace variable`, `trace vdelete` and `trace vinfo`. traces.tcl does the work.

#include "dialect/commands/serve.hpp"
#include "dialect/embedded.hpp"

namespace tclshim::dialect {
namespace {

constexpr const char* oldTraceCommand = "::tclshim::internal::traces::run";

bool hasOldTraces(Tcl_Interp* interp) {
    return tcl9::Tcl_FindCommand(interp, oldTraceCommand, nullptr, TCL_GLOBAL_ONLY) != nullptr;
}

/// Whether traces.tcl must handle this call of `trace`. That includes `trace remove variable` and
/// `trace info variable`, because they may meet a trace that `trace variable` added.
bool isOldTraceCall(Tcl_Interp* interp, host::Words words) {
    const auto names = [words](std::string_view full) {
        return host::isSubcommand(words, full, 2);
    };
    const bool isOldForm = words.size() == 3
                               ? names("vinfo")
                               : words.size() == 5 && (names("variable") || names("vdelete"));
    const bool mayMeetOldTrace = ((words.size() == 6 && names("remove")) ||
                                  (words.size() == 4 && host::isSubcommand(words, "info", 1))) &&
                                 host::text(words[2]).starts_with('v') && hasOldTraces(interp);
    return (isOldForm || mayMeetOldTrace) && isCallerOfWrapperOld(interp, "trace");
}

int trace(const Original& original, Tcl_Interp* interp, host::Words words) {
    if (!isOldTraceCall(interp, words)) {
        return original(interp, words);
    }
    if (!hasOldTraces(interp)) {
        original.copyAs(interp, "::tclshim::internal::traces::stock");
        if (host::evaluate(interp, embedded::traces) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    std::vector<Tcl_Obj*> call(words.begin(), words.end());
    call[0] = host::newString(oldTraceCommand);
    return host::invoke(interp, call, TCL_EVAL_NOERR);
}

} // namespace

void serveTraces(Tcl_Interp* interp) {
    serveAll<"trace", trace>(interp);
}

} // namespace tclshim::dialect
