// The control characters U+0080 to U+009F. Many of 8.6's encodings give such a character the byte
// of the same value, if that byte has no other meaning. Tcl 9's tables have dropped those entries,
// so that text which 8.6 converted there and back would lose bytes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>

namespace tclshim::bridge {

/// Those of the control characters that one encoding has in 8.6 and lacks in Tcl 9.
class DroppedControls {
public:
    explicit DroppedControls(std::string_view encoding) {
        const auto* row = std::ranges::lower_bound(rows, encoding, {}, &Row::first);
        bits_ = row != std::end(rows) && row->first == encoding ? row->second : 0;
    }

    bool isEmpty() const { return bits_ == 0; }

    bool has(unsigned char code) const {
        return code >= 0x80 && code < 0xA0 && (bits_ >> (code - 0x80U) & 1U) != 0;
    }

    /// The offset of the first of them in Tcl's text, or the text's size if it has none.
    std::size_t findIn(std::string_view text) const {
        const auto* found = std::ranges::adjacent_find(text, [this](char lead, char trail) {
            return lead == '\xC2' && has(static_cast<unsigned char>(trail));
        });
        return found - text.begin();
    }

private:
    using Row = std::pair<std::string_view, std::uint32_t>;

    /// Sorted by name. Bit n of a row stands for the character U+0080 + n.
    static constexpr Row rows[] = {
        {"big5", 0xFFFFFFFF},        {"cp1250", 0x0101010A},   {"cp1251", 0x01000000},
        {"cp1252", 0x2001A002},      {"cp1253", 0xF501F502},   {"cp1254", 0x6001E002},
        {"cp1255", 0xF401F402},      {"cp1257", 0x9501150A},   {"cp1258", 0x6401E402},
        {"cp864", 0x18000000},       {"cp869", 0x001800BF},    {"cp874", 0xFF01FFDE},
        {"cp932", 0x00000061},       {"cp949", 0x00000001},    {"cp950", 0xFFFFFFFF},
        {"dingbats", 0xFFFFFFFF},    {"euc-cn", 0xFFFFFFFF},   {"euc-jp", 0xFFFFBFFF},
        {"euc-kr", 0xFFFFFFFF},      {"gb1988", 0xFFFFFFFF},   {"jis0201", 0xFFFFFFFF},
        {"macDingbats", 0xFFFFC000}, {"macJapan", 0x00000001}, {"shiftjis", 0x000000E1},
        {"symbol", 0xFFFFFFFF},
    };

    std::uint32_t bits_;
};

} // namespace tclshim::bridge
