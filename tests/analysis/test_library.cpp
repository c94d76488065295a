#include "tests/analysis/test_library.hpp"

#include <array>
#include <cstdio>
#include <stdexcept>

namespace tclshim::analysis::test {
namespace {

struct FileCloser {
    void operator()(std::FILE* file) const { std::fclose(file); }
};

Elf64_Phdr segment(Elf64_Word type, Elf64_Word flags, Address start, std::size_t size) {
    return {type, flags, start, start, start, size, size, 8};
}

Elf64_Ehdr fileHeader() {
    Elf64_Ehdr header{};
    std::memcpy(header.e_ident, ELFMAG, SELFMAG);
    header.e_ident[EI_CLASS] = ELFCLASS64;
    header.e_ident[EI_DATA] = ELFDATA2LSB;
    header.e_ident[EI_VERSION] = EV_CURRENT;
    header.e_type = ET_DYN;
    header.e_machine = EM_X86_64;
    header.e_version = EV_CURRENT;
    header.e_phoff = programHeadersAt;
    header.e_ehsize = sizeof header;
    header.e_phentsize = sizeof(Elf64_Phdr);
    header.e_phnum = 4;
    return header;
}

} // namespace

std::string fromHex(std::string_view digits) {
    std::string bytes;
    for (std::size_t at = 0; at < digits.size(); ++at) {
        if (digits[at] != ' ') {
            bytes += static_cast<char>(std::stoi(std::string(digits.substr(at++, 2)), nullptr, 16));
        }
    }
    return bytes;
}

std::string TestLibrary::bytes() const {
    std::string file(fileSize, '\0');
    const auto putText = [&file](Address at, const std::string& text) {
        file.replace(at, text.size(), text);
    };
    putText(codeAt, fromHex(code));
    putText(constantsAt, fromHex(constants));

    std::string names(1, '\0');
    std::uint32_t symbolCount = 1;
    const auto addSymbol = [&](const std::string& name, Elf64_Section section, Address address) {
        put(file, symbolsAt + sizeof(Elf64_Sym) * symbolCount++,
            Elf64_Sym{static_cast<Elf64_Word>(names.size()), ELF64_ST_INFO(STB_GLOBAL, STT_FUNC), 0,
                      section, address, 0});
        names += name + '\0';
    };
    for (std::size_t i = 0; i < imports.size(); ++i) {
        put(file, relocationsAt + sizeof(Elf64_Rela) * i,
            Elf64_Rela{dataAt + 8 * i, ELF64_R_INFO(symbolCount, R_X86_64_JUMP_SLOT), 0});
        addSymbol(imports[i], SHN_UNDEF, 0);
    }
    addSymbol("exported", 1, codeAt);
    putText(namesAt, names);
    put(file, hashAt + 4, symbolCount);

    const Elf64_Dyn dynamic[] = {{DT_HASH, {hashAt}},
                                 {DT_SYMTAB, {symbolsAt}},
                                 {DT_STRTAB, {namesAt}},
                                 {DT_STRSZ, {names.size()}},
                                 {DT_JMPREL, {relocationsAt}},
                                 {DT_PLTRELSZ, {sizeof(Elf64_Rela) * imports.size()}},
                                 {DT_NULL, {0}}};
    put(file, dynamicAt, dynamic);
    put(file, 0, fileHeader());
    put(file, programHeadersAt,
        std::array{segment(PT_LOAD, PF_R, 0, codeAt),
                   segment(PT_LOAD, PF_R | PF_X, codeAt, fromHex(code).size()),
                   segment(PT_LOAD, PF_R | PF_W, dataAt, fileSize - dataAt),
                   segment(PT_DYNAMIC, PF_R, dynamicAt, sizeof dynamic)});
    return file;
}

Image imageOf(std::string_view bytes) {
    const std::unique_ptr<std::FILE, FileCloser> file(std::tmpfile());
    if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
        std::fflush(file.get()) != 0) {
        throw std::runtime_error("cannot write a temporary file");
    }
    return Image("/proc/self/fd/" + std::to_string(fileno(file.get())));
}

} // namespace tclshim::analysis::test
