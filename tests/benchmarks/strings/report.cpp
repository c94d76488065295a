// Formats the tables of ratios and the SVG chart.

#include "tests/benchmarks/strings/report.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iomanip>
#include <sstream>

namespace tclshim::bench {
namespace {

constexpr double giga = 1e9;

/// The geometric mean over the well-formed texts. It is 0 unless all were measured.
Speeds meanOf(const Result& result, std::size_t size) {
    Speeds mean{1, 1};
    for (std::size_t script = 0; script < wellFormedScripts; ++script) {
        const Speeds& speeds = result.bySizeAndScript[size][script];
        mean.shim *= std::pow(speeds.shim, 1.0 / wellFormedScripts);
        mean.fasterTcl *= std::pow(speeds.fasterTcl, 1.0 / wellFormedScripts);
    }
    return mean;
}

void printRatio(const Speeds& speeds) {
    if (speeds.shim > 0 && speeds.fasterTcl > 0) {
        std::printf("%9.2f", speeds.shim / speeds.fasterTcl);
    } else {
        std::printf("%9s", "-");
    }
}

bool wasMeasured(const Result& result, std::size_t size) {
    const auto& row = result.bySizeAndScript[size];
    return std::any_of(row.begin(), row.end(), [](const Speeds& each) { return each.shim > 0; });
}

std::string labelOf(const Result& result) {
    return result.slot != 0 ? result.name + " (" + std::to_string(result.slot) + ")" : result.name;
}

void printTable(const std::vector<Result>& results, std::size_t size) {
    std::printf("\n%-15s", sizes[size].name);
    for (const char* name : scriptNames) {
        std::printf("%9s", name);
    }
    std::printf("%9s%9s%9s\n", "mean", "GB/s", "Tcl GB/s");
    for (const Result& result : results) {
        if (wasMeasured(result, size)) {
            std::printf("%-15s", labelOf(result).c_str());
            for (const Speeds& speeds : result.bySizeAndScript[size]) {
                printRatio(speeds);
            }
            const Speeds mean = meanOf(result, size);
            printRatio(mean);
            std::printf("%9.2f%9.2f\n", mean.shim / giga, mean.fasterTcl / giga);
        }
    }
}

} // namespace

void printRatios(const std::vector<Result>& results, const std::string& title) {
    std::printf("%s\nTimes the speed of the faster Tcl. Means are geometric, and leave out the "
                "damaged text.\n",
                title.c_str());
    for (std::size_t size = 0; size < sizes.size(); ++size) {
        if (std::any_of(results.begin(), results.end(),
                        [size](const Result& result) { return wasMeasured(result, size); })) {
            printTable(results, size);
        }
    }
}

std::string chartOf(const std::vector<Result>& results, const std::string& title) {
    constexpr int left = 120;
    constexpr int longestBar = 400;
    constexpr int rowHeight = 34;
    std::vector<std::pair<std::string, Speeds>> rows;
    double fastest = 1;
    for (const Result& result : results) {
        if (const Speeds mean = meanOf(result, headlineSize); result.slot != 0 && mean.shim > 0) {
            rows.emplace_back(labelOf(result), mean);
            fastest = std::max({fastest, mean.shim, mean.fasterTcl});
        }
    }

    std::ostringstream svg;
    svg << std::fixed << std::setprecision(1);
    const auto bar = [&](int y, double speed, const char* colour, const char* name) {
        const double width = longestBar * speed / fastest;
        svg << "<rect x='" << left << "' y='" << y << "' width='" << width << "' height='13' fill='"
            << colour << "'/><text x='" << left + width + 5 << "' y='" << y + 11 << "'>"
            << speed / giga << ' ' << name << "</text>\n";
    };
    svg << "<svg xmlns='http://www.w3.org/2000/svg' width='640' height='"
        << 44 + rowHeight * rows.size() << "' font-family='sans-serif' font-size='12'>\n"
        << "<rect width='100%' height='100%' fill='white'/>\n"
        << "<text x='10' y='22' font-weight='bold'>GB/s of UTF-8 at " << sizes[headlineSize].name
        << ", mean of five texts. " << title << "</text>\n";
    int y = 38;
    for (const auto& [label, speeds] : rows) {
        svg << "<text x='10' y='" << y + 18 << "'>" << label << "</text>\n";
        bar(y, speeds.shim, "#2166ac", "tclshim");
        bar(y + 14, speeds.fasterTcl, "#999999", "the faster Tcl");
        y += rowHeight;
    }
    svg << "</svg>\n";
    return svg.str();
}

} // namespace tclshim::bench
