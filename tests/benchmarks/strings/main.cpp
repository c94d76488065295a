// Times tclshim's string functions and those of the real Tcls in one run, and prints the ratios.
//
//     string_benchmarks [--benchmark_filter=REGEX ...] [CHART.svg]
//
// A benchmark is named WORKLOAD/SIZE/SCRIPT/CONTENDER, where SCRIPT is a writing system and
// CONTENDER is tclshim or a real Tcl. Each benchmark is repeated, and its fastest repetition
// counts.

#include "impl32/kernel_choice.hpp"
#include "tests/benchmarks/strings/report.hpp"
#include "tests/benchmarks/strings/workloads.hpp"

#include <cstdlib>
#include <fstream>
#include <map>

namespace tclshim::bench {
namespace {

class FastestRuns : public benchmark::BenchmarkReporter {
public:
    /// Asks for `speed` to be kept at the highest speed that any run of the benchmark `name`
    /// reports.
    void watch(const std::string& name, double& speed) { speeds_[name] = &speed; }

    bool ReportContext(const Context&) override { return true; }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            const auto rate = run.counters.find("bytes_per_second");
            if (run.run_type == Run::RT_Iteration && rate != run.counters.end()) {
                double& speed = *speeds_.at(run.run_name.function_name);
                speed = std::max(speed, rate->second.value);
            }
        }
    }

private:
    std::map<std::string, double*> speeds_;
};

void registerWorkload(const Workload& workload, Result& result, FastestRuns& fastest) {
    for (const Contender& contender : contendersFor(workload)) {
        for (std::size_t size = 0; size < sizes.size(); ++size) {
            for (std::size_t script = 0; script < scriptNames.size(); ++script) {
                const std::string name = result.name + '/' + sizes[size].name + '/' +
                                         scriptNames[script] + '/' + contender.name;
                Speeds& speeds = result.bySizeAndScript[size][script];
                fastest.watch(name, contender.slots.isShim() ? speeds.shim : speeds.fasterTcl);
                const auto run = [=, &workload](benchmark::State& state) {
                    const std::string& text = textOf(Script{script}, sizes[size].bytes);
                    workload.run(state, contender, text);
                    state.SetBytesProcessed(state.iterations() * std::ssize(text));
                };
                benchmark::RegisterBenchmark(name.c_str(), run)
                    ->Iterations(sizes[size].iterations)
                    ->Repetitions(size <= headlineSize ? 15 : 2);
            }
        }
    }
}

int run(const char* chartPath) {
    FastestRuns fastest;
    std::vector<Result> results;
    results.reserve(allWorkloads().size());
    for (const Workload& workload : allWorkloads()) {
        registerWorkload(workload, results.emplace_back(Result{workload.name, workload.slot}),
                         fastest);
    }
    if (benchmark::RunSpecifiedBenchmarks(&fastest) == 0) {
        return EXIT_FAILURE;
    }
    impl32::chooseKernel(); // Repeats the package's choice, to learn the name of the kernel.
    const std::string title = std::string("Kernel ") + impl32::kernelName() + ", host Tcl " +
                              (test::hostTcl().isTcl9() ? "9" : "8.6");
    printRatios(results, title);
    if (chartPath != nullptr &&
        !(std::ofstream(chartPath) << chartOf(results, title) << std::flush)) {
        std::perror(chartPath);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

} // namespace
} // namespace tclshim::bench

int main(int argc, char** argv) {
    setenv("TCLSHIM_TEST_HOST", "9", 0);
    // The repetitions are interleaved, so that a busy moment on the machine cannot spoil every
    // repetition of one benchmark.
    std::string interleave = "--benchmark_enable_random_interleaving";
    std::vector<char*> arguments(argv, argv + argc);
    arguments.insert(arguments.begin() + 1, interleave.data());
    int count = argc + 1;
    benchmark::Initialize(&count, arguments.data());
    if (count > 2 || (count == 2 && arguments[1][0] == '-')) {
        std::fprintf(stderr, "usage: %s [--benchmark_filter=REGEX ...] [CHART.svg]\n", argv[0]);
        return EXIT_FAILURE;
    }
    return tclshim::bench::run(count == 2 ? arguments[1] : nullptr);
}
