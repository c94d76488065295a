// Counts and decodes UTF-8 with vector instructions, one block of bytes at a time.
//
// A lead byte never lies inside another sequence, so whether a sequence starts at a byte depends
// only on that byte and the next few. Every lane is therefore decoded as if a character started
// there, and the lanes that turn out to be inside a character are then dropped (stream compaction).
// A malformed byte starts no sequence and is kept as a character, so malformed text needs no
// separate path.
//
// The parameter `Isa` supplies the operations that each instruction set does in its own way:
//
//     admitsSecond(first, second)      Returns the lanes for which Lead::admits is true.
//     put<hasTop>(planes, kept, out)   Writes the units of the lanes in `kept`, and may write
//                                      beyond them. Without `hasTop`, none is above U+FFFF.
//     putAtEdge<hasTop>(...)           Does the same, but must write nothing beyond the units.
//     EdgeBlock{at, left}              Loads as InnerBlock does, with zeros after the text's end.
//     margin                           How many bytes of text must follow an InnerBlock.
//     shortest                         The size below which the scalar loops are faster.
#pragma once

#include "impl32/kernels/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace tclshim::impl32::HWY_NAMESPACE {

/// Tcl 8.6 reads three trail bytes with no lead byte as a low surrogate, if they follow a high
/// surrogate that agrees with them. `candidates` has the lanes at which a 3-byte sequence is
/// followed by a trail byte, which happens only in malformed text. This returns those of them that
/// are such a high surrogate.
[[gnu::noinline, gnu::cold]] inline Bits highsBeforeBareLows(const char* at, std::size_t left,
                                                             Bits candidates) {
    Bits found = 0;
    for (; candidates != 0; candidates &= candidates - 1) {
        const auto lane = static_cast<std::size_t>(__builtin_ctzll(candidates));
        const char32_t first = decodeSequence(at + lane, surrogateSize).value;
        if (decodeUnit(at + lane + surrogateSize, left - lane - surrogateSize, first).size ==
            surrogateSize) {
            found |= Bits{1} << lane;
        }
    }
    return found;
}

template <typename Isa, typename Unit, UtfForm utfForm>
class Decoder {
public:
    static std::size_t count(std::string_view text) {
        if (text.size() < Isa::shortest) {
            return ScalarLoops<Unit, utfForm>::count(text);
        }
        const char* at = text.data();
        std::size_t left = text.size();
        std::size_t saved = 0;
        // The loop takes two blocks at a time, so that mostly ASCII text with a few accented
        // letters takes the same branch in nearly every round.
        while (left >= 2 * blockSize + lookahead) {
            const char* const next = at + blockSize;
            const Bytes highest = Max(loadBytes(at), loadBytes(next));
            std::size_t step = 2 * blockSize;
            if (isAscii(highest)) {
                step += asciiRun(at + step, left - step);
            } else if (isAscii(SaturatedSub(highest, splat(0xE0 - 0x80)))) {
                saved += countShortSequences(at) + countShortSequences(next);
            } else {
                saved += savedBytes(classify<Bits>(InnerBlock{at}, at, left)) +
                         savedBytes(classify<Bits>(InnerBlock{next}, next, left - blockSize));
            }
            at += step;
            left -= step;
        }
        for (; left != 0; at += blockSize, left -= std::min(left, blockSize)) {
            const typename Isa::EdgeBlock block{at, left};
            saved += isAscii(block.load(0)) ? 0 : savedBytes(classify<Bits>(block, at, left));
        }
        return text.size() - saved;
    }

    static std::size_t decode(std::string_view text, Unit* out) {
        if (text.size() < Isa::shortest) {
            return ScalarLoops<Unit, utfForm>::decode(text, out);
        }
        Decoder decoder(out);
        const char* at = text.data();
        std::size_t left = text.size();
        for (; left >= blockSize + Isa::margin; at += blockSize, left -= blockSize) {
            if (isAscii(loadBytes(at))) {
                decoder.putAscii(at);
            } else {
                decoder.template decodeBlock<false>(InnerBlock{at}, at, left);
            }
        }
        for (; left != 0; at += blockSize, left -= std::min(left, blockSize)) {
            decoder.template decodeBlock<true>(typename Isa::EdgeBlock{at, left}, at, left);
        }
        return static_cast<std::size_t>(decoder.out_ - out);
    }

private:
    static constexpr bool joinsPairs = !isUtf16<Unit> && utfForm == UtfForm::surrogates;
    static constexpr std::size_t lookahead = 2 * surrogateSize - 1;

    /// The lanes at which each kind of sequence starts. The sets are cumulative: `two` has the
    /// sequences of two or more bytes, and `three` those of three or more. `Set` is Lanes or Bits.
    /// Counting uses Bits, which moves the logic to the CPU's otherwise idle integer units.
    template <typename Set>
    struct Sequences {
        Set two;
        Set three;
        Set four;
        /// The lead bytes that give a high surrogate in UTF-16: those of 4-byte sequences, even if
        /// the fourth byte is missing.
        Set highSurrogates;
        /// The 3-byte high surrogates that are decoded together with the low surrogate after them.
        /// For UTF-16 these are only the ones that highsBeforeBareLows finds.
        Bits pairs;
    };

    /// The last three bytes of each lane's sequence, which hold 4, 6 and 6 bits of its unit.
    struct Payload {
        Bytes first;
        Bytes second;
        Bytes third;

        HWY_INLINE void replace(Lanes where, Bytes newFirst, Bytes newSecond, Bytes newThird) {
            first = IfThenElse(where, newFirst, first);
            second = IfThenElse(where, newSecond, second);
            third = IfThenElse(where, newThird, third);
        }
    };

    explicit Decoder(Unit* out) : out_(out) {}

    static HWY_INLINE Lanes trails(Bytes bytes) { return highAndBelow(bytes, 0xC0); }

    static HWY_INLINE Lanes surrogateStarts(Bytes first, Bytes second, unsigned kind) {
        return And(Eq(first, splat(0xED)), Eq(And(second, splat(0xF0)), splat(kind)));
    }

    static HWY_INLINE std::size_t asciiRun(const char* at, std::size_t left) {
        std::size_t run = 0;
        while (left - run >= 4 * blockSize &&
               isAscii(Or(
                   Or(loadBytes(at + run), loadBytes(at + run + blockSize)),
                   Or(loadBytes(at + run + 2 * blockSize), loadBytes(at + run + 3 * blockSize))))) {
            run += 4 * blockSize;
        }
        return run;
    }

    /// Counts the 2-byte sequences that start in a block. Every byte of the block must be below E0.
    static HWY_INLINE std::size_t countShortSequences(const char* at) {
        const Bytes lead = loadBytes(at);
        const Bytes second = loadBytes(at + 1);
        const Lanes leads = highAndBelow(Sub(lead, splat(0xC2 - 0x80)), 0x80 + 0xE0 - 0xC2);
        const Lanes nuls = And(Eq(lead, splat(0xC0)), Eq(second, splat(0x80)));
        return countOf(bitsOf(Or(And(leads, trails(second)), nuls)));
    }

    template <typename Set, typename Block>
    static HWY_INLINE Sequences<Set> classify(const Block& block, const char* at,
                                              std::size_t left) {
        const Bytes lead = block.load(0);
        const Set admitted = as<Set>(Isa::admitsSecond(lead, block.load(1)));
        const Set wantsTwo = as<Set>(highAndBelow(lead, 0xE0));
        const Set wantsAtMostThree = as<Set>(highAndBelow(lead, 0xF0));
        const Set hasFourth = as<Set>(trails(block.load(3)));
        const Set hasThree = And(AndNot(wantsTwo, admitted), as<Set>(trails(block.load(2))));
        const Set exactlyThree = And(hasThree, wantsAtMostThree);

        Sequences<Set> found{};
        found.highSurrogates = AndNot(wantsAtMostThree, hasThree);
        found.four = And(found.highSurrogates, hasFourth);
        found.three = Or(exactlyThree, found.four);
        found.two = Or(And(admitted, wantsTwo), found.three);
        if constexpr (isUtf16<Unit>) {
            if (const Bits odd = bitsOf(And(exactlyThree, hasFourth)); odd != 0) [[unlikely]] {
                found.pairs = highsBeforeBareLows(at, left, odd);
            }
        } else if constexpr (joinsPairs) {
            if (!AllFalse(d8, Eq(lead, splat(0xED)))) {
                const Lanes highs = surrogateStarts(lead, block.load(1), 0xA0);
                const Lanes lows = surrogateStarts(block.load(3), block.load(4), 0xB0);
                found.pairs =
                    bitsOf(exactlyThree) & bitsOf(And(And(highs, lows), trails(block.load(5))));
            }
        }
        return found;
    }

    /// The number of bytes in the sequences, minus the number of units that they decode to.
    static HWY_INLINE std::size_t savedBytes(const Sequences<Bits>& found) {
        return countOf(found.two) + countOf(found.three) + countOf(found.pairs) +
               countOf(isUtf16<Unit> ? found.pairs : found.four);
    }

    /// Shifts `bits` by `distance` lanes towards the end of the block. The bits that are shifted
    /// out are added to `spill`, which is a set of lanes of the next block.
    static HWY_INLINE Bits advance(Bits bits, unsigned distance, Bits& spill) {
        spill |= bits >> (blockSize - distance);
        return bits << distance & firstBits(blockSize);
    }

    HWY_INLINE void putAscii(const char* at) {
        using Lane = std::conditional_t<isUtf16<Unit>, std::uint16_t, std::uint32_t>;
        constexpr hn::ScalableTag<Lane> unitTag;
        constexpr hn::Rebind<std::uint8_t, hn::ScalableTag<Lane>> byteTag;
        for (std::size_t i = 0; i < blockSize; i += blockSize / sizeof(Unit)) {
            const auto units =
                PromoteTo(unitTag, LoadU(byteTag, reinterpret_cast<const std::uint8_t*>(at + i)));
            StoreU(BitCast(d8, units), d8, reinterpret_cast<std::uint8_t*>(out_ + i));
        }
        out_ += blockSize;
    }

    /// For each lane, the number of the Unicode plane of a 4-byte sequence that starts there.
    template <typename Block>
    static HWY_INLINE Bytes planeOfFour(const Block& block) {
        return And(merge(0x03, down<4>(block.load(1)), up<2>(block.load(0))), splat(0x1F));
    }

    static HWY_INLINE Planes assemble(Bytes lead, Lanes sequences, const Payload& payload) {
        return {
            IfThenElse(sequences, merge(0xC0, up<6>(payload.second), payload.third), lead),
            IfThenElseZero(sequences, merge(0xF0, up<4>(payload.first), down<2>(payload.second))),
            Zero(d8)};
    }

    template <bool hasTop, bool atEdge>
    HWY_INLINE void put(const Planes& planes, Bits kept) {
        if constexpr (atEdge) {
            Isa::template putAtEdge<hasTop>(planes, kept, out_);
        } else {
            Isa::template put<hasTop>(planes, kept, out_);
        }
        out_ += countOf(kept);
    }

    template <bool atEdge, typename Block>
    HWY_INLINE void decodeBlock(const Block& block, const char* at, std::size_t left) {
        const Sequences<Lanes> found = classify<Lanes>(block, at, left);
        const Bytes lead = block.load(0);
        Payload payload{Zero(d8), lead, block.load(1)};
        payload.replace(found.three, lead, block.load(1), block.load(2));
        const Bits present = firstBits(atEdge ? std::min(left, blockSize) : blockSize);
        if constexpr (isUtf16<Unit>) {
            finishUtf16<atEdge>(block, found, payload, present);
        } else {
            finishUtf32<atEdge>(block, found, payload, present);
        }
    }

    /// Writes the block's UTF-16 units. A 4-byte sequence yields its high surrogate in its first
    /// lane, and its low surrogate in its second.
    template <bool atEdge, typename Block>
    HWY_INLINE void finishUtf16(const Block& block, const Sequences<Lanes>& found, Payload payload,
                                Bits present) {
        const Bits inside = std::exchange(inside_, 0);
        Lanes sequences = found.two;
        Bits two = bitsOf(found.two);
        Bits three = bitsOf(found.three);
        if ((bitsOf(found.highSurrogates) | found.pairs | lowSurrogates_) != 0) {
            const Bits four = bitsOf(found.four);
            Bits lows = std::exchange(lowSurrogates_, 0);
            lows |= advance(four, 1, lowSurrogates_) |
                    advance(found.pairs, surrogateSize, lowSurrogates_);
            two = (two & ~four) | lows;
            three = (three & ~four) | lows;

            const Bytes second = block.load(1);
            const Bytes third = block.load(2);
            payload.replace(found.highSurrogates, splat(0xED), Add(planeOfFour(block), splat(0x1F)),
                            merge(0x03, down<4>(third), up<2>(second)));
            payload.replace(lanesOf(d8, lows), splat(0xED), Or(second, splat(0x30)), third);
            sequences = Or(Or(sequences, found.highSurrogates), lanesOf(d8, lows));
        }
        const Bits dropped = inside | advance(two, 1, inside_) | advance(three, 2, inside_);
        put<false, atEdge>(assemble(block.load(0), sequences, payload), present & ~dropped);
    }

    template <bool atEdge, typename Block>
    HWY_INLINE void finishUtf32(const Block& block, const Sequences<Lanes>& found, Payload payload,
                                Bits present) {
        const Bits astral = bitsOf(found.four) | found.pairs;
        Bits kept = present & ~std::exchange(inside_, 0);
        kept &=
            ~(advance(bitsOf(found.two), 1, inside_) | advance(bitsOf(found.three), 2, inside_));
        if (astral == 0) {
            put<false, atEdge>(
                withWindows1252(assemble(block.load(0), found.two, payload), block.load(0), kept),
                kept);
            return;
        }
        kept &= ~advance(astral, 3, inside_);
        payload.replace(found.four, block.load(1), block.load(2), block.load(3));
        Bytes top = IfThenElseZero(found.four, planeOfFour(block));
        if (found.pairs != 0) {
            const Lanes pairs = lanesOf(d8, found.pairs);
            const Bytes third = block.load(2);
            payload.replace(pairs, down<2>(third), merge(0x30, up<4>(third), block.load(4)),
                            block.load(5));
            top = IfThenElse(pairs, Sub(block.load(1), splat(0xA0 - 1)), top);
        }
        Planes planes =
            withWindows1252(assemble(block.load(0), found.two, payload), block.load(0), kept);
        planes.top = top;
        put<true, atEdge>(planes, kept);
    }

    /// Looks up the Windows-1252 character for each lane of `stray` that holds a byte from 80 to
    /// 9F. Returns the low byte of each character if `shift` is 0, and the high byte if it is 8.
    template <unsigned shift>
    static HWY_INLINE Bytes windows1252Plane(Bytes stray) {
        alignas(16) static constexpr auto table = [] {
            std::array<std::uint8_t, 32> bytes{};
            std::transform(windows1252, windows1252 + bytes.size(), bytes.begin(),
                           [](unsigned c) { return static_cast<std::uint8_t>(c >> shift); });
            return bytes;
        }();
        const Bytes index = And(stray, splat(0x0F));
        return IfThenElse(highAndBelow(stray, 0x90),
                          TableLookupBytes(LoadDup128(d8, table.data()), index),
                          TableLookupBytes(LoadDup128(d8, table.data() + 16), index));
    }

    static HWY_INLINE Planes withWindows1252(Planes planes, Bytes lead, Bits kept) {
        const Lanes strays = highAndBelow(lead, 0xA0);
        if ((bitsOf(strays) & kept) != 0) [[unlikely]] {
            planes.low = IfThenElse(strays, windows1252Plane<0>(lead), planes.low);
            planes.high = IfThenElse(strays, windows1252Plane<8>(lead), planes.high);
        }
        return planes;
    }

    Unit* out_;
    /// The lanes of the next block that belong to a sequence in this one.
    Bits inside_ = 0;
    /// The lanes of the next block at which the three trail bytes of a low surrogate start.
    Bits lowSurrogates_ = 0;
};

} // namespace tclshim::impl32::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
