#include "tools/scripts/check_scripts.hpp"

#include "tools/installation.hpp"
#include "tools/json.hpp"
#include "tools/process.hpp"
#include "tools/scripts/rules.hpp"
#include "tools/scripts/script_files.hpp"
#include "tools/terminal.hpp"

#include <algorithm>
#include <iostream>
#include <sstream>

namespace tclshim::tools {
namespace {

struct Change {
    std::string file;
    std::size_t line;
    const Rule* rule;
    std::string code;
};

/// Has the checker read the files that have no error yet. checker/checker.cpp describes what it
/// prints. If it stops at a file, that gets an error, and a new checker goes on with the next.
std::vector<Change> findChanges(std::vector<ScriptFile>& files, const std::string& tclsh) {
    std::vector<ScriptFile*> waiting;
    for (ScriptFile& file : files) {
        if (file.error.empty()) {
            waiting.push_back(&file);
        }
    }
    std::vector<Change> changes;
    for (auto next = waiting.begin(); next != waiting.end();) {
        std::string names;
        std::for_each(next, waiting.end(),
                      [&](auto* file) { (names += file->path.native()) += '\0'; });
        Process checker({tclsh, shippedFile("checker.tcl"), shippedFile("checker.so")}, names);
        constexpr std::chrono::seconds patience(20);
        if (const std::string first = checker.readLine(patience).value_or(""); first != "ready") {
            throw Trouble("cannot read scripts with " + tclsh + ": " +
                          (first.empty() ? checker.stop() : first));
        }
        while (next != waiting.end()) {
            const std::optional<std::string> text = checker.readLine(patience);
            if (!text) {
                (*next++)->error = checker.hasEnded() ? "stops Tcl's parser: " + checker.stop()
                                                      : "takes too long to parse";
                break;
            }
            std::istringstream words(*text);
            std::string kind;
            std::string rule;
            Change change{(*next)->path, 0, nullptr, ""};
            if (words >> kind; kind == "change" && words >> change.line >> rule) {
                change.rule = &ruleNamed(rule);
                std::getline(words >> std::ws, change.code);
                changes.push_back(std::move(change));
            } else if (kind == "end") {
                std::getline(words >> std::ws, (*next++)->error);
            }
        }
    }
    return changes;
}

void printAsText(const std::vector<Change>& changes, std::size_t fileCount, bool withShim) {
    for (const Change& change : changes) {
        std::cout << painted(Colour::bold,
                             printable(change.file) + ':' + std::to_string(change.line) + ':')
                  << ' ' << painted(withShim ? Colour::yellow : Colour::red, change.rule->name)
                  << ": " << printable(change.code) << "\n    " << change.rule->change << ".\n    "
                  << change.rule->remedy << ".\n";
    }
    std::cout << (changes.empty() ? "" : "\n") << changes.size()
              << (changes.size() == 1 ? " change" : " changes")
              << (withShim ? " that the 8.6 dialect cannot restore" : " for Tcl 9 without the shim")
              << ", in " << fileCount << (fileCount == 1 ? " script.\n" : " scripts.\n");
}

void printAsJson(const std::vector<Change>& changes, const std::vector<ScriptFile>& files,
                 std::size_t fileCount, bool withShim) {
    nlohmann::json report{{"schema_version", 1},
                          {"with_shim", withShim},
                          {"scripts", fileCount},
                          {"findings", nlohmann::json::array()},
                          {"errors", nlohmann::json::array()}};
    for (const auto& [file, line, rule, code] : changes) {
        report["findings"].push_back({{"file", file},
                                      {"line", line},
                                      {"rule", rule->name},
                                      {"code", code},
                                      {"change", rule->change},
                                      {"remedy", rule->remedy},
                                      {"restored", rule->isRestored}});
    }
    for (const ScriptFile& file : files) {
        if (!file.error.empty()) {
            report["errors"].push_back({{"file", file.path.native()}, {"reason", file.error}});
        }
    }
    printJson(report);
}

} // namespace

Status checkScripts(const CheckOptions& options) {
    if (options.tclVersion == "8.6") {
        throw Trouble("--scripts lists what Tcl 9 has changed, so --tcl-version cannot be 8.6");
    }
    std::vector<ScriptFile> files = findScripts(options.paths);
    std::vector<Change> changes = findChanges(files, findTclsh(options.tclsh));
    std::erase_if(changes, [&](const Change& change) {
        return change.rule->isRestored && !options.withoutShim;
    });

    std::size_t readCount = 0;
    for (const ScriptFile& file : files) {
        readCount += file.error.empty() ? 1 : 0;
        if (!file.error.empty()) {
            complain(file.path.string() + ' ' + file.error);
        }
    }
    if (files.empty()) {
        complain("found no Tcl script to check");
    }
    if (options.json) {
        printAsJson(changes, files, readCount, !options.withoutShim);
    } else {
        printAsText(changes, readCount, !options.withoutShim);
    }
    if (readCount != files.size()) {
        return Status::trouble;
    }
    if (changes.empty()) {
        return files.empty() ? Status::unknown : Status::yes;
    }
    return options.withoutShim ? Status::no : Status::unknown;
}

} // namespace tclshim::tools
