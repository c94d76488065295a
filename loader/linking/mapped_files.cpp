#include "loader/linking/mapped_files.hpp"

#include "analysis/analysis.hpp"
#include "analysis/tcl/symbols.hpp"
#include "host/lifetime.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace tclshim::loader {
namespace {

/// The files of the adapted libraries, by the address of each library. Those libraries may stay
/// mapped from one life of the host to the next.
host::PerProcess<std::map<std::uintptr_t, analysis::Library>> adaptedFiles;

/// Whether a file is the one that was mapped, as far as its segments and its build ID tell.
bool holds(const analysis::Image& file, const MappedImage& image) {
    const std::uintptr_t start = image.addressOf(0);
    const std::uintptr_t bias =
        image.extent().first -
        std::ranges::find(image.segments(), PT_LOAD, &Elf64_Phdr::p_type)->p_vaddr;
    return std::ranges::all_of(image.segments(), [&](const Elf64_Phdr& segment) {
        const std::uintptr_t address = bias + segment.p_vaddr;
        const std::string_view bytes = file.bytesAt(address - start);
        if (segment.p_type == PT_NOTE && !bytes.empty()) {
            return bytes.starts_with({reinterpret_cast<const char*>(address), segment.p_filesz});
        }
        return segment.p_type != PT_LOAD || bytes.size() == segment.p_filesz;
    });
}

const analysis::Library* adaptedFileOf(const Mapping::Entry& entry) {
    const auto found = adaptedFiles->find(entry.image.addressOf(0));
    // The library of that entry may have been unloaded, and another be mapped in its place.
    const bool isCurrent = !entry.isNew && found != adaptedFiles->end() &&
                           found->second.path == entry.image.path() &&
                           holds(found->second.image, entry.image);
    return isCurrent ? &found->second : nullptr;
}

analysis::Library fileOf(const Mapping::Entry& entry) {
    if (const analysis::Library* known = adaptedFileOf(entry)) {
        return *known;
    }
    analysis::Library file(entry.image.path(), entry.image.isProgram()
                                                   ? analysis::Accept::programs
                                                   : analysis::Accept::libraries);
    if (!holds(file.image, entry.image)) {
        throw analysis::Unreadable("has changed since it was loaded");
    }
    return file;
}

/// A plug-in often uses the symbols of the extension that opens it without naming that library.
std::vector<Mapping::Entry> withProviders(std::vector<Mapping::Entry> entries) {
    std::vector<std::uintptr_t> targets;
    for (const SymbolUse& use : entries.front().image.symbolUses()) {
        targets.push_back(MappedImage::read<std::uintptr_t>(use.site));
    }
    for (const MappedImage& image : MappedImage::all()) {
        const auto isIt = [&](const Mapping::Entry& entry) {
            return entry.image.extent() == image.extent();
        };
        const auto isInIt = [&](std::uintptr_t target) { return image.contains(target); };
        if (std::ranges::none_of(entries, isIt) && adaptedFileOf({image, false}) != nullptr &&
            std::ranges::any_of(targets, isInIt)) {
            entries.push_back({image, false});
        }
    }
    return entries;
}

} // namespace

bool isAdapted(const Mapping::Entry& entry) {
    return adaptedFileOf(entry) != nullptr;
}

bool importsTcl(const MappedImage& image) {
    return std::ranges::any_of(image.symbolUses(), [](const SymbolUse& use) {
        return use.definition == 0 && analysis::isTclSymbol(use.name);
    });
}

MappedFiles::MappedFiles(const Mapping& mapping) {
    for (const Mapping::Entry& entry : withProviders(mapping.entries)) {
        try {
            files.push_back(fileOf(entry));
            entries.push_back(entry);
        } catch (const analysis::Unreadable& fault) {
            if (files.empty()) {
                throw;
            }
            if (importsTcl(entry.image)) {
                throw analysis::Unreadable(std::string("needs ") + entry.image.path() + ", which " +
                                           fault.what());
            }
        }
    }
}

void MappedFiles::forgetUnmapped() {
    std::set<std::uintptr_t> starts;
    for (const MappedImage& image : MappedImage::all()) {
        starts.insert(image.addressOf(0));
    }
    std::erase_if(*adaptedFiles,
                  [&starts](const auto& file) { return !starts.contains(file.first); });
}

const Mapping::Entry& MappedFiles::entryOf(const std::filesystem::path& path) const {
    return entries.at(std::ranges::find(files, path, &analysis::Library::path) - files.begin());
}

void MappedFiles::remember(const std::filesystem::path& path) const {
    adaptedFiles->insert_or_assign(entryOf(path).image.addressOf(0),
                                   *std::ranges::find(files, path, &analysis::Library::path));
}

} // namespace tclshim::loader
