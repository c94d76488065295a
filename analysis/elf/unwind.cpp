#include "analysis/elf/unwind.hpp"

#include <algorithm>

namespace tclshim::analysis {
namespace {

// DWARF's encodings of a pointer: a format in the low four bits, and a base in the next three.
constexpr std::uint8_t formatBits = 0x0F;
constexpr std::uint8_t baseBits = 0x70;
constexpr std::uint8_t fromHere = 0x10;
constexpr std::uint8_t omitted = 0xFF;
constexpr std::uint8_t fourBytesFromIndex = 0x3B;

/// Reads forwards, and yields zeros past the end of the segment.
class Cursor {
public:
    Cursor(const Image& image, Address start) : rest_(image.bytesAt(start)), address_(start) {}

    Address address() const { return address_; }
    bool isAtEnd() const { return rest_.empty(); }

    std::uint8_t byte() { return static_cast<std::uint8_t>(fixed(1)); }

    /// The low 32 bits of a number of that many bytes.
    Address fixed(std::size_t size) {
        std::uint64_t value = 0;
        const std::size_t count = rest_.copy(reinterpret_cast<char*>(&value), size);
        rest_.remove_prefix(count);
        address_ += static_cast<Address>(count);
        return static_cast<Address>(value);
    }

    Address variable() {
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

    Address encoded(std::uint8_t encoding) {
        const Address base = (encoding & baseBits) == fromHere ? address_ : 0;
        const unsigned format = encoding & formatBits & 7U;
        const Address value = format == 1 ? variable()
                                          : fixed(format == 2   ? 2
                                                  : format == 3 ? 4
                                                                : 8);
        return value == 0 ? 0 : base + value;
    }

private:
    std::string_view rest_;
    Address address_;
};

/// The part of a common information entry that says how to read a function's entry.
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
        cursor.variable();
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

/// Where a function's table of call sites is, or 0.
Address findCallSites(const Image& image, Address entry) {
    Cursor cursor(image, entry + 4);
    const Encodings encodings = readEncodings(image, entry + 4 - cursor.fixed(4));
    if (encodings.handlers == omitted) {
        return 0;
    }
    cursor.encoded(encodings.range);
    cursor.encoded(encodings.range);
    cursor.variable();
    return cursor.encoded(encodings.handlers);
}

void readCallSites(Cursor cursor, Address function, std::size_t& budget,
                   std::vector<Handler>& handlers) {
    const std::uint8_t baseEncoding = cursor.byte();
    const Address base = baseEncoding == omitted ? function : cursor.encoded(baseEncoding);
    if (cursor.byte() != omitted) {
        cursor.variable(); // The types to catch.
    }
    const std::uint8_t encoding = cursor.byte();
    const Address size = cursor.variable();
    const Range table{cursor.address(), size};
    for (; budget > 0 && table.contains(cursor.address()) && !cursor.isAtEnd(); --budget) {
        const Range calls{function + cursor.encoded(encoding), cursor.encoded(encoding)};
        if (const Address pad = cursor.encoded(encoding)) {
            handlers.push_back({calls, base + pad});
        }
        cursor.variable(); // The action.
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
