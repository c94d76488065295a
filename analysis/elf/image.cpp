#include "analysis/elf/image.hpp"

#include "analysis/analysis.hpp"
#include "analysis/elf/relocations.hpp"

#include <gelf.h>

#include <algorithm>

namespace tclshim::analysis {
namespace {

constexpr std::uint64_t addressLimit = std::uint64_t{1} << 31;
/// The distance between the made-up addresses of imports. It leaves room for a whole Tcl_ObjType,
/// so that a pointer to a field of an imported one is not taken for the next import.
constexpr Address importSpacing = 64;
constexpr std::size_t maxSymbols = addressLimit / importSpacing / 2;
constexpr std::size_t maxSegments = 64;
constexpr std::size_t maxNeeded = 1024;
/// Longer symbol names are cut, so that names which overlap cannot cost quadratic time.
constexpr std::size_t maxNameLength = 1024;
constexpr std::size_t maxTextLength = 256;

struct GnuHashHeader {
    std::uint32_t bucketCount;
    std::uint32_t firstHashed; ///< Undefined symbols are not hashed, and so come before this one.
    std::uint32_t filterWords;
    std::uint32_t filterShift;
};

std::string_view upToNull(std::string_view bytes) {
    return bytes.substr(0, bytes.find('\0'));
}

} // namespace

bool isInAny(std::span<const Range> ranges, Address address) {
    const auto next = std::ranges::upper_bound(ranges, address, {}, &Range::start);
    return next != ranges.begin() && std::prev(next)->contains(address);
}

const Pointer* findPointer(std::span<const Pointer> pointers, Address site) {
    const auto found = std::ranges::lower_bound(pointers, site, {}, &Pointer::site);
    return found != pointers.end() && found->site == site ? &*found : nullptr;
}

Image::Image(const std::filesystem::path& path, Accept accept) : elf_(openElf(path)) {
    std::size_t size = 0;
    const char* bytes = elf_rawfile(elf_.get(), &size);
    file_ = {bytes, size};

    Elf64_Ehdr fileHeader;
    if (gelf_getehdr(elf_.get(), &fileHeader) != nullptr) {
        platform_ = findPlatform(fileHeader.e_machine);
    }
    if (platform_ == nullptr) {
        throwCorrupt("its ELF header is invalid");
    }
    isFixed_ = fileHeader.e_type == ET_EXEC;
    if (isFixed_ && accept == Accept::libraries) {
        throw NotALibrary("is an ELF file, but not a shared library");
    }

    std::size_t count = 0;
    if (elf_getphdrnum(elf_.get(), &count) != 0 || count == 0) {
        throw Unloadable("is truncated or corrupt: it has no program headers");
    }
    std::optional<Elf64_Phdr> dynamic;
    for (std::size_t i = 0; i < count; ++i) {
        Elf64_Phdr header;
        if (gelf_getphdr(elf_.get(), static_cast<int>(i), &header) == nullptr) {
            throw Unloadable("is truncated or corrupt: its program headers cannot be read");
        }
        if (header.p_type == PT_LOAD && segments_.empty()) {
            origin_ = originOf(header.p_vaddr);
        }
        header.p_vaddr -= origin_;
        if (header.p_type == PT_LOAD) {
            addSegment(header);
        } else if (header.p_type == PT_DYNAMIC) {
            dynamic = header;
        } else if (header.p_type == PT_GNU_RELRO) {
            relro_ = {static_cast<Address>(header.p_vaddr), static_cast<Address>(header.p_memsz)};
        } else if (header.p_type == PT_GNU_EH_FRAME) {
            unwindIndex_ = static_cast<Address>(header.p_vaddr);
        }
    }
    if (!dynamic && isFixed_) {
        throw NotALibrary("is a program that is linked statically, and so cannot get another Tcl");
    }
    if (!dynamic) {
        throwUnloadable("it has no dynamic section");
    }
    if (dynamic->p_filesz == 0) {
        throw NotALibrary("holds only debugging information");
    }
    readDynamicSection(*dynamic);
    if (isProgram() && accept == Accept::libraries) {
        throw NotALibrary("is a program, not a shared library");
    }
    if (fileHeader.e_shoff > size ||
        fileHeader.e_shnum * sizeof(Elf64_Shdr) > size - fileHeader.e_shoff) {
        throw Unreadable("is truncated: it ends before its section headers do");
    }
}

void Image::addSegment(const Elf64_Phdr& header) {
    if (header.p_filesz != 0 &&
        (header.p_offset > file_.size() || header.p_filesz > file_.size() - header.p_offset)) {
        throw Unloadable("is truncated: it ends before one of its segments does");
    }
    if (header.p_vaddr >= addressLimit || header.p_memsz >= addressLimit - header.p_vaddr) {
        throw Unreadable("is corrupt or too large: it has a segment beyond 2 GiB");
    }
    if (header.p_filesz > header.p_memsz || segments_.size() == maxSegments ||
        (!segments_.empty() && header.p_vaddr + importSpacing < importBase_)) {
        throwCorrupt("its segments overlap or are out of order");
    }
    const Range place{static_cast<Address>(header.p_vaddr), static_cast<Address>(header.p_memsz)};
    segments_.push_back({place,
                         file_.substr(std::min(header.p_offset, file_.size()), header.p_filesz),
                         header.p_flags});
    importBase_ = place.start + place.size + importSpacing;
}

void Image::readDynamicSection(const Elf64_Phdr& header) {
    dynamic_ = table<Elf64_Dyn>(header.p_vaddr, header.p_filesz, ELF_T_DYN);
    dynamic_ = {dynamic_.begin(), std::ranges::find(dynamic_, DT_NULL, &Elf64_Dyn::d_tag)};
    names_ = bytesAt(addressIn(DT_STRTAB)).substr(0, valueOf(DT_STRSZ));
    if (names_.empty() || valueOf(DT_SYMTAB) == 0) {
        throwCorrupt("it has no table of dynamic symbols");
    }
    for (const Elf64_Dyn& entry : dynamic_) {
        if (entry.d_tag == DT_NEEDED) {
            needed_.push_back(nameAt(entry.d_un.d_val));
        }
        if (needed_.size() > maxNeeded) {
            throwCorrupt("it needs more libraries than any real one does");
        }
    }
}

template <typename T>
std::span<const T> Image::table(std::uint64_t address, std::uint64_t size, Elf_Type type) const {
    if (size == 0) {
        return {};
    }
    const std::string_view bytes = bytesAt(address);
    const Elf_Data* data =
        bytes.size() < size
            ? nullptr
            : elf_getdata_rawchunk(elf_.get(), bytes.data() - file_.data(), size, type);
    if (data == nullptr) {
        throwUnloadable("one of its dynamic tables lies outside its segments");
    }
    return {static_cast<const T*>(data->d_buf), data->d_size / sizeof(T)};
}

std::uint64_t Image::valueOf(Elf64_Sxword tag) const {
    const auto entry = std::ranges::find(dynamic_, tag, &Elf64_Dyn::d_tag);
    return entry == dynamic_.end() ? 0 : entry->d_un.d_val;
}

std::string_view Image::textOf(Elf64_Sxword tag) const {
    constexpr std::size_t maxLength = 1 << 16;
    const std::uint64_t offset = valueOf(tag);
    return offset == 0 || offset >= names_.size() ? "" : upToNull(names_.substr(offset, maxLength));
}

std::string_view Image::nameAt(std::uint64_t offset) const {
    if (offset >= names_.size()) {
        throwCorrupt("a name lies outside its string table");
    }
    return upToNull(names_.substr(offset, maxNameLength));
}

void Image::forEachOwnRelocation(auto visit) const {
    const auto tableAt = [this](Elf64_Sxword address, Elf64_Sxword size) {
        return table<Elf64_Rela>(addressIn(address), valueOf(size), ELF_T_RELA);
    };
    forEachRelocation(platform_->machine, tableAt, visit);
}

// No header gives the number of dynamic symbols: only the hash tables imply it.
std::size_t Image::symbolCount() const {
    if (valueOf(DT_HASH) != 0) {
        return read<std::uint32_t>(addressIn(DT_HASH) + 4);
    }
    if (valueOf(DT_GNU_HASH) == 0) {
        throwCorrupt("it has no hash table for its symbols");
    }
    const std::uint64_t hash = addressIn(DT_GNU_HASH);
    const auto header = read<GnuHashHeader>(hash);
    const std::uint64_t bucketsAt = hash + sizeof header + 8 * std::uint64_t{header.filterWords};
    const auto buckets =
        table<std::uint32_t>(bucketsAt, 4 * std::uint64_t{header.bucketCount}, ELF_T_WORD);
    std::size_t last = buckets.empty() ? 0 : std::ranges::max(buckets);
    if (last == 0 || last < header.firstHashed) {
        // A file that exports nothing has an empty table, so its imports are counted by their uses.
        std::size_t count = header.firstHashed;
        forEachOwnRelocation(
            [&count](const Relocation& use) { count = std::max(count, use.symbol + 1); });
        return count;
    }
    const std::string_view chain =
        bytesAt(bucketsAt + buckets.size_bytes() + 4 * (last - header.firstHashed));
    for (std::size_t at = 0; at < chain.size(); at += 4, ++last) {
        if ((chain[at] & 1) != 0) {
            return last + 1;
        }
    }
    throwCorrupt("its hash table has no end");
}

std::span<const Elf64_Sym> Image::firstSymbols(std::size_t count) const {
    if (count > maxSymbols) {
        throwCorrupt("it has more symbols than any real library does");
    }
    return table<Elf64_Sym>(addressIn(DT_SYMTAB), count * sizeof(Elf64_Sym), ELF_T_SYM);
}

std::vector<Import> Image::imports() const {
    // Imports come before the hashed symbols, but for those whose addresses a program takes.
    const std::size_t unhashed = valueOf(DT_GNU_HASH) != 0 && !isProgram()
                                     ? read<GnuHashHeader>(addressIn(DT_GNU_HASH)).firstHashed
                                     : 0;
    const std::size_t count = unhashed > 1 ? unhashed : symbolCount();
    std::vector<Import> imports;
    for (const Elf64_Sym& symbol : firstSymbols(count)) {
        if (symbol.st_shndx == SHN_UNDEF && symbol.st_name != 0) {
            imports.push_back({nameAt(symbol.st_name), ELF64_ST_BIND(symbol.st_info) == STB_WEAK});
        }
    }
    return imports;
}

std::vector<Symbol> Image::symbols() const {
    std::vector<Symbol> symbols;
    Address nextImport = importBase_;
    for (const Elf64_Sym& symbol : firstSymbols(symbolCount())) {
        const bool isImport = symbol.st_shndx == SHN_UNDEF;
        Range place{static_cast<Address>(symbol.st_value - origin_),
                    static_cast<Address>(symbol.st_size)};
        if (isImport) {
            place = {nextImport, importSpacing};
            nextImport += importSpacing;
        }
        symbols.push_back(
            {nameAt(symbol.st_name), place, isImport, ELF64_ST_TYPE(symbol.st_info) == STT_FUNC});
    }
    return symbols;
}

std::vector<Pointer> Image::pointers(std::span<const Symbol> symbols) const {
    std::vector<Pointer> pointers;
    forEachOwnRelocation([&](const Relocation& relocation) {
        const auto site = static_cast<Address>(relocation.site - origin_);
        const auto addend = static_cast<Address>(relocation.addend);
        if (relocation.kind == Relocation::Kind::relative) {
            pointers.push_back({site, static_cast<Address>(addend - origin_), Pointer::Kind::data});
        } else if (relocation.symbol < symbols.size()) {
            const bool isBinding = relocation.kind == Relocation::Kind::binding;
            pointers.push_back({site, symbols[relocation.symbol].place.start + addend,
                                isBinding ? Pointer::Kind::binding : Pointer::Kind::data});
        }
    });
    addPackedPointers(pointers);
    if (isFixed_) {
        addFixedPointers(pointers);
    }
    if (!std::ranges::all_of(pointers, [this](Pointer pointer) {
            return contains({pointer.site, 8});
        })) {
        throwUnloadable("one of its relocations lies outside its segments");
    }
    std::ranges::stable_sort(pointers, {}, &Pointer::site);
    const auto isRepeat = [](Pointer left, Pointer right) { return left.site == right.site; };
    pointers.erase(std::unique(pointers.begin(), pointers.end(), isRepeat), pointers.end());
    return pointers;
}

// DT_RELR packs relative relocations. An even entry is the address of a word to relocate. An odd
// entry is a bitmap that says which of the next 63 words to relocate.
void Image::addPackedPointers(std::vector<Pointer>& pointers) const {
    Address next = 0;
    const auto add = [&](Address site) {
        if (pointers.size() > file_.size() / 8) {
            throwCorrupt("it has more relocations than words");
        }
        pointers.push_back(
            {site, static_cast<Address>(read<Address>(site) - origin_), Pointer::Kind::data});
    };
    for (const auto word :
         table<std::uint64_t>(addressIn(DT_RELR), valueOf(DT_RELRSZ), ELF_T_XWORD)) {
        if ((word & 1) == 0) {
            next = static_cast<Address>(word - origin_);
            add(next);
            next += 8;
            continue;
        }
        for (unsigned bit = 1; bit < 64; ++bit, next += 8) {
            if ((word >> bit & 1) != 0) {
                add(next);
            }
        }
    }
}

std::optional<Address> Image::asFixedAddress(std::uint64_t number) const {
    return isFixed_ && segmentAt(number - origin_) != nullptr
               ? std::optional(static_cast<Address>(number - origin_))
               : std::nullopt;
}

void Image::addFixedPointers(std::vector<Pointer>& pointers) const {
    const std::vector<Range> machineCode = code();
    for (const Segment& segment : segments_) {
        const std::uint64_t end = segment.place.start + segment.bytes.size();
        for (Address site = (segment.place.start + 7) & ~7U; site + 8 <= end; site += 8) {
            const std::optional<Address> target = asFixedAddress(read<std::uint64_t>(site));
            if (target && !isInAny(machineCode, site)) {
                pointers.push_back({site, *target, Pointer::Kind::data});
            }
        }
    }
}

// Section headers are optional. They are preferred where they exist, because an executable segment
// may also hold constants, which should not be disassembled.
std::vector<Range> Image::code() const {
    std::vector<Range> ranges;
    for (Elf_Scn* section = nullptr; (section = elf_nextscn(elf_.get(), section)) != nullptr;) {
        Elf64_Shdr header;
        if (gelf_getshdr(section, &header) == nullptr || (header.sh_flags & SHF_EXECINSTR) == 0 ||
            header.sh_size == 0) {
            continue;
        }
        header.sh_addr -= origin_;
        if (bytesAt(header.sh_addr).size() < header.sh_size ||
            (!ranges.empty() && header.sh_addr < ranges.back().start + ranges.back().size)) {
            throwCorrupt("its sections of code overlap or lie outside its segments");
        }
        ranges.push_back(
            {static_cast<Address>(header.sh_addr), static_cast<Address>(header.sh_size)});
    }
    if (ranges.empty()) {
        for (const Segment& segment : segments_) {
            if ((segment.flags & PF_X) != 0) {
                ranges.push_back({segment.place.start, static_cast<Address>(segment.bytes.size())});
            }
        }
    }
    return ranges;
}

std::vector<Range> Image::readOnlySegments() const {
    std::vector<Range> ranges;
    for (const Segment& segment : segments_) {
        if ((segment.flags & PF_W) == 0 && !segment.bytes.empty()) {
            ranges.push_back({segment.place.start, static_cast<Address>(segment.bytes.size())});
        }
    }
    return ranges;
}

const Image::Segment* Image::segmentAt(std::uint64_t address) const {
    for (const Segment& segment : segments_) {
        if (address - segment.place.start < segment.place.size) {
            return &segment;
        }
    }
    return nullptr;
}

std::string_view Image::bytesAt(std::uint64_t address) const {
    const Segment* segment = segmentAt(address);
    if (segment == nullptr || address - segment->place.start >= segment->bytes.size()) {
        return "";
    }
    return segment->bytes.substr(address - segment->place.start);
}

std::optional<std::string_view> Image::textAt(Address address) const {
    const std::string_view bytes = bytesAt(address).substr(0, maxTextLength);
    const auto* end = std::ranges::find_if(bytes, [](unsigned char c) { return c < ' '; });
    if (end == bytes.end() || *end != '\0') {
        return std::nullopt;
    }
    return std::string_view(bytes.begin(), end);
}

bool Image::contains(Range range) const {
    const Segment* segment = segmentAt(range.start);
    return segment != nullptr && segment->place.contains(range.start + range.size - 1);
}

bool Image::isData(Range range) const {
    return contains(range) && (segmentAt(range.start)->flags & PF_W) != 0;
}

bool Image::isConstant(Address address) const {
    const Segment* segment = segmentAt(address);
    return relro_.contains(address) || (segment != nullptr && (segment->flags & PF_W) == 0);
}

} // namespace tclshim::analysis
