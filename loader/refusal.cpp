#include "loader/refusal.hpp"

#include "analysis/tcl/verdict.hpp"
#include "host/host.hpp"
#include "host/log.hpp"

namespace tclshim::loader {

Refusal sharedHelperRefusal(const std::string& helper, std::string_view user) {
    const std::string reason =
        "it needs " + helper + ", which calls Tcl and is already in use by " + std::string(user) +
        ". Give each of the two a copy of that library, with a soname of its own";
    return Refusal{reason};
}

void refuseIfItFails(const analysis::Analysis& analysis) {
    const analysis::Verdict verdict =
        analysis::judge(analysis, {.version = host::state.version,
                                   .isLoadedByShim = true,
                                   .isLaterThanKnown = host::state.isLaterThanKnown});
    const std::string reasons = analysis::joinReasons(verdict);
    if (verdict.outcome == analysis::Outcome::fails) {
        throw Refusal(reasons);
    }
    if (verdict.outcome == analysis::Outcome::unknown) {
        host::log(analysis.path.string() + " may not work: " + reasons);
    }
}

std::string describeFailure(std::string_view name) {
    const std::string quoted = '"' + std::string(name) + "\": ";
    try {
        throw;
    } catch (const Refusal& refusal) {
        return "tclshim: refusing to load " + quoted + refusal.what();
    } catch (const std::exception& error) {
        return "tclshim: couldn't load file " + quoted + error.what();
    }
}

int failLoading(Tcl_Interp* interp, std::string_view name) {
    try {
        throw;
    } catch (const Refusal&) {
        return host::fail(interp, describeFailure(name), {"TCLSHIM", "REFUSED", name});
    } catch (const std::exception&) {
        return host::fail(interp, describeFailure(name), {"TCLSHIM", "LOAD", name});
    }
}

} // namespace tclshim::loader
