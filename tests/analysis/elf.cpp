// The ELF reader: what it finds in a sound library, and how it refuses other files.

#include "analysis/analysis.hpp"
#include "analysis/elf/program.hpp"
#include "analysis/elf/relocations.hpp"
#include "tests/analysis/test_library.hpp"

#include <gtest/gtest.h>

namespace tclshim::analysis::test {
namespace {

std::string soundFile() {
    return TestLibrary{"c3", {"abort", "puts"}, "54636c00 0100"}.bytes();
}

/// The kind of exception that reading a file ends in, and its message.
std::string refusalOf(std::string_view bytes) {
    try {
        const Image image = imageOf(bytes);
        const Program program(image);
        return "accepted";
    } catch (const NotALibrary& error) {
        return std::string("not a library: ") + error.what();
    } catch (const ForeignPlatform& error) {
        return std::string("foreign: ") + error.what();
    } catch (const Unreadable& error) {
        return error.what();
    }
}

/// The same for the sound file with one field changed.
template <typename Value>
std::string refusalWith(std::size_t offset, Value value) {
    std::string bytes = soundFile();
    put(bytes, offset, value);
    return refusalOf(bytes);
}

constexpr std::size_t programHeader(std::size_t number) {
    return programHeadersAt + number * sizeof(Elf64_Phdr);
}

constexpr std::size_t dynamicEntry(std::size_t number) {
    return dynamicAt + number * sizeof(Elf64_Dyn);
}

TEST(Elf, ReadsSymbolsAndRelocations) {
    const Image image = imageOf(soundFile());
    const Program program(image);
    EXPECT_EQ(program.codeSize, 1U);
    EXPECT_EQ(program.symbols.back().name, "exported");
    EXPECT_EQ(program.symbols.back().place.start, codeAt);
    ASSERT_EQ(program.pointers.size(), 2U);
    EXPECT_EQ(program.pointers[1].site, dataAt + 8);
    EXPECT_EQ(program.pointers[1].kind, Pointer::Kind::binding);
    EXPECT_EQ(program.importAt(program.pointers[1].target), "puts");
    EXPECT_EQ(image.textAt(constantsAt), "Tcl");
    EXPECT_EQ(image.textAt(constantsAt + 4), std::nullopt);
    EXPECT_TRUE(image.isConstant(constantsAt));
    EXPECT_FALSE(image.isConstant(dataAt));
}

TEST(Elf, TakesARelocationsTypeByItsMachine) {
    EXPECT_EQ(kindOfRelocation(EM_X86_64, R_X86_64_RELATIVE), Relocation::Kind::relative);
    EXPECT_EQ(kindOfRelocation(EM_X86_64, R_X86_64_64), Relocation::Kind::absolute);
    EXPECT_EQ(kindOfRelocation(EM_AARCH64, R_AARCH64_GLOB_DAT), Relocation::Kind::binding);
    EXPECT_EQ(kindOfRelocation(EM_AARCH64, R_X86_64_GLOB_DAT), std::nullopt);
    EXPECT_EQ(kindOfRelocation(EM_X86_64, R_X86_64_TPOFF64), std::nullopt);
}

TEST(Elf, RefusesWhatIsNoLibrary) {
    EXPECT_EQ(refusalOf(""), "not a library: is empty");
    EXPECT_EQ(refusalOf("package provide x 1"), "not a library: is not an ELF file");
    EXPECT_EQ(refusalWith(offsetof(Elf64_Ehdr, e_type), Elf64_Half{ET_REL}),
              "not a library: is an ELF file, but not a shared library");
    EXPECT_EQ(refusalWith(dynamicEntry(6), Elf64_Dyn{DT_FLAGS_1, {DF_1_PIE}}),
              "not a library: is a program, not a shared library");
    EXPECT_EQ(refusalWith(programHeader(3) + offsetof(Elf64_Phdr, p_filesz), Elf64_Xword{0}),
              "not a library: holds only debugging information");
}

TEST(Elf, NamesAForeignPlatform) {
    EXPECT_EQ(refusalOf(fromHex("4d5a9000")),
              "foreign: is a Windows (PE) binary, and only ELF can be analysed");
    EXPECT_EQ(refusalOf(fromHex("cffaedfe")),
              "foreign: is a macOS (Mach-O) binary, and only ELF can be analysed");
    EXPECT_EQ(refusalWith(offsetof(Elf64_Ehdr, e_machine), Elf64_Half{EM_RISCV}),
              "foreign: is built for another architecture (64-bit RISC-V), and only x86-64 can be "
              "analysed");
}

TEST(Elf, RefusesATruncatedFile) {
    EXPECT_EQ(refusalOf(soundFile().substr(0, 20)), "is truncated: it ends inside its ELF header");
    EXPECT_EQ(refusalOf(soundFile().substr(0, fileSize - 1)),
              "is truncated: it ends before one of its segments does");
    EXPECT_EQ(refusalWith(offsetof(Elf64_Ehdr, e_shoff), Elf64_Off{fileSize + 1}),
              "is truncated: it ends before its section headers do");
}

TEST(Elf, RefusesCorruptSegments) {
    const std::size_t dataAddress = programHeader(2) + offsetof(Elf64_Phdr, p_vaddr);
    EXPECT_EQ(refusalWith(dataAddress, Elf64_Addr{0x10}),
              "is corrupt: its segments overlap or are out of order");
    EXPECT_EQ(refusalWith(dataAddress, Elf64_Addr{1} << 31),
              "is corrupt or too large: it has a segment beyond 2 GiB");
    EXPECT_EQ(refusalWith(programHeader(3), Elf64_Word{PT_NULL}),
              "is corrupt: it has no dynamic section");
}

TEST(Elf, RefusesCorruptTables) {
    EXPECT_EQ(refusalWith(dynamicEntry(0), Elf64_Sxword{DT_DEBUG}),
              "is corrupt: it has no hash table for its symbols");
    EXPECT_EQ(refusalWith(dynamicEntry(1), Elf64_Sxword{DT_DEBUG}),
              "is corrupt: it has no table of dynamic symbols");
    EXPECT_EQ(refusalWith(hashAt + 4, Elf64_Word{1000}),
              "is corrupt: one of its dynamic tables lies outside its segments");
    EXPECT_EQ(refusalWith(hashAt + 4, ~Elf64_Word{0}),
              "is corrupt: it has more symbols than any real library does");
    EXPECT_EQ(refusalWith(symbolsAt + sizeof(Elf64_Sym), Elf64_Word{1000}),
              "is corrupt: a name lies outside its string table");
    EXPECT_EQ(refusalWith(relocationsAt, Elf64_Addr{fileSize - 7}),
              "is corrupt: one of its relocations lies outside its segments");
}

} // namespace
} // namespace tclshim::analysis::test
