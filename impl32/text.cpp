// Finds positions in long texts and measures encoded sizes, a chunk at a time.

#include "impl32/text.hpp"

namespace tclshim::impl32 {

std::string_view settledPart(std::string_view text) {
    // The longest run of bytes that is decoded as a whole is a 6-byte surrogate pair, so only the
    // last five bytes can belong to an unfinished one.
    const std::size_t reach = std::min(text.size(), 2 * surrogateSize - 1);
    for (std::size_t back = 1; back <= reach; ++back) {
        const std::size_t start = text.size() - back;
        const unsigned byte = byteAt(text.data(), start);
        if (byte < 0x80) {
            break;
        }
        if (!isTrail(byte)) {
            const bool followsHigh =
                start >= surrogateSize &&
                isHighSurrogate(decodeSequence(&text[start - surrogateSize], surrogateSize).value);
            return text.substr(0, followsHigh ? start - surrogateSize : start);
        }
    }
    return text;
}

// Each unit takes at least one byte, so the next `index` bytes hold at most `index` units. The loop
// can therefore count all of them with the kernel and never read beyond the wanted unit, which
// matters if the text has no terminator there. A unit takes at most six bytes, so each round covers
// a good part of the remaining distance.
template <typename Unit>
Utf8Reader<Unit> readerAtFarIndex(const char* text, std::size_t index) {
    while (index >= kernelThreshold) {
        const std::size_t size = strnlen(text, std::min(index, chunkSize));
        if (size < kernelThreshold) {
            break;
        }
        const std::string_view part = settledPart({text, size});
        index -= count<Unit>(part);
        text += part.size();
    }
    Utf8Reader<Unit> reader(text);
    reader.skip(index);
    return reader;
}

template <typename Unit>
std::size_t offsetOf(std::string_view text, std::size_t index) {
    std::size_t offset = 0;
    while (std::min(index, text.size() - offset) >= kernelThreshold) {
        const std::string_view part = settledPart(text.substr(offset, index));
        index -= count<Unit>(part);
        offset += part.size();
    }
    for (Decoded last{}; index != 0 && offset != text.size(); --index, offset += last.size) {
        last = decode<Unit>(&text[offset], text.size() - offset, last.value, hostUtfForm());
    }
    return offset;
}

template <typename Unit>
std::size_t encodedSize(Units<Unit> units) {
    const unsigned astralExtra = encodedSize(lastCodePoint, hostUtfForm()) - 3;
    std::size_t total = units.size();
    // The inner loop has no branches and sums in 32 bits, so that the compiler can vectorise it.
    for (; !units.empty(); units.remove_prefix(std::min(units.size(), chunkSize))) {
        unsigned extra = 0;
        for (const char32_t c : units.substr(0, chunkSize)) {
            extra += static_cast<unsigned>(c - 1 >= 0x7F) + static_cast<unsigned>(c >= 0x800) +
                     (astralExtra & -static_cast<unsigned>(isAstral(c)));
        }
        total += extra;
    }
    return total;
}

template Utf8Reader<char16_t> readerAtFarIndex(const char*, std::size_t);
template Utf8Reader<char32_t> readerAtFarIndex(const char*, std::size_t);
template std::size_t offsetOf<char16_t>(std::string_view, std::size_t);
template std::size_t offsetOf<char32_t>(std::string_view, std::size_t);
template std::size_t encodedSize(Units<char16_t>);
template std::size_t encodedSize(Units<char32_t>);

} // namespace tclshim::impl32
