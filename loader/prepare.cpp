#include "loader/prepare.hpp"

#include "analysis/tcl/verdict.hpp"
#include "host/host.hpp"
#include "host/log.hpp"
#include "loader/imports.hpp"
#include "loader/obj_types/guards.hpp"
#include "loader/obj_types/move_types.hpp"
#include "loader/tk.hpp"

#include <map>
#include <mutex>
#include <tuple>

#include <dlfcn.h>
#include <sys/stat.h>

namespace tclshim::loader {
namespace {

using analysis::Analysis;

// Recursive, because dlopen runs constructors, and those may load more.
std::recursive_mutex preparing;

/// Each interpreter loads a binary anew, but one analysis serves them all.
std::shared_ptr<const Analysis> analysisOf(const std::filesystem::path& file) {
    using Identity = std::tuple<dev_t, ino_t, off_t, time_t, long>;
    struct Entry {
        Identity identity;
        std::shared_ptr<const Analysis> analysis;
    };
    static auto& known = *new std::map<std::filesystem::path, Entry>;

    struct stat status {};
    stat(file.c_str(), &status);
    const Identity identity{status.st_dev, status.st_ino, status.st_size, status.st_ctim.tv_sec,
                            status.st_ctim.tv_nsec};
    Entry& entry = known[file];
    if (entry.analysis == nullptr || entry.identity != identity) {
        entry = {identity, std::make_shared<const Analysis>(analysis::analyse(file))};
    }
    return entry.analysis;
}

void judge(const Analysis& analysis) {
    const analysis::Verdict verdict =
        analysis::judge(analysis, {.version = host::state.version, .isLoadedByShim = true});
    std::string reasons;
    for (const std::string& reason : verdict.reasons) {
        reasons += (reasons.empty() ? "it " : "; it ") + reason;
    }
    if (verdict.outcome == analysis::Outcome::fails) {
        throw Refusal(reasons);
    }
    if (verdict.outcome == analysis::Outcome::unknown) {
        host::log(analysis.path.string() + " may not work: " + reasons);
    }
}

/// A binary and its helpers may handle each other's values, so one answer serves them all.
bool needsShadows(const Analysis& analysis) {
    const auto isStuck = [](const analysis::ObjType& type) {
        return !type.isMovable && !type.isFollowedByZeros;
    };
    return analysis.hasUnlistedTypes || std::ranges::any_of(analysis.objTypes, isStuck) ||
           std::ranges::any_of(analysis.helpers, needsShadows);
}

void moveTypes(const Analysis& analysis, const MappedImage& image, std::vector<MovedType>& moved) {
    for (const analysis::ObjType& type : analysis.objTypes) {
        if (type.isFollowedByZeros) {
            adaptTypeInPlace(image, type);
        } else {
            moved.push_back(moveType(image, type));
            host::log(analysis.path.string() + ": moved the value type \"" + type.name + '"');
        }
    }
    followMovedTypes(image, moved);
}

/// Adjusts a library and, before it, the helpers that came with it.
void adjust(const Analysis& analysis, bool withShadows, std::vector<MovedType>& moved) {
    for (const Analysis& helper : analysis.helpers) {
        adjust(helper, withShadows, moved);
    }
    const MappedImage image(analysis.path, RTLD_LAZY | RTLD_NOLOAD);
    if (withShadows) {
        host::log(analysis.path.string() +
                  ": shadowing its value types, which cannot all be moved");
        guardTypesOf(analysis, image);
    } else if (host::isTcl9()) {
        moveTypes(analysis, image, moved);
    }
    rebindImports(image);
}

} // namespace

Prepared prepare(const std::filesystem::path& file, int dlopenFlags, bool isTrusted) {
    const std::scoped_lock lock(preparing);
    const std::shared_ptr<const Analysis> analysis = analysisOf(file);
    if (analysis->abi != analysis::Abi::none && !isTrusted) {
        judge(*analysis);
    }
    if (host::isTcl9()) {
        if (!isTrusted && clashesWithTk9(*analysis)) {
            throw Refusal("it links to Tk 8, and this process already has Tk 9");
        }
        provideImports(*analysis);
    }
    const MappedImage image(file, dlopenFlags);
    noteIfTk8(*analysis);
    std::vector<MovedType> moved;
    adjust(*analysis, host::isTcl9() && needsShadows(*analysis), moved);
    return {image, analysis};
}

void prepareRebuilt(const void* addressInBinary) {
    const auto file = MappedImage::fileAt(addressInBinary);
    const std::scoped_lock lock(preparing);
    std::shared_ptr<const Analysis> analysis;
    std::optional<MappedImage> image;
    try {
        analysis = analysisOf(file.value_or(""));
        image.emplace(analysis->path, RTLD_LAZY | RTLD_NOLOAD);
    } catch (const std::runtime_error&) {
        // A part of the program, or a deleted copy from a virtual file system. The header has made
        // its types safe, so it can do without the rest.
        return;
    }
    judge(*analysis);
    for (const analysis::ObjType& type : analysis->objTypes) {
        adaptTypeInPlace(*image, type);
    }
}

int failLoading(Tcl_Interp* interp, std::string_view name) {
    const std::string quoted = '"' + std::string(name) + "\": ";
    try {
        throw;
    } catch (const Refusal& refusal) {
        return host::fail(interp, "tclshim: refusing to load " + quoted + refusal.what(),
                          {"TCLSHIM", "REFUSED", name});
    } catch (const std::exception& error) {
        return host::fail(interp, "tclshim: couldn't load file " + quoted + error.what(),
                          {"TCLSHIM", "LOAD", name});
    }
}

const char* describe(analysis::Abi abi) {
    constexpr const char* names[] = {"none", "tcl8", "tcl9", "tclshim"};
    return names[static_cast<int>(abi)];
}

} // namespace tclshim::loader
