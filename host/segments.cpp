#include "host/segments.hpp"

#include <algorithm>
#include <span>

#include <link.h>

namespace tclshim::host {

std::vector<std::string_view> segmentsOfFileAt(const void* address) {
    struct Search {
        std::uintptr_t address;
        std::vector<std::string_view> found{};
    } search{reinterpret_cast<std::uintptr_t>(address)};
    const auto visit = [](dl_phdr_info* file, std::size_t, void* data) {
        Search& wanted = *static_cast<Search*>(data);
        const std::span segments(file->dlpi_phdr, file->dlpi_phnum);
        if (std::ranges::none_of(segments, [&](const auto& segment) {
                return segment.p_type == PT_LOAD &&
                       wanted.address - file->dlpi_addr - segment.p_vaddr < segment.p_memsz;
            })) {
            return 0;
        }
        for (const auto& segment : segments) {
            if (segment.p_type == PT_LOAD && (segment.p_flags & PF_R) != 0) {
                wanted.found.emplace_back(
                    reinterpret_cast<const char*>(file->dlpi_addr + segment.p_vaddr),
                    segment.p_filesz);
            }
        }
        return 1;
    };
    dl_iterate_phdr(visit, &search);
    return std::move(search.found);
}

} // namespace tclshim::host
