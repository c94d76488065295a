#include "loader/drop_in/open_tcl9.hpp"

#include "analysis/elf/library_search.hpp"
#include "analysis/tcl/symbols.hpp"
#include "host/host.hpp"
#include "host/symbols.hpp"
#include "loader/linking/staged_open.hpp"

#include <cstdlib>

namespace tclshim::loader {
namespace {

/// A Tcl that is not the system's may have its own libtommath and zlib beside it.
std::vector<MappedImage> openNeighbours(const analysis::Image& library,
                                        const std::filesystem::path& folder) {
    std::vector<MappedImage> neighbours;
    for (const std::string_view name : library.needed()) {
        const std::filesystem::path file = folder / name;
        const auto hasName = [name](const MappedImage& other) { return other.soname() == name; };
        if (!analysis::isRunTimeLibrary(name) && std::filesystem::exists(file) &&
            std::ranges::none_of(MappedImage::all(), hasName)) {
            neighbours.emplace_back(file, RTLD_NOW | RTLD_LOCAL);
        }
    }
    return neighbours;
}

// RTLD_DEEPBIND would spare openTcl9 its rebinding, but Tcl would then miss the program's own
// malloc and its copy of `environ`.
MappedImage openChosenLibrary() {
    constexpr int flags = RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE;
    if (const char* chosen = secure_getenv("TCLSHIM_LIBTCL");
        chosen != nullptr && *chosen != '\0') {
        try {
            const std::filesystem::path file = std::filesystem::weakly_canonical(chosen);
            const analysis::Image library(file);
            const std::vector<MappedImage> neighbours = openNeighbours(library, file.parent_path());
            if (analysis::abiOfLibrary(library.soname()) != analysis::Abi::tcl9) {
                throw analysis::Unreadable("is not the shared library of a Tcl 9");
            }
            return {std::filesystem::absolute(chosen), flags};
        } catch (const analysis::Unreadable& fault) {
            throw std::runtime_error(std::string("TCLSHIM_LIBTCL names ") + chosen + ", which " +
                                     fault.what());
        }
    }
    for (const char* name : {"libtcl9.0.so", "libtcl9.1.so"}) {
        if (void* handle = dlopen(name, flags)) {
            dlclose(handle);
            return {name, flags};
        }
    }
    throw std::runtime_error("there is no libtcl9.0.so or libtcl9.1.so. Install Tcl 9, or name its "
                             "library in TCLSHIM_LIBTCL");
}

/// Points a library's references to its own symbols at those. Each write costs system calls, and
/// Tcl 9 has 1,400 such references, so those in one page are written together.
void bindToItself(const MappedImage& library) {
    std::vector<SymbolUse> uses = library.symbolUses();
    std::erase_if(uses, [](const SymbolUse& use) { return use.definition == 0; });
    std::ranges::sort(uses, {}, &SymbolUse::site);
    constexpr std::uintptr_t smallestPage = 4096;
    for (auto use = uses.begin(); use != uses.end();) {
        const std::uintptr_t first = use->site;
        const auto* mapped = reinterpret_cast<const std::byte*>(first);
        std::vector<std::byte> batch;
        for (; use != uses.end() && use->site / smallestPage == first / smallestPage; ++use) {
            const std::uintptr_t address = use->definition + use->addend;
            batch.insert(batch.end(), mapped + batch.size(), mapped + (use->site - first));
            std::ranges::copy(std::as_bytes(std::span(&address, 1)), std::back_inserter(batch));
        }
        library.writeBytes(first, batch);
    }
}

void bindToTcl9(const MappedImage& image, const host::HostSymbols& hostSymbols) {
    for (const SymbolUse& use : image.symbolUses()) {
        const bool isTcls = use.definition == 0 && std::string_view(use.name).starts_with("Tcl");
        if (const void* function = isTcls ? hostSymbols.find(use.name) : nullptr) {
            image.write(use.site, reinterpret_cast<std::uintptr_t>(function) + use.addend);
        }
    }
}

} // namespace

MappedImage openTcl9() {
    for (const MappedImage& image : MappedImage::all()) {
        if (analysis::abiOfLibrary(image.soname()) == analysis::Abi::tcl9) {
            throw std::runtime_error("the process has a Tcl 9 of its own. Load old code into that "
                                     "after \"package require tclshim\"");
        }
    }
    MappedImage library = openChosenLibrary();
    bindToItself(library);
    return library;
}

MappedImage openForTcl9(const std::filesystem::path& file, int dlopenFlags) {
    const host::HostSymbols hostSymbols(host::state.table);
    return openStaged(file, (dlopenFlags & ~RTLD_NOW) | RTLD_LAZY,
                      [&hostSymbols](const Mapping& mapping) {
                          for (const auto& [image, isNew] : mapping.entries) {
                              if (isNew) {
                                  bindToTcl9(image, hostSymbols);
                              }
                          }
                      });
}

} // namespace tclshim::loader
