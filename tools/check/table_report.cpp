#include "tools/check/report.hpp"
#include "tools/check/summary.hpp"
#include "tools/terminal.hpp"

#include <algorithm>
#include <iostream>

namespace tclshim::tools {
namespace {

using Names = Summary::Names;

std::string joined(const Names& names) {
    std::string text;
    for (const std::string& name : names) {
        text += (text.empty() ? "" : ",") + printable(name);
    }
    return text.empty() ? "-" : text;
}

// The file comes last, because its name is the longest cell and has no certain width.
const Names headings{"VERDICT",   "ABI",    "LINKAGE", "ASKS", "NEEDS",
                     "FUNCTIONS", "UTF-16", "TYPES",   "FILE"};

Names rowOf(const Finding& finding) {
    Names row{std::string(nameOf(finding.result))};
    if (finding.analysis) {
        const Summary summary(*finding.analysis);
        row.insert(row.end(),
                   {summary.abi, joined(summary.linkage), joined(summary.requestedVersions),
                    summary.requiredVersion, std::to_string(summary.functions.size()),
                    std::to_string(summary.utf16Functions.size()),
                    std::to_string(finding.analysis->objTypes.size())});
    }
    row.resize(headings.size() - 1, "-");
    row.push_back(printable(finding.path.native()));
    return row;
}

Colour colourOf(Result result) {
    constexpr std::array colours{Colour::green, Colour::red, Colour::yellow, Colour::red};
    return colours[static_cast<std::size_t>(result)];
}

void printRows(std::span<const Finding> findings) {
    std::vector<Names> rows{headings};
    std::ranges::transform(findings, std::back_inserter(rows), rowOf);
    for (std::size_t column = 0; column + 1 < headings.size(); ++column) {
        std::size_t width = 0;
        for (const Names& row : rows) {
            width = std::max(width, row[column].size());
        }
        for (Names& row : rows) {
            row[column].resize(width + 2, ' ');
        }
    }
    for (const std::string& heading : rows.front()) {
        std::cout << painted(Colour::bold, heading);
    }
    std::cout << '\n';
    for (std::size_t i = 0; i < findings.size(); ++i) {
        Names& row = rows[i + 1];
        row.front() = painted(colourOf(findings[i].result), row.front());
        for (const std::string& cell : row) {
            std::cout << cell;
        }
        std::cout << '\n';
        for (const Names* sentences : {&findings[i].reasons, &findings[i].notes}) {
            for (const std::string& sentence : *sentences) {
                std::cout << "  " << printable(sentence) << '\n';
            }
        }
    }
}

void printList(std::string line, const Names& names) {
    constexpr std::size_t indent = 16;
    constexpr std::size_t width = 100;
    if (names.empty()) {
        return;
    }
    line.resize(indent, ' ');
    for (const std::string& name : names) {
        if (line.size() > indent && line.size() + 1 + name.size() > width) {
            std::cout << line << '\n';
            line.assign(indent, ' ');
        }
        line += ' ' + printable(name);
    }
    std::cout << line << '\n';
}

void printDetails(const analysis::Analysis& analysis) {
    const Summary summary(analysis);
    Names types;
    for (const analysis::ObjType& type : analysis.objTypes) {
        types.push_back(type.name.empty() ? "(named at run time)" : type.name);
    }
    printList("init functions", analysis.initFunctions);
    printList("tables", summary.tables);
    printList("functions", summary.functions);
    printList("in UTF-16", summary.utf16Functions);
    printList("internal", summary.internalFunctions);
    printList("private fields", summary.privateFields);
    printList("value types", types);
    for (const analysis::Analysis& helper : analysis.helpers) {
        std::cout << '\n';
        printList("helper", {helper.path.native()});
        printDetails(helper);
    }
}

} // namespace

void printAsTable(const Scan& scan, const CheckOptions& options) {
    if (!scan.findings.empty()) {
        printRows(scan.findings);
        std::cout << '\n';
    }
    if (scan.findings.size() == 1 && scan.findings.front().analysis) {
        printDetails(*scan.findings.front().analysis);
        std::cout << '\n';
    }
    std::cout << "Tcl " << options.tclVersion << (options.withoutShim ? " without" : " with")
              << " tclshim: " << scan.count(Result::works) << " working, "
              << scan.count(Result::fails) << " failing, " << scan.count(Result::unknown)
              << " unknown, " << scan.count(Result::error) << " unreadable, " << scan.skipped
              << " skipped\n";
}

} // namespace tclshim::tools
