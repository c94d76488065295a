#include "loader/image.hpp"

#include "analysis/elf/platform.hpp"
#include "analysis/elf/relocations.hpp"

#include <algorithm>
#include <system_error>

#include <dlfcn.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

namespace tclshim::loader {
namespace {

std::uintptr_t pageSize() {
    return static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
}

std::uintptr_t pageOf(std::uintptr_t address) {
    return address & ~(pageSize() - 1);
}

void protect(std::uintptr_t page, int protection) {
    if (mprotect(reinterpret_cast<void*>(page), pageSize(), protection) != 0) {
        throw std::system_error(errno, std::generic_category(),
                                "this system does not let tclshim adjust the loaded library");
    }
}

} // namespace

MappedImage::MappedImage(const std::filesystem::path& path, int flags) {
    void* handle = dlopen(path.c_str(), flags);
    if (handle == nullptr) {
        const char* error = dlerror();
        throw std::runtime_error(error != nullptr ? error : path.string() + " is not loaded");
    }
    const std::shared_ptr<void> owner(handle, dlclose);
    struct Search {
        const link_map* map;
        MappedImage* found;
    } search{nullptr, this};
    dlinfo(handle, RTLD_DI_LINKMAP, static_cast<void*>(&search.map));
    dl_iterate_phdr(
        [](dl_phdr_info* library, std::size_t, void* data) {
            const auto& [map, found] = *static_cast<Search*>(data);
            const MappedImage image(*library);
            if (image.dynamic_ != map->l_ld) {
                return 0;
            }
            *found = image;
            return 1;
        },
        &search);
    handle_ = owner;
}

MappedImage::MappedImage(const dl_phdr_info& library)
    : path_(library.dlpi_name), bias_(library.dlpi_addr),
      segments_(library.dlpi_phdr, library.dlpi_phnum) {
    if (const auto first = std::ranges::find(segments_, PT_LOAD, &Elf64_Phdr::p_type);
        first != segments_.end()) {
        origin_ = analysis::originOf(first->p_vaddr);
    }
    if (const auto dynamic = std::ranges::find(segments_, PT_DYNAMIC, &Elf64_Phdr::p_type);
        dynamic != segments_.end()) {
        dynamic_ = reinterpret_cast<const Elf64_Dyn*>(bias_ + dynamic->p_vaddr);
    }
}

std::vector<MappedImage> MappedImage::all() {
    std::vector<MappedImage> images;
    dl_iterate_phdr(
        [](dl_phdr_info* library, std::size_t, void* data) {
            if (const MappedImage image(*library); image.dynamic_ != nullptr) {
                static_cast<std::vector<MappedImage>*>(data)->push_back(image);
            }
            return 0;
        },
        &images);
    return images;
}

const char* MappedImage::path() const {
    static const char* const program = []() -> const char* {
        // The link also leads to a file that has been deleted or replaced. But if the dynamic
        // linker was run as the command, it leads to that.
        constexpr const char* link = "/proc/self/exe";
        if (getauxval(AT_BASE) == 0 || access(link, F_OK) != 0) {
            return reinterpret_cast<const char*>(getauxval(AT_EXECFN));
        }
        const char* file = realpath(link, nullptr);
        return file != nullptr ? file : link;
    }();
    return isProgram() ? program : path_;
}

std::vector<std::string_view> MappedImage::names(Elf64_Sxword tag) const {
    std::vector<std::string_view> found;
    for (const Elf64_Dyn* entry = dynamic_; entry->d_tag != DT_NULL; ++entry) {
        if (entry->d_tag == tag) {
            found.emplace_back(
                reinterpret_cast<const char*>(dynamicAddress(DT_STRTAB) + entry->d_un.d_val));
        }
    }
    return found;
}

std::string_view MappedImage::soname() const {
    const std::vector<std::string_view> found = names(DT_SONAME);
    return found.empty() ? "" : found.back();
}

std::optional<std::filesystem::path> MappedImage::fileAt(const void* address) {
    Dl_info library{};
    if (dladdr(address, &library) == 0 || library.dli_fname == nullptr) {
        return std::nullopt;
    }
    return library.dli_fname;
}

std::pair<std::uintptr_t, std::uintptr_t> MappedImage::extent() const {
    std::uint64_t start = UINT64_MAX;
    std::uint64_t end = 0;
    for (const Elf64_Phdr& segment : segments_) {
        if (segment.p_type == PT_LOAD) {
            start = std::min(start, segment.p_vaddr);
            end = std::max(end, segment.p_vaddr + segment.p_memsz);
        }
    }
    return {bias_ + start, bias_ + end};
}

bool MappedImage::contains(std::uintptr_t address) const {
    const auto [start, end] = extent();
    return address >= start && address < end;
}

void* MappedImage::symbol(const char* name) const {
    return dlsym(handle_.get(), name);
}

std::uintptr_t MappedImage::dynamicValue(Elf64_Sxword tag) const {
    const Elf64_Dyn* entry = dynamic_;
    while (entry->d_tag != DT_NULL && entry->d_tag != tag) {
        ++entry;
    }
    return entry->d_tag == tag ? entry->d_un.d_val : 0;
}

// The dynamic linker has already added the load address to such an entry, unless the dynamic
// section is read-only.
std::uintptr_t MappedImage::dynamicAddress(Elf64_Sxword tag) const {
    const std::uintptr_t value = dynamicValue(tag);
    return contains(value) ? value : bias_ + value;
}

void MappedImage::redefine(std::string_view name, std::uintptr_t address) const {
    const auto present = reinterpret_cast<std::uintptr_t>(symbol(std::string(name).c_str()));
    const auto* names = reinterpret_cast<const char*>(dynamicAddress(DT_STRTAB));
    // The table's length is not recorded, but dlsym has just found the symbol in it.
    const auto* entry = reinterpret_cast<const Elf64_Sym*>(dynamicAddress(DT_SYMTAB));
    while (entry->st_shndx == SHN_UNDEF || names + entry->st_name != name) {
        ++entry;
    }
    // An indirect function (STT_GNU_IFUNC) is left alone: its entry holds its resolver's address.
    if (bias_ + entry->st_value == present) {
        write(reinterpret_cast<std::uintptr_t>(&entry->st_value), address - bias_);
    }
}

std::vector<SymbolUse> MappedImage::symbolUses() const {
    const auto* symbols = reinterpret_cast<const Elf64_Sym*>(dynamicAddress(DT_SYMTAB));
    const auto* names = reinterpret_cast<const char*>(dynamicAddress(DT_STRTAB));
    const auto tableAt = [this](Elf64_Sxword address, Elf64_Sxword size) {
        return std::span(reinterpret_cast<const Elf64_Rela*>(dynamicAddress(address)),
                         dynamicValue(size) / sizeof(Elf64_Rela));
    };

    std::vector<SymbolUse> uses;
    using analysis::Relocation;
    analysis::forEachRelocation(analysis::hostMachine, tableAt, [&](const Relocation& relocation) {
        if (relocation.kind != Relocation::Kind::relative) {
            const Elf64_Sym& used = symbols[relocation.symbol];
            uses.push_back({names + used.st_name, bias_ + relocation.site, relocation.addend,
                            used.st_shndx != SHN_UNDEF ? bias_ + used.st_value : 0,
                            ELF64_ST_BIND(used.st_info) == STB_WEAK});
        }
    });
    return uses;
}

int MappedImage::protectionOf(std::uintptr_t page) const {
    int protection = PROT_NONE;
    for (const Elf64_Phdr& segment : segments_) {
        const std::uintptr_t start = bias_ + segment.p_vaddr;
        const std::uintptr_t end = start + segment.p_memsz;
        if (segment.p_type == PT_GNU_RELRO && page >= pageOf(start) && page < pageOf(end)) {
            return PROT_READ;
        }
        if (segment.p_type == PT_LOAD && page >= pageOf(start) && page < end) {
            protection = PROT_READ | ((segment.p_flags & PF_W) != 0 ? PROT_WRITE : 0) |
                         ((segment.p_flags & PF_X) != 0 ? PROT_EXEC : 0);
        }
    }
    return protection;
}

void MappedImage::writeBytes(std::uintptr_t address, std::span<const std::byte> bytes) const {
    while (!bytes.empty()) {
        const std::uintptr_t page = pageOf(address);
        const std::size_t count = std::min(bytes.size(), page + pageSize() - address);
        const int protection = protectionOf(page);
        if (protection == PROT_NONE) {
            throw std::runtime_error("the file has changed since it was loaded");
        }
        // Code stays executable during the write, because another thread may be running it.
        protect(page, protection | PROT_WRITE);
        std::memcpy(reinterpret_cast<void*>(address), bytes.data(), count);
        protect(page, protection);
        address += count;
        bytes = bytes.subspan(count);
    }
}

} // namespace tclshim::loader
