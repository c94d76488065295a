#include "tools/conform/report.hpp"

#include "tools/conform/notation.hpp"
#include "tools/json.hpp"
#include "tools/terminal.hpp"

#include <algorithm>
#include <cstdio>
#include <ostream>

namespace tclshim::tools {
namespace {

using nlohmann::json;

struct Group {
    std::string_view name;
    std::vector<const CaseResult*> results;

    std::size_t count(Mark mark) const {
        return std::ranges::count(results, mark, &CaseResult::mark);
    }
};

std::vector<Group> groupsOf(const Examination& examination) {
    std::vector<Group> groups;
    for (const CaseResult& result : examination.results) {
        const auto found = std::ranges::find(groups, result.group, &Group::name);
        Group& group =
            found != groups.end() ? *found : groups.emplace_back(Group{result.group, {}});
        group.results.push_back(&result);
    }
    return groups;
}

std::size_t total(const Examination& examination, Mark mark) {
    return std::ranges::count(examination.results, mark, &CaseResult::mark);
}

std::string expectation(const CaseResult& result) {
    return result.expected == "-" ? "any answer" : result.expected;
}

/// Whether `next` only repeats `failure`. All the cases of a slot that could not be called fail in
/// the same way, so the report shows the first and counts the rest.
bool repeats(const CaseResult& failure, const CaseResult& next) {
    return next.mark == Mark::failed && next.slot != nullptr && next.slot == failure.slot &&
           next.actual == failure.actual &&
           (next.actual == missing || next.actual.starts_with("not called"));
}

void printFailures(std::vector<CaseResult> results) {
    std::erase_if(results, [](const CaseResult& result) { return result.mark != Mark::failed; });
    for (auto failure = results.begin(); failure != results.end();) {
        std::printf("%s %s\n     expected %s\n     actual   %s\n",
                    painted(Colour::red, "FAIL").c_str(), failure->call.c_str(),
                    expectation(*failure).c_str(), printable(failure->actual).c_str());
        const auto next =
            std::find_if_not(failure + 1, results.end(),
                             [&](const CaseResult& result) { return repeats(*failure, result); });
        if (next - failure > 1) {
            std::printf("     and likewise %td more cases of this slot\n", next - failure - 1);
        }
        failure = next;
    }
}

/// Quotes text as an XML attribute. Bytes that are not printable ASCII become \xHH, so that the XML
/// is always valid.
std::string attribute(std::string_view text) {
    std::string escaped = "\"";
    for (const char character : printable(text)) {
        const auto byte = static_cast<unsigned char>(character);
        if (byte >= 0x80) {
            escaped += "\\x" + formatUnit(byte, 1);
        } else if (std::string_view("\"&<>").find(character) != std::string_view::npos) {
            escaped += "&#" + std::to_string(byte) + ";";
        } else {
            escaped += character;
        }
    }
    return escaped + '"';
}

void writeSuite(const Group& group, std::ostream& file) {
    file << "  <testsuite name=" << attribute(group.name) << " tests=\"" << group.results.size()
         << "\" failures=\"" << group.count(Mark::failed) << "\" skipped=\""
         << group.count(Mark::skipped) << "\">\n";
    for (const CaseResult* result : group.results) {
        file << "    <testcase classname=" << attribute(group.name)
             << " name=" << attribute(result->call) << ">";
        if (result->mark == Mark::failed) {
            file << "<failure message="
                 << attribute("expected " + expectation(*result) + ", actual " + result->actual)
                 << "/>";
        } else if (result->mark == Mark::skipped) {
            file << "<skipped/>";
        }
        file << "</testcase>\n";
    }
    file << "  </testsuite>\n";
}

} // namespace

Status statusOf(const Examination& examination) {
    if (!examination.obstacle.empty()) {
        return Status::unknown;
    }
    return total(examination, Mark::failed) == 0 ? Status::yes : Status::no;
}

void printAsText(const Examination& examination) {
    if (statusOf(examination) == Status::unknown) {
        return;
    }
    printFailures(examination.results);
    std::puts(painted(Colour::bold, "                 passed  failed  skipped").c_str());
    for (const Group& group : groupsOf(examination)) {
        std::printf("%-15s %7zu %7zu %8zu\n", std::string(group.name).c_str(),
                    group.count(Mark::passed), group.count(Mark::failed),
                    group.count(Mark::skipped));
    }
    const std::string verdict = statusOf(examination) == Status::yes
                                    ? painted(Colour::green, "conforms")
                                    : painted(Colour::red, "does not conform");
    std::printf("Tcl %s %s the shim %s to the TIP 622 ABI.\n",
                printable(examination.subject.version).c_str(),
                examination.subject.withShim ? "with" : "without", verdict.c_str());
}

void printAsJson(const Examination& examination) {
    json groups = json::object();
    for (const Group& group : groupsOf(examination)) {
        groups[std::string(group.name)] = {{"passed", group.count(Mark::passed)},
                                           {"failed", group.count(Mark::failed)},
                                           {"skipped", group.count(Mark::skipped)}};
    }
    json failures = json::array();
    for (const CaseResult& result : examination.results) {
        if (result.mark == Mark::failed) {
            json failure{{"group", result.group},
                         {"call", result.call},
                         {"expected", result.expected},
                         {"expected_from", result.source},
                         {"actual", result.actual}};
            if (result.slot != nullptr) {
                failure.update({{"table", abi::nameOf(result.slot->table)},
                                {"slot", result.slot->number},
                                {"function", result.slot->name}});
            }
            failures.push_back(std::move(failure));
        }
    }
    const Status status = statusOf(examination);
    printJson({{"schema_version", 1},
               {"tclsh", examination.subject.tclsh},
               {"tcl_version", examination.subject.version},
               {"with_shim", examination.subject.withShim},
               {"conforms", status == Status::unknown ? json() : json(status == Status::yes)},
               {"passed", total(examination, Mark::passed)},
               {"failed", total(examination, Mark::failed)},
               {"skipped", total(examination, Mark::skipped)},
               {"groups", std::move(groups)},
               {"failures", std::move(failures)}});
}

void writeJunit(const Examination& examination, std::ostream& file) {
    file << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"tclshim conform\">\n";
    for (const Group& group : groupsOf(examination)) {
        writeSuite(group, file);
    }
    if (statusOf(examination) == Status::unknown) {
        file << R"(  <testsuite name="start" tests="1" errors="1"><testcase name="start">)"
             << "<error message=" << attribute(examination.obstacle)
             << "/></testcase></testsuite>\n";
    }
    file << "</testsuites>\n";
}

} // namespace tclshim::tools
