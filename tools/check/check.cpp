#include "tools/check/check.hpp"

#include "tools/check/report.hpp"
#include "tools/scripts/check_scripts.hpp"
#include "tools/terminal.hpp"

namespace tclshim::tools {
namespace {

analysis::Target targetOf(const CheckOptions& options) {
    const std::optional<abi::Version> version = abi::versionNamed(options.tclVersion);
    if (!version || *version == abi::Version::tcl87) { // Tcl 8.7 was never released.
        throw Trouble("--tcl-version must be 8.6, 9.0 or 9.1, not \"" + options.tclVersion + "\"");
    }
    return {*version, !options.withoutShim};
}

Status statusOf(const Scan& scan) {
    if (scan.count(Result::error) != 0) {
        return Status::trouble;
    }
    if (scan.count(Result::fails) != 0) {
        return Status::no;
    }
    return scan.count(Result::unknown) != 0 || scan.findings.empty() ? Status::unknown
                                                                     : Status::yes;
}

} // namespace

Status check(const CheckOptions& options) {
    const analysis::Target target = targetOf(options);
    if (options.scripts) {
        return checkScripts(options);
    }
    const Scan scan = scanPaths(options.paths, target);
    for (const Finding& finding : scan.findings) {
        if (finding.result == Result::error) {
            complain(finding.path.string() + " " + finding.reasons.front());
        }
    }
    if (scan.findings.empty()) {
        complain("found no Tcl extension to check");
    }
    if (options.json) {
        printAsJson(scan, options);
    } else {
        printAsTable(scan, options);
    }
    return statusOf(scan);
}

} // namespace tclshim::tools
