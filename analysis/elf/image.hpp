// A shared library's file, read as the dynamic linker would read it: segments, symbols and
// relocations. Nothing is loaded or run. A library that has been loaded is a loader::MappedImage.
#pragma once

#include "analysis/analysis.hpp"
#include "analysis/elf/elf_file.hpp"
#include "analysis/elf/platform.hpp"

#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace tclshim::analysis {

/// A link-time address less the library's originOf, which is nearly always 0. 32 bits are enough,
/// because a library that does not fit in 2 GiB is not analysed.
using Address = std::uint32_t;

struct Range {
    Address start = 0;
    Address size = 0;

    bool contains(Address address) const { return address - start < size; }
};

/// The ranges must be in ascending order.
bool isInAny(std::span<const Range> ranges, Address address);

/// A reference from one place in the library to another: the bytes at `site` encode `target`.
struct Pointer {
    enum class Kind : std::uint8_t {
        distance, ///< A 32-bit distance from a place nearby, such as the next instruction.
        data,     ///< A 64-bit address that a relocation fills in.
        binding,  ///< The same in the global offset table (GOT). Only the dynamic linker writes it.
    };
    Address site;
    Address target;
    Kind kind = Kind::distance;
};

/// The pointer at `site`, or null. The pointers must be sorted by site.
const Pointer* findPointer(std::span<const Pointer> pointers, Address site);

struct Symbol {
    std::string_view name;
    /// An import, which is an undefined symbol, has no address in the file. Each is given a made-up
    /// one beyond the last segment, so that a pointer to it is a Pointer like any other.
    Range place;
    bool isImport;
    bool isFunction;
};

struct Import {
    std::string_view name;
    bool isWeak; ///< The library loads without it, and then finds its address to be null.
};

class Image {
public:
    /// Reads only the headers and the dynamic section. Throws Unreadable.
    explicit Image(const std::filesystem::path& path, Accept accept = Accept::libraries);

    bool isProgram() const { return isFixed_ || (valueOf(DT_FLAGS_1) & DF_1_PIE) != 0; }
    /// Whether it is a program that is not position-independent. Its addresses are then plain
    /// numbers in its code and data, which no relocation marks.
    bool isFixed() const { return isFixed_; }
    /// The Address that such a number may be, if this is such a program.
    std::optional<Address> asFixedAddress(std::uint64_t number) const;

    const Platform& platform() const { return *platform_; }
    const FileIdentity& identity() const { return elf_.identity; }
    const std::vector<std::string_view>& needed() const { return needed_; }
    std::string_view soname() const { return textOf(DT_SONAME); }
    std::string_view rpath() const { return textOf(DT_RPATH); }
    std::string_view runpath() const { return textOf(DT_RUNPATH); }
    /// Whether it was linked with `-z nodefaultlib`.
    bool shunsDefaultFolders() const { return (valueOf(DT_FLAGS_1) & DF_1_NODEFLIB) != 0; }

    /// The address of .eh_frame_hdr, the index of the unwind tables, if there is one.
    std::optional<Address> unwindIndex() const { return unwindIndex_; }

    /// The undefined symbols. For a large library this is much faster than symbols(), because it
    /// does not read the exports.
    std::vector<Import> imports() const;
    /// The dynamic symbols, in their table's order.
    std::vector<Symbol> symbols() const;
    /// Every relocation that yields an address, sorted by site. In a fixed program, also every word
    /// of data that may be one.
    std::vector<Pointer> pointers(std::span<const Symbol> symbols) const;
    /// The ranges that hold machine code, in ascending order.
    std::vector<Range> code() const;

    /// The segments that are neither writable nor empty, which hold the string constants.
    std::vector<Range> readOnlySegments() const;

    /// The file's bytes from an address to the end of its segment. Empty if it is in no segment.
    std::string_view bytesAt(std::uint64_t address) const;
    std::string_view bytesOf(Range range) const {
        return bytesAt(range.start).substr(0, range.size);
    }
    /// The C string at an address, if it is short and has no control characters.
    std::optional<std::string_view> textAt(Address address) const;
    /// Whether bytes of the file start in the table that names its symbols and dependencies.
    bool isDynamicName(std::string_view bytes) const {
        return bytes.data() >= names_.data() && bytes.data() < names_.data() + names_.size();
    }
    /// The value at an address before relocation. Bytes that are not in the file read as zero.
    template <typename T>
    T read(std::uint64_t address) const {
        T value{};
        bytesAt(address).copy(reinterpret_cast<char*>(&value), sizeof value);
        return value;
    }

    bool contains(Range range) const;
    /// Whether a range is in a writable segment. Any struct that holds a pointer is, even a const
    /// Tcl_ObjType, because the dynamic linker has to relocate it.
    bool isData(Range range) const;
    /// Whether the byte at an address is read-only once the library has been loaded.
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
    std::uint64_t addressIn(Elf64_Sxword tag) const { return valueOf(tag) - origin_; }
    std::string_view textOf(Elf64_Sxword tag) const;
    std::string_view nameAt(std::uint64_t offset) const;
    void forEachOwnRelocation(auto visit) const;
    std::size_t symbolCount() const;
    std::span<const Elf64_Sym> firstSymbols(std::size_t count) const;
    void addPackedPointers(std::vector<Pointer>& pointers) const;
    void addFixedPointers(std::vector<Pointer>& pointers) const;

    ElfFile elf_;
    bool isFixed_ = false;
    const Platform* platform_ = nullptr;
    std::string_view file_;
    std::uint64_t origin_ = 0;
    std::vector<Segment> segments_;
    Range relro_;
    Address importBase_ = 0; ///< The made-up address of the first import.
    std::optional<Address> unwindIndex_;
    std::span<const Elf64_Dyn> dynamic_;
    std::string_view names_;
    std::vector<std::string_view> needed_;
};

} // namespace tclshim::analysis
