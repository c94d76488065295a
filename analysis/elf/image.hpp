// A shared library as the dynamic linker sees it: segments, symbols and relocations.
#pragma once

#include "analysis/elf/elf_file.hpp"
#include "analysis/elf/platform.hpp"

#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace tclshim::analysis {

/// A link-time address. An image that does not fit 2 GiB is refused.
using Address = std::uint32_t;

struct Range {
    Address start = 0;
    Address size = 0;

    bool contains(Address address) const { return address - start < size; }
};

/// Bits at `site` that stand for the address `target`.
struct Pointer {
    enum class Kind : std::uint8_t {
        distance, ///< 32 bits, counted from some place nearby.
        data,     ///< 64 bits that a relocation fills in.
        binding,  ///< The same in the GOT, which only the dynamic linker writes.
    };
    Address site;
    Address target;
    Kind kind = Kind::distance;
};

/// The pointer at that site among sorted ones, or null.
const Pointer* findPointer(std::span<const Pointer> pointers, Address site);

struct Symbol {
    std::string_view name;
    /// Each import is given an address of its own beyond the image, so that it can be pointed at.
    Range place;
    bool isImport;
    bool isFunction;
};

class Image {
public:
    /// Reads only the headers and the dynamic section. Throws Unreadable.
    explicit Image(const std::filesystem::path& path);

    const Platform& platform() const { return *platform_; }
    const std::vector<std::string_view>& needed() const { return needed_; }
    std::string_view soname() const { return textOf(DT_SONAME); }
    std::string_view rpath() const { return textOf(DT_RPATH); }
    std::string_view runpath() const { return textOf(DT_RUNPATH); }

    /// The index of .eh_frame, if there is one.
    std::optional<Address> unwindIndex() const { return unwindIndex_; }

    /// The names of undefined symbols. It touches none of a large library's exports.
    std::vector<std::string_view> imports() const;
    /// The dynamic symbols, in their table's order.
    std::vector<Symbol> symbols() const;
    /// Every relocation that yields an address, sorted by site.
    std::vector<Pointer> pointers(std::span<const Symbol> symbols) const;
    /// The machine code, in ascending order.
    std::vector<Range> code() const;

    /// The segments that are neither writable nor empty, which hold the string constants.
    std::vector<Range> readOnlySegments() const;

    /// The file's bytes from there to the end of their segment.
    std::string_view bytesAt(std::uint64_t address) const;
    std::string_view bytesOf(Range range) const {
        return bytesAt(range.start).substr(0, range.size);
    }
    /// The C string there, if it is short and has no control characters.
    std::optional<std::string_view> textAt(Address address) const;
    /// What is there before relocation: zero where the file has no bytes.
    template <typename T>
    T read(std::uint64_t address) const {
        T value{};
        bytesAt(address).copy(reinterpret_cast<char*>(&value), sizeof value);
        return value;
    }

    bool contains(Range range) const;
    /// Whether a writable segment holds it, as it must hold any struct with a pointer.
    bool isData(Range range) const;
    /// Whether it cannot change once the library is loaded.
    bool isConstant(Address address) const;
    bool isImport(Address address) const { return address >= importBase_; }

private:
    struct Segment {
        Range place;
        std::string_view bytes;
        Elf64_Word flags;
    };

    void addSegment(const Elf64_Phdr& header);
    void readDynamicSection(const Elf64_Phdr& header);
    const Segment* segmentAt(std::uint64_t address) const;
    template <typename T>
    std::span<const T> table(std::uint64_t address, std::uint64_t size, Elf_Type type) const;
    std::uint64_t valueOf(Elf64_Sxword tag) const;
    std::string_view textOf(Elf64_Sxword tag) const;
    std::string_view nameAt(std::uint64_t offset) const;
    std::size_t symbolCount() const;
    std::span<const Elf64_Sym> firstSymbols(std::size_t count) const;
    void addPackedPointers(std::vector<Pointer>& pointers) const;

    ElfFile elf_;
    const Platform* platform_ = nullptr;
    std::string_view file_;
    std::vector<Segment> segments_;
    Range relro_;
    Address importBase_ = 0;
    std::optional<Address> unwindIndex_;
    std::span<const Elf64_Dyn> dynamic_;
    std::string_view names_;
    std::vector<std::string_view> needed_;
};

} // namespace tclshim::analysis
