#include "tools/check/report.hpp"
#include "tools/check/summary.hpp"
#include "tools/json.hpp"

#include <algorithm>

namespace tclshim::tools {
namespace {

using nlohmann::json;

constexpr int schemaVersion = 1;

json describeTypes(std::vector<analysis::ObjType> types) {
    std::ranges::stable_sort(types, {}, &analysis::ObjType::name);
    json described = json::array();
    for (const analysis::ObjType& type : types) {
        described.push_back({{"name", type.name.empty() ? json() : json(type.name)},
                             {"address", type.address},
                             {"movable", type.isMovable || type.canStay},
                             {"references", type.references.size()}});
    }
    return described;
}

json describeFit(const analysis::Fit& fit) {
    if (!fit.applies()) {
        return {};
    }
    return {{"package", fit.recipe->package},
            {"disabled_commands", std::vector(fit.recipe->disabledCommands)}};
}

json describe(const analysis::Analysis& analysis) {
    const Summary summary(analysis);
    json helpers = json::array();
    for (const analysis::Analysis& helper : analysis.helpers) {
        helpers.push_back(describe(helper));
    }
    return {{"path", analysis.path.native()},
            {"abi", summary.abi},
            {"init_functions", analysis.initFunctions},
            {"linkage", summary.linkage},
            {"requested_versions", summary.requestedVersions},
            {"required_version", summary.requiredVersion},
            {"tables", summary.tables},
            {"functions", summary.functions},
            {"utf16_functions", summary.utf16Functions},
            {"internal_functions", summary.internalFunctions},
            {"private_fields", summary.privateFields},
            {"recipe", describeFit(analysis.fit)},
            {"value_types", describeTypes(analysis.objTypes)},
            {"unlisted_value_types", analysis.hasUnlistedTypes},
            {"guarded_accesses", analysis.guards.accessCount},
            {"guarded_because",
             analysis.unprovenTypeUse.empty() ? json() : json(analysis.unprovenTypeUse)},
            {"helpers", std::move(helpers)}};
}

} // namespace

void printAsJson(const Scan& scan, const CheckOptions& options) {
    json binaries = json::array();
    for (const Finding& finding : scan.findings) {
        json entry = finding.analysis ? describe(*finding.analysis) : json::object();
        entry.emplace("path", finding.path.native());
        entry.emplace("verdict", nameOf(finding.result));
        entry.emplace("reasons", finding.reasons);
        binaries.push_back(std::move(entry));
    }
    json counts{{"skipped", scan.skipped}};
    for (const Result result : {Result::works, Result::fails, Result::unknown, Result::error}) {
        counts.emplace(nameOf(result), scan.count(result));
    }
    printJson({{"schema_version", schemaVersion},
               {"target", {{"tcl_version", options.tclVersion}, {"shim", !options.withoutShim}}},
               {"binaries", std::move(binaries)},
               {"counts", std::move(counts)}});
}

} // namespace tclshim::tools
