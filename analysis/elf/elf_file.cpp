#include "analysis/elf/elf_file.hpp"

#include "analysis/analysis.hpp"
#include "analysis/elf/platform.hpp"

#include <algorithm>
#include <cstring>
#include <system_error>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace tclshim::analysis {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void throwSystemError() {
    throw Unloadable("cannot be read: " + std::generic_category().message(errno));
}

class Descriptor {
public:
    // Without O_NONBLOCK, opening a pipe would wait for a writer.
    explicit Descriptor(const std::filesystem::path& path)
        : number_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)) {
        if (number_ < 0) {
            throwSystemError();
        }
    }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { close(number_); }

    int number() const { return number_; }

    struct stat status() const {
        struct stat status {};
        if (fstat(number_, &status) != 0) {
            throwSystemError();
        }
        if (!S_ISREG(status.st_mode)) {
            throw NotALibrary("is not a regular file");
        }
        return status;
    }

    std::string start(std::size_t size) const {
        std::string bytes(size, '\0');
        const ssize_t count = pread(number_, bytes.data(), size, 0);
        if (count < 0) {
            throwSystemError();
        }
        bytes.resize(static_cast<std::size_t>(count));
        return bytes;
    }

private:
    int number_;
};

bool isMachO(std::string_view start) {
    constexpr std::array thin{"\xCF\xFA\xED\xFE"sv, "\xCE\xFA\xED\xFE"sv, "\xFE\xED\xFA\xCF"sv,
                              "\xFE\xED\xFA\xCE"sv};
    // Java's class files start like universal binaries, but go on with a version of 45 or more.
    const bool isUniversal =
        start.size() >= 8 && start.starts_with("\xCA\xFE\xBA\xBE\0\0\0"sv) && start[7] < 45;
    return isUniversal || std::ranges::count(thin, start.substr(0, 4)) != 0;
}

bool isPe(std::string_view start) {
    return start.starts_with("MZ") && start.find('\0') != std::string_view::npos;
}

std::string nameOfMachine(unsigned machine) {
    constexpr std::pair<unsigned, const char*> names[] = {
        {EM_386, "x86"},      {EM_X86_64, "x86-64"}, {EM_ARM, "ARM"},       {EM_AARCH64, "AArch64"},
        {EM_PPC, "PowerPC"},  {EM_PPC64, "PowerPC"}, {EM_S390, "IBM Z"},    {EM_MIPS, "MIPS"},
        {EM_RISCV, "RISC-V"}, {EM_SPARC, "SPARC"},   {EM_SPARCV9, "SPARC"}, {EM_IA_64, "Itanium"}};
    for (const auto& [number, name] : names) {
        if (number == machine) {
            return name;
        }
    }
    return "machine " + std::to_string(machine);
}

void requireElf(std::string_view start) {
    if (isPe(start)) {
        throw ForeignPlatform("is a Windows (PE) binary, and only ELF can be analysed");
    }
    if (isMachO(start)) {
        throw ForeignPlatform("is a macOS (Mach-O) binary, and only ELF can be analysed");
    }
    if (!start.starts_with(ELFMAG)) {
        throw NotALibrary(start.empty() ? "is empty" : "is not an ELF file");
    }
    if (start.size() < sizeof(Elf64_Ehdr)) {
        throw Unloadable("is truncated: it ends inside its ELF header");
    }
}

void requireOurPlatform(const Elf64_Ehdr& header) {
    const unsigned width = header.e_ident[EI_CLASS];
    const unsigned order = header.e_ident[EI_DATA];
    if ((width != ELFCLASS32 && width != ELFCLASS64) ||
        (order != ELFDATA2LSB && order != ELFDATA2MSB)) {
        throwUnloadable("its ELF header names no word size or byte order");
    }
    const bool isBig = order == ELFDATA2MSB;
    const unsigned machine = isBig ? __builtin_bswap16(header.e_machine) : header.e_machine;
    if (width != ELFCLASS64 || isBig || findPlatform(machine) == nullptr) {
        throw ForeignPlatform(std::string("is built for another architecture (") +
                              (width == ELFCLASS64 ? "64-bit " : "32-bit ") +
                              (isBig ? "big-endian " : "") + nameOfMachine(machine) +
                              "), and only x86-64 can be analysed");
    }
    if (header.e_type != ET_DYN && header.e_type != ET_EXEC) {
        throw NotALibrary("is an ELF file, but not a shared library");
    }
}

} // namespace

bool isElfForAnotherMachine(const std::filesystem::path& path, const Platform& platform) {
    Elf64_Ehdr header{};
    try {
        const std::string start = Descriptor(path).start(sizeof header);
        requireElf(start);
        std::memcpy(&header, start.data(), sizeof header);
    } catch (const Unreadable&) {
        return false;
    }
    return header.e_ident[EI_CLASS] != ELFCLASS64 || header.e_machine != platform.machine;
}

void throwCorrupt(std::string_view fault) {
    throw Unreadable("is corrupt: " + std::string(fault));
}

void throwUnloadable(std::string_view fault) {
    throw Unloadable("is corrupt: " + std::string(fault));
}

ElfFile openElf(const std::filesystem::path& path) {
    const Descriptor file(path);
    const struct stat status = file.status();
    const std::string start = file.start(sizeof(Elf64_Ehdr));
    requireElf(start);
    Elf64_Ehdr header;
    std::memcpy(&header, start.data(), sizeof header);
    requireOurPlatform(header);
    if (static_cast<std::size_t>(status.st_size) > maxFileSize) {
        throw Unreadable("is too large: the limit is " + std::to_string(maxFileSize >> 20) +
                         " MiB");
    }

    [[maybe_unused]] static const unsigned version = elf_version(EV_CURRENT);
    std::shared_ptr<Elf> elf(elf_begin(file.number(), ELF_C_READ_MMAP, nullptr), elf_end);
    // ELF_C_FDREAD lets go of the descriptor, and reads the file only if it could not be mapped.
    if (!elf || elf_kind(elf.get()) != ELF_K_ELF || elf_cntl(elf.get(), ELF_C_FDREAD) != 0) {
        throwCorrupt("its ELF header is invalid");
    }
    return {std::move(elf),
            {status.st_dev, status.st_ino, status.st_size, status.st_ctim.tv_sec,
             status.st_ctim.tv_nsec}};
}

} // namespace tclshim::analysis
