#include "tools/check/check.hpp"

#include "tools/check/report.hpp"
#include "tools/terminal.hpp"

namespace tclshim::tools {
namespace {

binary::Target targetOf(const CheckOptions& options) {
    if (options.tclVersion != "8.6" && options.tclVersion != "9.0") {
        throw Trouble("--tcl-version must be 8.6 or 9.0, not \"" + options.tclVersion + "\"");
    }
    return {options.tclVersion == "8.6" ? abi::Version::tcl86 : abi::Version::tcl90,
            !options.withoutShim};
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
    const Scan scan = scanPaths(options.paths, targetOf(options));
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
