#include "analysis/tcl/versions.hpp"

#include "analysis/tcl/catalogue.hpp"

#include <algorithm>
#include <charconv>

namespace tclshim::analysis {
namespace {

struct Release {
    int major = 0;
    int minor = 0;
    bool hasMore = false; ///< It goes on, as "8.6.1" and "8.6b1" do.

    explicit Release(std::string_view text) {
        const char* end = text.data() + text.size();
        const char* rest = std::from_chars(text.data(), end, major).ptr;
        if (rest != end && *rest == '.') {
            rest = std::from_chars(rest + 1, end, minor).ptr;
        }
        hasMore = rest != end;
    }

    std::pair<int, int> number() const { return {major, minor}; }
};

std::string_view firstReleaseWith(const Function& function) {
    switch (function.table) {
    case abi::Table::core:
        break;
    case abi::Table::tommath:
        return "8.5";
    case abi::Table::oo:
    case abi::Table::ooInternal:
    case abi::Table::utf32:
        return "8.6";
    default:
        return "8.4";
    }
    // Each release added its functions at the end of the table.
    constexpr std::pair<std::size_t, std::string_view> sizes[] = {
        {494, "8.4"}, {580, "8.5"}, {abi::tcl86SlotCount, "8.6"}};
    for (const auto& [size, release] : sizes) {
        if (function.number < size) {
            return release;
        }
    }
    return "8.7";
}

} // namespace

bool isMetBy(const Request& request, std::string_view release) {
    const std::string_view text = request.version;
    const auto actual = Release(release).number();
    const std::size_t dash = text.find('-');
    const auto lowest = Release(text.substr(0, dash)).number();
    if (actual < lowest) {
        return false;
    }
    if (request.isExact) {
        return actual == lowest;
    }
    if (dash == std::string_view::npos) {
        return actual.first == lowest.first;
    }
    const Release limit(text.substr(dash + 1));
    return dash + 1 == text.size() || actual < limit.number() ||
           (actual == limit.number() && limit.hasMore);
}

bool testsVersion(const Analysis& analysis) {
    return std::ranges::any_of(analysis.functions, [&analysis](const Function& function) {
        const auto* declaration = declarationOf(analysis.abi, function.table, function.number);
        return declaration != nullptr && declaration->has(abi::Attribute::tellsVersion);
    });
}

bool isMissingFrom9(abi::Version release, const Function& function) {
    if (function.table != abi::Table::core || function.name.empty()) {
        return false;
    }
    const auto declaration = abi::declarationIn(release, function.number);
    return !declaration || declaration->name != function.name ||
           abi::isDisabledIn(release, function.number);
}

std::vector<Function> findMissingFrom9(abi::Version release, const Analysis& analysis) {
    std::vector<Function> missing;
    for (const Function& function : analysis.functions) {
        const bool findsNull = function.number < abi::sizeOf(abi::Table::core) &&
                               std::ranges::count(analysis.optionalFunctions, function) != 0 &&
                               !abi::declarationIn(release, function.number);
        if (isMissingFrom9(release, function) && !findsNull) {
            missing.push_back(function);
        }
    }
    return missing;
}

std::string_view oldestReleaseFor(const Analysis& analysis) {
    if (analysis.abi == Abi::tcl9) {
        const bool needs91 = std::ranges::any_of(
            findMissingFrom9(abi::Version::tcl90, analysis),
            [](const Function& function) { return function.number != abi::slotAddedWithin90; });
        return needs91 ? "9.1" : "9.0";
    }
    if (analysis.abi != Abi::tcl8) { // tclshim supplies what Tcl 8.6 lacks.
        return "8.6";
    }
    std::string_view oldest = "8.4";
    for (const Function& function : analysis.functions) {
        if (const std::string_view release = firstReleaseWith(function);
            release != "8.7" || !testsVersion(analysis)) {
            oldest = std::max(oldest, release);
        }
    }
    for (const Analysis& helper : analysis.helpers) {
        oldest = std::max(oldest, oldestReleaseFor(helper));
    }
    return oldest;
}

} // namespace tclshim::analysis
