#include "loader/drop_in/adopt.hpp"

#include "analysis/libraries.hpp"
#include "analysis/tcl/symbols.hpp"
#include "host/log.hpp"
#include "loader/analysis_cache.hpp"
#include "loader/patch.hpp"
#include "loader/refusal.hpp"
#include "loader/tk.hpp"

namespace tclshim::loader {
namespace {

/// How many libraries the dynamic linker has loaded so far.
std::uint64_t countLoads() {
    std::uint64_t count = 0;
    dl_iterate_phdr(
        [](dl_phdr_info* library, std::size_t, void* data) {
            *static_cast<std::uint64_t*>(data) = library->dlpi_adds;
            return 1;
        },
        &count);
    return count;
}

/// A program that finds Tcl with dlopen shows its use of Tcl only by its stub library.
bool hasOldStubs(const MappedImage& program) {
    try {
        return analysis::identifyAlone(analysis::Image(
                   program.path(), analysis::Accept::programs)) == analysis::Abi::tcl8;
    } catch (const analysis::Unreadable&) {
        return false;
    }
}

bool usesTcl(const MappedImage& image) {
    return importsTcl(image) || std::ranges::count(image.names(DT_NEEDED), analysis::Abi::tcl8,
                                                   analysis::abiOfLibrary) != 0;
}

/// The files of the binaries that use Tcl and are not adapted, in the order of their loading.
std::vector<std::string> findCandidates() {
    static host::PerProcess<bool> hasSeenProgram;
    std::vector<std::string> files;
    inspectProgram([&files](const Mapping& mapping) {
        const auto lock = lockPatching();
        const MappedImage& program = mapping.entries.front().image;
        const bool programHasStubs =
            !std::exchange(*hasSeenProgram, true) && !usesTcl(program) && hasOldStubs(program);
        for (const MappedImage& image : MappedImage::all()) {
            const bool isTcl = analysis::abiOfLibrary(image.soname()) != analysis::Abi::none;
            if (!isTcl && !isAdapted({image, false}) && !image.contains(mapping.carrier) &&
                (usesTcl(image) || (programHasStubs && image.isProgram()))) {
                files.emplace_back(image.path());
            }
        }
    });
    return files;
}

void adopt(const std::string& file) {
    const host::HostSymbols hostSymbols(host::state.table);
    const auto inspect = [&hostSymbols](const Mapping& mapping) {
        const auto lock = lockPatching();
        if (isAdapted(mapping.entries.front())) {
            return; // It is a helper of an earlier one.
        }
        MappedFiles mapped(mapping);
        for (std::size_t i = 0; i < mapped.files.size(); ++i) {
            mapped.files[i].hasRun |= !isAdapted(mapped.entries[i]);
        }
        if (analysis::identify(mapped.files, analysis::Abi::tcl8) != analysis::Abi::tcl8) {
            return; // `load` has bound it to Tcl 9, or it gets its tables by itself.
        }
        const std::shared_ptr<const analysis::Analysis> analysis = analysisOf(mapped.files);
        host::log(analysis->path.string() + ": linked to the drop-in");
        refuseIfItFails(*analysis);
        patchBinary(*analysis, mapped, mapping, hostSymbols);
        noteIfTk8(*analysis);
    };
    if (file == MappedImage::all().front().path()) {
        inspectProgram(inspect);
    } else {
        // It stays for good. Another library in its place would be taken for adopted.
        openStaged(file, RTLD_LAZY | RTLD_NODELETE, inspect);
    }
}

} // namespace

void adoptNewBinaries() {
    static std::atomic<std::uint64_t> loadsSeen;
    static thread_local bool isAdopting = false; // A library's constructor may call Tcl meanwhile.
    if (countLoads() == loadsSeen || std::exchange(isAdopting, true)) {
        return;
    }
    // Each inspection loads one library of its own. Any other load may have brought a candidate.
    std::uint64_t expected = countLoads() + 1;
    for (const std::string& file : findCandidates()) {
        try {
            adopt(file);
            ++expected;
        } catch (const std::exception& fault) {
            throw std::runtime_error("refusing to run \"" + file + "\": " + fault.what());
        }
    }
    loadsSeen = expected;
    isAdopting = false;
}

} // namespace tclshim::loader
