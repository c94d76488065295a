#include "tools/check/scan.hpp"

#include "loader/recipes/catalogue.hpp"
#include "tools/terminal.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <map>
#include <set>

#include <unistd.h>

namespace tclshim::tools {
namespace {

namespace fs = std::filesystem;

/// Shows how many files are done, on the terminal's last line. A short scan shows nothing.
class Progress {
public:
    explicit Progress(std::size_t total) : total_(total) {}
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() { std::fputs(isShown_ ? "\r\033[K" : "", stderr); }

    void advance() {
        ++done_;
        if (isWanted_ && Clock::now() >= next_) {
            std::fprintf(stderr, "\rchecking file %zu of %zu", done_, total_);
            isShown_ = true;
            next_ = Clock::now() + interval;
        }
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds interval{200};

    std::size_t total_;
    std::size_t done_ = 0;
    bool isWanted_ = isTerminal(STDERR_FILENO);
    bool isShown_ = false;
    Clock::time_point next_ = Clock::now() + interval;
};

Finding unanalysed(const fs::path& path, Result result, std::string reason) {
    return {path, result, {std::move(reason)}, std::nullopt};
}

/// Maps each file to whether the user named it. A file that is no extension is an error if it was
/// named, and is skipped if it was only found in a folder.
using Files = std::map<fs::path, bool>;

// Links to folders are not followed, so that no cycle can form.
void listFolder(const fs::path& folder, Files& files, Scan& scan) {
    std::vector<fs::path> folders;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        std::error_code ignored;
        if (fs::is_directory(entry->symlink_status(ignored))) {
            folders.push_back(entry->path());
        } else {
            files.emplace(entry->path(), false);
        }
    }
    if (error) {
        scan.findings.push_back(
            unanalysed(folder, Result::error, "cannot be read: " + error.message()));
    }
    for (const fs::path& next : folders) {
        listFolder(next, files, scan);
    }
}

/// Drops the links that lead nowhere, or to a file that is checked under another name.
void dropNeedlessLinks(Files& files, Scan& scan) {
    std::error_code error;
    std::set<fs::path> targets;
    const auto isLink = [&error](const fs::path& path) { return fs::is_symlink(path, error); };
    for (const auto& [path, isNamed] : files) {
        if (isNamed || !isLink(path)) {
            targets.insert(fs::canonical(path, error));
        }
    }
    scan.skipped += std::erase_if(files, [&](const auto& file) {
        return !file.second && isLink(file.first) &&
               (!fs::exists(file.first, error) ||
                !targets.insert(fs::canonical(file.first, error)).second);
    });
}

/// Whether a file that is named like a shared library should be reported as damaged. A linker
/// script may have such a name, and is not damaged.
bool isRuinedLibrary(const fs::path& path) {
    std::error_code error;
    if (path.extension() != ".so" || !fs::is_regular_file(path, error)) {
        return false;
    }
    std::string start(64, '\0');
    start.resize(std::ifstream(path).read(start.data(), std::ssize(start)).gcount());
    return start.empty() || (!start.starts_with("\177ELF") &&
                             std::ranges::any_of(start, [](unsigned char c) { return c < '\t'; }));
}

std::optional<Finding> examine(const fs::path& path, bool isNamed, analysis::Target target) {
    try {
        if (!isNamed && analysis::identify(path) == analysis::Abi::none) {
            return std::nullopt;
        }
        analysis::Analysis analysis =
            analysis::analyse(path, loader::recipes(),
                              isNamed ? analysis::Accept::programs : analysis::Accept::libraries);
        if (analysis.abi == analysis::Abi::none && !analysis.hasOwnTcl &&
            (analysis.isProgram || analysis.initFunctions.empty())) {
            return unanalysed(path, Result::error,
                              analysis.isProgram ? "is a program that is not linked to Tcl"
                                                 : "is not a Tcl extension");
        }
        analysis::Verdict verdict = analysis::judge(analysis, target);
        return Finding{path, static_cast<Result>(verdict.outcome), std::move(verdict.reasons),
                       std::move(analysis), std::move(verdict.notes)};
    } catch (const analysis::ForeignPlatform& foreign) {
        return unanalysed(path, Result::unknown, foreign.what());
    } catch (const analysis::NotALibrary& other) {
        if (!isNamed && !isRuinedLibrary(path)) {
            return std::nullopt;
        }
        return unanalysed(path, Result::error, other.what());
    } catch (const analysis::Unreadable& unreadable) {
        return unanalysed(path, Result::error, unreadable.what());
    } catch (const std::bad_alloc&) {
        return unanalysed(path, Result::unknown, "takes more memory to analyse than there is");
    }
}

/// Drops each library that was found in a folder and is only a helper of an extension in the scan.
/// It has already been judged as a part of that extension.
void dropHelpers(const Files& files, Scan& scan) {
    std::error_code error;
    std::set<fs::path> helpers;
    for (const Finding& finding : scan.findings) {
        if (finding.analysis) {
            for (const analysis::Analysis& helper : finding.analysis->helpers) {
                helpers.insert(fs::canonical(helper.path, error));
            }
        }
    }
    scan.skipped += std::erase_if(scan.findings, [&](const Finding& finding) {
        return !files.at(finding.path) && finding.analysis &&
               finding.analysis->initFunctions.empty() &&
               helpers.contains(fs::canonical(finding.path, error));
    });
}

} // namespace

std::size_t Scan::count(Result result) const {
    return std::ranges::count(findings, result, &Finding::result);
}

Scan scanPaths(std::span<const std::string> paths, analysis::Target target) {
    Scan scan;
    Files files;
    for (const fs::path path : paths) {
        if (std::error_code ignored; fs::is_directory(path, ignored)) {
            listFolder(path, files, scan);
        } else {
            files[path] = true;
        }
    }
    dropNeedlessLinks(files, scan);

    Progress progress(files.size());
    for (const auto& [path, isNamed] : files) {
        progress.advance();
        if (std::optional<Finding> finding = examine(path, isNamed, target)) {
            scan.findings.push_back(std::move(*finding));
        } else {
            ++scan.skipped;
        }
    }
    dropHelpers(files, scan);
    std::ranges::sort(scan.findings, {},
                      [](const Finding& finding) { return finding.path.native(); });
    return scan;
}

} // namespace tclshim::tools
