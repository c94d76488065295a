#include "tools/check/summary.hpp"

#include "analysis/tcl/symbols.hpp"
#include "analysis/tcl/versions.hpp"

#include <algorithm>

namespace tclshim::tools {
namespace {

Summary::Names linkageOf(const analysis::Analysis& analysis) {
    const auto isTcl = [](const std::string& name) {
        return analysis::abiOfLibrary(name) != analysis::Abi::none;
    };
    const std::pair<const char*, bool> ways[] = {
        {"helper", !analysis.helpers.empty()},
        {"imports", !analysis.imports.empty()},
        {"libtcl", std::ranges::any_of(analysis.needed, isTcl)},
        {"stubs", analysis.hasStubs}};
    Summary::Names names;
    for (const auto& [name, isUsed] : ways) {
        if (isUsed) {
            names.emplace_back(name);
        }
    }
    return names;
}

bool isInternal(abi::Table table) {
    return table == abi::Table::internal || table == abi::Table::platform ||
           table == abi::Table::ooInternal;
}

} // namespace

Summary::Summary(const analysis::Analysis& analysis)
    : linkage(linkageOf(analysis)), requiredVersion(analysis::oldestReleaseFor(analysis)) {
    abi = analysis.isAbiAmbiguous ? "ambiguous" : analysis::nameOf(analysis.abi);
    for (const auto& [version, isExact] : analysis.requests) {
        requestedVersions.push_back(isExact ? "=" + version : version);
    }
    for (const analysis::Function& function : analysis.functions) {
        tables.emplace_back(abi::nameOf(function.table));
        functions.push_back(analysis::nameOf(function));
        if (isInternal(function.table)) {
            internalFunctions.push_back(functions.back());
        }
    }
    if (analysis.usesTkTables || analysis.namesTk) {
        tables.emplace_back("tk");
    }
    for (const abi::Slot* slot : analysis.slots) {
        if (slot->unit == abi::Unit::utf16) {
            utf16Functions.emplace_back(slot->name);
        }
    }
    for (const analysis::PrivateField& field : analysis.privateFields) {
        privateFields.push_back(analysis::nameOf(field));
    }
    for (Names* names : {&requestedVersions, &tables, &functions, &utf16Functions,
                         &internalFunctions, &privateFields}) {
        std::ranges::sort(*names);
        names->erase(std::unique(names->begin(), names->end()), names->end());
    }
}

std::string_view nameOf(Result result) {
    constexpr std::array names{"works", "fails", "unknown", "error"};
    return names[static_cast<std::size_t>(result)];
}

} // namespace tclshim::tools
