// Makes a small x86-64 shared library from given bytes, so that a test needs no compiler.
#pragma once

#include "analysis/elf/image.hpp"

#include <string>
#include <vector>

namespace tclshim::analysis::test {

/// The bytes that pairs of hexadecimal digits stand for. Spaces are skipped.
std::string fromHex(std::string_view digits);

/// Where the parts of a TestLibrary are. Each address is also the offset in the file.
inline constexpr Address programHeadersAt = sizeof(Elf64_Ehdr), dynamicAt = 0x200, hashAt = 0x300,
                         symbolsAt = 0x400, namesAt = 0x600, relocationsAt = 0x700,
                         constantsAt = 0x800, codeAt = 0x1000, dataAt = 0x2000, fileSize = 0x2100;

struct TestLibrary {
    std::string code; ///< In hexadecimal. It starts with the one exported function.
    /// The functions that it imports. The GOT entry of the nth is at dataAt + 8 * n.
    std::vector<std::string> imports{};
    std::string constants{}; ///< In hexadecimal.

    /// The contents of its file.
    std::string bytes() const;
};

/// Overwrites a part of a file's contents.
template <typename Value>
void put(std::string& bytes, std::size_t offset, const Value& value) {
    bytes.replace(offset, sizeof value, reinterpret_cast<const char*>(&value), sizeof value);
}

/// Reads a file with these contents. Throws as Image's constructor does.
Image imageOf(std::string_view bytes);

} // namespace tclshim::analysis::test
