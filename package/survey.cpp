#include "package/survey.hpp"

#include "dialect/paths.hpp"
#include "package/script_text.hpp"

namespace tclshim::package {
namespace {

bool isLiteralName(std::string_view word) {
    return !word.empty() && std::ranges::all_of(word, [](char c) {
        return c > ' ' && !contains("$[]{}\"\\", {&c, 1});
    });
}

bool asksForTclsVersion(std::string_view line) {
    constexpr std::string_view ways[] = {" Tcl ",      " Tcl]",       "tclversion",
                                         "patchlevel", "tcl_version", "tcl_patchLevel"};
    return std::ranges::any_of(ways, [line](std::string_view way) { return contains(line, way); });
}

} // namespace

bool IndexSummary::mayOffer(std::string_view package) const {
    return mayOfferOthers || std::ranges::count(packages, package) != 0;
}

bool IndexSummary::mentions(std::string_view package) const {
    const std::string_view tail = std::string_view(folder.name).substr(folder.name.rfind('/') + 1);
    return std::ranges::count(packages, package) != 0 ||
           (mayOfferOthers && (contains(text, package) || contains(tail, package)));
}

std::optional<IndexSummary> summariseIndex(const Path& folder) {
    const std::optional<std::string> text = readFile(folder + dialect::indexName);
    if (!text) {
        return std::nullopt;
    }
    constexpr std::string_view offer = "ifneeded";
    IndexSummary summary{folder};
    bool readsIndexes = false;
    // The depth inside an ifneeded script, where a `source` runs only when the package loads.
    std::ptrdiff_t openBraces = 0;
    for (std::string_view line : codeLines(*text)) {
        readsIndexes |=
            contains(line, "pkgIndex") || (openBraces == 0 && line.starts_with("source"));
        const std::string_view script =
            line.substr(openBraces > 0 ? 0 : std::min(line.find(offer), line.size()));
        openBraces += std::ranges::count(script, '{') - std::ranges::count(script, '}');
        openBraces = std::max<std::ptrdiff_t>(openBraces, 0);
        summary.extendsSearch |= contains(line, "auto_path") || contains(line, "tm::");
        summary.asksVersion = summary.asksVersion || asksForTclsVersion(line);
        for (std::size_t at = 0; (at = line.find(offer)) != std::string_view::npos;) {
            line = trimmedLeft(line.substr(at + offer.size()));
            const std::string_view name = line.substr(0, line.find_first_of(" \t"));
            if (isLiteralName(name)) {
                summary.packages.emplace_back(name);
            } else {
                summary.mayOfferOthers = true;
            }
        }
    }
    if (!summary.extendsSearch && (readsIndexes || summary.packages.empty())) {
        summary.extendsSearch = true;
        summary.mayOfferOthers |= std::ranges::any_of(entriesOf(folder), &Entry::mayBeFolder);
    }
    if (summary.mayOfferOthers) {
        summary.text = *text;
    }
    return summary;
}

std::vector<IndexSummary> summariseIndexes(const Path& folder) {
    std::vector<Entry> entries = entriesOf(folder);
    entries.push_back({"", folder, true});
    std::vector<IndexSummary> summaries;
    for (const Entry& entry : entries) {
        if (auto summary = entry.mayBeFolder ? summariseIndex(entry.path) : std::nullopt) {
            summaries.push_back(std::move(*summary));
        }
    }
    return summaries;
}

} // namespace tclshim::package
