// Reads .eh_frame_hdr, which lists a frame description entry (FDE) for each function. An FDE may
// point to language-specific data (LSDA), whose table of call sites gives the landing pads.
//
// libdw is not used, for two reasons. Its dwarf_next_cfi only finds the bounds of each entry, and
// leaves the encoded pointers and the LSDA, which are most of this file, to the caller. And every
// process that loads libtclshim.so would have to load libdw, liblzma and libbz2 too. With libdw
// 0.188, that raises the cost of the dlopen from 447,000 instructions to 659,000, and from 88 page
// faults to 118. This file reads the tables of SQLite's extension in 28,000 instructions. The
// instructions were counted by callgrind.

#include "analysis/elf/unwind.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

// DWARF's encodings of a pointer: a format in the low four bits, and a base in the next three.
constexpr std::uint8_t formatBits = 0x0F;
constexpr std::uint8_t baseBits = 0x70;
constexpr std::uint8_t fromHere = 0x10;           // DW_EH_PE_pcrel
constexpr std::uint8_t omitted = 0xFF;            // DW_EH_PE_omit
constexpr std::uint8_t fourBytesFromIndex = 0x3B; // DW_EH_PE_datarel | DW_EH_PE_sdata4

/// Reads the numbers of an unwind table in turn. Past the end of the segment it yields zeros.
class Cursor {
public:
    Cursor(const Image& image, Address start) : rest_(image.bytesAt(start)), address_(start) {}

    Address address() const { return address_; }
    bool isAtEnd() const { return rest_.empty(); }

    std::uint8_t byte() { return static_cast<std::uint8_t>(fixed(1)); }

    /// Reads a number of `size` bytes, and gives its low 32 bits.
    Address fixed(std::size_t size) {
        std::uint64_t value = 0;
        const std::size_t count = rest_.copy(reinterpret_cast<char*>(&value), size);
        rest_.remove_prefix(count);
        address_ += static_cast<Address>(count);
        return static_cast<Address>(value);
    }

    /// Reads an unsigned number in DWARF's variable-length encoding.
    Address leb128() {
        Address value = 0;
        for (unsigned shift = 0; shift < 32; shift += 7) {
            const std::uint8_t next = byte();
            value |= (next & 0x7FU) << shift;
            if (next < 0x80) {
                break;
            }
        }
        return value;
    }

    /// Reads a pointer in one of the DW_EH_PE encodings. A null pointer stays 0.
    Address encoded(std::uint8_t encoding) {
        const Address base = (encoding & baseBits) == fromHere ? address_ : 0;
        const unsigned format = encoding & formatBits & 7U;
        const Address value = format == 1 ? leb128() : fixed(format == 2 ? 2 : format == 3 ? 4 : 8);
        return value == 0 ? 0 : base + value;
    }

private:
    std::string_view rest_;
    Address address_;
};

/// How an FDE encodes its range of code and its pointer to the LSDA. The common information entry
/// (CIE) that the FDE refers to says so.
struct Encodings {
    std::uint8_t range = 0;
    std::uint8_t handlers = omitted;
};

Encodings readEncodings(const Image& image, Address entry) {
    constexpr Address augmentationOffset = 9;
    const std::string_view augmentation = image.textAt(entry + augmentationOffset).value_or("");
    Encodings encodings;
    if (!augmentation.starts_with('z')) {
        return encodings;
    }
    Cursor cursor(image, entry + augmentationOffset + augmentation.size() + 1);
    for (int skipped = 0; skipped < 4; ++skipped) { // Two alignments, a register and a length.
        cursor.leb128();
    }
    for (const char letter : augmentation) {
        if (letter == 'P') {
            cursor.encoded(cursor.byte());
        } else if (letter == 'L') {
            encodings.handlers = cursor.byte();
        } else if (letter == 'R') {
            encodings.range = cursor.byte();
        }
    }
    return encodings;
}

/// The address of the LSDA of the FDE at `entry`, or 0 if it has none.
Address findCallSites(const Image& image, Address entry) {
    Cursor cursor(image, entry + 4);
    const Encodings encodings = readEncodings(image, entry + 4 - cursor.fixed(4));
    if (encodings.handlers == omitted) {
        return 0;
    }
    cursor.encoded(encodings.range);
    cursor.encoded(encodings.range);
    cursor.leb128();
    return cursor.encoded(encodings.handlers);
}

void readCallSites(Cursor cursor, Address function, std::size_t& budget,
                   std::vector<Handler>& handlers) {
    const std::uint8_t baseEncoding = cursor.byte();
    const Address base = baseEncoding == omitted ? function : cursor.encoded(baseEncoding);
    if (cursor.byte() != omitted) {
        cursor.leb128(); // Skips the offset of the table of types to catch.
    }
    const std::uint8_t encoding = cursor.byte();
    const Address size = cursor.leb128();
    const Range table{cursor.address(), size};
    for (; budget > 0 && table.contains(cursor.address()) && !cursor.isAtEnd(); --budget) {
        const Range calls{function + cursor.encoded(encoding), cursor.encoded(encoding)};
        if (const Address pad = cursor.encoded(encoding)) {
            handlers.push_back({calls, base + pad});
        }
        cursor.leb128(); // Skips the index of the action.
    }
}

} // namespace

Unwinding readUnwinding(const Image& image, std::size_t limit) {
    Unwinding unwinding;
    const std::optional<Address> index = image.unwindIndex();
    if (!index) {
        return unwinding;
    }
    Cursor cursor(image, *index + 1);
    const std::uint8_t frameEncoding = cursor.byte();
    const std::uint8_t countEncoding = cursor.byte();
    if (cursor.byte() != fourBytesFromIndex) {
        return unwinding;
    }
    cursor.encoded(frameEncoding);
    std::size_t budget = limit;
    for (auto left = std::min<std::size_t>(cursor.encoded(countEncoding), limit);
         left > 0 && !cursor.isAtEnd(); --left) {
        const Address function = *index + cursor.fixed(4);
        unwinding.functions.push_back(function);
        if (const Address sites = findCallSites(image, *index + cursor.fixed(4))) {
            readCallSites(Cursor(image, sites), function, budget, unwinding.handlers);
        }
    }
    std::ranges::sort(unwinding.functions);
    std::ranges::sort(unwinding.handlers, {},
                      [](const Handler& handler) { return handler.calls.start; });
    return unwinding;
}

} // namespace tclshim::analysis
