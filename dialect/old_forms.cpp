#include "dialect/old_forms.hpp"

#include "dialect/embedded.hpp"
#include "dialect/provenance.hpp"
#include "host/built_ins.hpp"

#include <vector>

namespace tclshim::dialect {
namespace {

using host::Original;

/// Translates the value of a channel option, or returns it as it is. Tcl 9 has dropped "" and
/// "binary" as names for no encoding, and takes one end-of-file character where 8.6 took a pair.
Tcl_Obj* valueForTcl9(std::string_view option, Tcl_Obj* value) {
    const auto names = [option](std::string_view full) {
        return option.size() > 2 && full.starts_with(option);
    };
    if (names("-encoding") && (host::text(value).empty() || host::text(value) == "binary")) {
        return host::newString("iso8859-1");
    }
    if (names("-eofchar") && host::text(value).size() > 1 && host::elementsOf(value).size() == 2) {
        return host::elementsOf(value).front();
    }
    return value;
}

int configureChannel(const Original& original, Tcl_Interp* interp, host::Words words) {
    for (std::size_t at = 3; at < words.size(); at += 2) {
        Tcl_Obj* const replacement = valueForTcl9(host::text(words[at - 1]), words[at]);
        if (replacement == words[at]) {
            continue;
        }
        const host::Ref value(replacement);
        if (const auto provenance = Provenance::of(interp);
            provenance && provenance->isNearestFileOld("fconfigure")) {
            std::vector<Tcl_Obj*> changed(words.begin(), words.end());
            changed[at] = value;
            return configureChannel(original, interp, changed);
        }
    }
    return original(interp, words);
}

constexpr const char* oldTraceCommand = "::tclshim::internal::traces::run";

bool hasOldTraces(Tcl_Interp* interp) {
    return tcl9::Tcl_FindCommand(interp, oldTraceCommand, nullptr, TCL_GLOBAL_ONLY) != nullptr;
}

/// Whether traces.tcl must handle this call of `trace`. That includes `trace remove variable`,
/// because it may remove a trace that `trace variable` added.
bool isOldTraceCall(Tcl_Interp* interp, host::Words words) {
    const auto names = [words](std::string_view full) {
        return host::isSubcommand(words, full, 2);
    };
    const bool isOldForm = words.size() == 3
                               ? names("vinfo")
                               : words.size() == 5 && (names("variable") || names("vdelete"));
    const bool isRemoval = words.size() == 6 && names("remove") &&
                           host::text(words[2]).starts_with('v') && hasOldTraces(interp);
    const auto provenance = isOldForm || isRemoval ? Provenance::of(interp) : nullptr;
    return provenance != nullptr && provenance->isNearestFileOld("trace");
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

void allowOldForms(Tcl_Interp* interp) {
    host::intercept<configureChannel, host::builtIn::fconfigure>(interp);
    host::intercept<trace, host::builtIn::trace>(interp);
}

} // namespace tclshim::dialect
