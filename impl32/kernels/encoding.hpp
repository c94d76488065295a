// Encodes units as UTF-8 with vector instructions. The loop advances by one "step" at a time, which
// is as many units as a vector has 16-bit lanes.
//
// Tcl's UTF-8 never contains a zero byte. So each character is encoded into a lane of fixed size
// and padded with zeros, and then `Isa::putNonZero(bytes, out)` writes only the bytes that are not
// zero, and returns the new `out`. It may overwrite `Isa::overshoot` bytes beyond that.
#pragma once

#include "impl32/kernels/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace tclshim::impl32::HWY_NAMESPACE {

template <typename Isa, typename Unit, UtfForm utfForm>
class Encoder {
public:
    static std::size_t encode(std::basic_string_view<Unit> units, char* out) {
        char* const start = out;
        const Unit* at = units.data();
        const Unit* const end = at + units.size();
        // The vector loop stops while more than Isa::overshoot units would remain. Their bytes
        // cover whatever putNonZero wrote beyond its result, and encodeStep can read one unit
        // ahead.
        while (static_cast<std::size_t>(end - at) > step + Isa::overshoot) {
            at += encodeStep(at, out);
        }
        out += ScalarLoops<Unit, utfForm>::encode({at, end}, out);
        return static_cast<std::size_t>(out - start);
    }

private:
    using Shorts = decltype(Zero(d16));
    using Words = decltype(Zero(d32));
    using WordLanes = decltype(FirstN(d32, 0));

    static constexpr std::size_t step = blockSize / 2;
    static constexpr std::size_t surrogateStep = step / 2;

    /// The lanes that are greater than `limit`. They must be below 2^31, because AVX2 has only
    /// signed comparisons.
    static HWY_INLINE WordLanes above(Words words, int limit) {
        constexpr hn::ScalableTag<std::int32_t> signed32;
        return RebindMask(d32, Gt(BitCast(signed32, words), Set(signed32, limit)));
    }

    template <typename Tag, typename Vector>
    static HWY_INLINE bool hasNone(Tag tag, Vector units, hn::TFromD<Tag> bits) {
        return AllTrue(tag, Eq(And(units, Set(tag, bits)), Zero(tag)));
    }

    static HWY_INLINE Words loadWords(const Unit* at) {
        if constexpr (isUtf16<Unit>) {
            constexpr hn::Rebind<std::uint16_t, hn::ScalableTag<std::uint32_t>> narrow;
            return PromoteTo(d32, LoadU(narrow, reinterpret_cast<const std::uint16_t*>(at)));
        } else {
            return BitCast(d32, loadBytes(at));
        }
    }

    /// Encodes the character in each 32-bit lane into 1 to 4 bytes of that lane. The other bytes of
    /// the lane are zero.
    template <bool mayBeAstral>
    static HWY_INLINE Words encodeWords(Words c) {
        Words marks = IfThenElse(above(c, 0x7FF), Set(d32, 0x8080E000), Set(d32, 0x80C00000));
        if constexpr (mayBeAstral) {
            marks = IfThenElse(above(c, 0xFFFF), Set(d32, 0x808080F0), marks);
        }
        const WordLanes isSingle = AndNot(above(c, 0x7F), above(c, 0));
        return IfThenElse(isSingle, c, OrAnd(marks, Isa::spreadSixBits(c), Set(d32, 0x3F3F3F3F)));
    }

    static HWY_INLINE void put(Words words, char*& out) {
        out = Isa::putNonZero(BitCast(d8, words), out);
    }

    /// If every character of the step takes one or two bytes, this encodes them and returns true.
    static HWY_INLINE bool tryShortSequences(Shorts c, char*& out) {
        const auto isSingle = Eq(And(Or(c, Sub(c, Set(d16, 1))), Set(d16, 0xFF80)), Zero(d16));
        if (AllTrue(d16, isSingle)) {
            constexpr hn::Rebind<std::uint8_t, hn::ScalableTag<std::uint16_t>> narrow;
            StoreU(TruncateTo(narrow, c), narrow, reinterpret_cast<std::uint8_t*>(out));
            out += step;
            return true;
        }
        if (!hasNone(d16, c, 0xF800)) {
            return false;
        }
        const Shorts both = OrAnd(Or(hn::ShiftRight<6>(c), Set(d16, 0x80C0)), hn::ShiftLeft<8>(c),
                                  Set(d16, 0x3F00));
        out = Isa::putNonZero(BitCast(d8, IfThenElse(isSingle, c, both)), out);
        return true;
    }

    /// Encodes one vector of UTF-16 units in 32-bit lanes, and writes each surrogate pair as one
    /// 4-byte sequence. If the last unit starts a pair, the unit after it is consumed too. On
    /// entry, `isLowFirst` is 1 if the previous call consumed this call's first unit in that way.
    /// On return, it says the same for the next call.
    static HWY_INLINE void joinPairs(const Unit* at, Bits& isLowFirst, char*& out) {
        const Words c = loadWords(at);
        const Words next = loadWords(at + 1);
        const WordLanes pairs = And(Eq(And(c, Set(d32, 0xFC00)), Set(d32, 0xD800)),
                                    Eq(And(next, Set(d32, 0xFC00)), Set(d32, 0xDC00)));
        const Words joined =
            Sub(Add(hn::ShiftLeft<10>(c), next), Set(d32, (0xD7C0 << 10) + 0xDC00));
        const Bits lows = bitsOf(d32, pairs) << 1U | isLowFirst;
        isLowFirst = lows >> surrogateStep;
        const Words words = encodeWords<true>(IfThenElse(pairs, joined, c));
        put(IfThenZeroElse(lanesOf(d32, lows & firstBits(surrogateStep)), words), out);
    }

    /// Encodes one vector of code points, which may be above U+FFFF. A value above U+10FFFF is
    /// written as U+FFFD.
    static HWY_INLINE void encodeAstral(Words given, char*& out) {
        const Words c = IfThenElse(above(hn::ShiftRight<16>(given), 0x10),
                                   Set(d32, replacementCharacter), given);
        if constexpr (utfForm == UtfForm::whole) {
            put(encodeWords<true>(c), out);
        } else {
            const WordLanes isPair = above(c, 0xFFFF);
            const Words high = Add(hn::ShiftRight<10>(c), Set(d32, 0xD7C0));
            const Words low = OrAnd(Set(d32, 0xDC00), c, Set(d32, 0x3FF));
            std::uint32_t inOrder[2 * surrogateStep];
            StoreInterleaved2(encodeWords<false>(IfThenElse(isPair, high, c)),
                              IfThenElseZero(isPair, encodeWords<false>(low)), d32, inOrder);
            put(LoadU(d32, inOrder), out);
            put(LoadU(d32, inOrder + surrogateStep), out);
        }
    }

    /// Encodes one step, and returns the number of units consumed. That is one more than `step` if
    /// a surrogate pair straddles the end of the step.
    static HWY_INLINE std::size_t encodeStep(const Unit* at, char*& out) {
        if constexpr (isUtf16<Unit>) {
            const Shorts c = BitCast(d16, loadBytes(at));
            if (tryShortSequences(c, out)) {
                return step;
            }
            if (utfForm == UtfForm::whole &&
                !AllFalse(d16, Eq(And(c, Set(d16, 0xFC00)), Set(d16, 0xD800)))) {
                Bits isLowFirst = 0;
                joinPairs(at, isLowFirst, out);
                joinPairs(at + surrogateStep, isLowFirst, out);
                // This recomputes isLowFirst from memory and without a branch, so that the next
                // step's load does not have to wait for the vector operations above.
                const unsigned kinds = at[step - 1] >> 10U << 8U | at[step] >> 10U;
                return kinds == (0xD800 >> 2U | 0xDC00 >> 10U) ? step + 1 : step;
            }
        } else {
            const Words first = loadWords(at);
            const Words second = loadWords(at + surrogateStep);
            if (!hasNone(d32, Or(first, second), 0xFFFF0000)) {
                encodeAstral(first, out);
                encodeAstral(second, out);
                return step;
            }
            if (tryShortSequences(ConcatEven(d16, BitCast(d16, second), BitCast(d16, first)),
                                  out)) {
                return step;
            }
        }
        put(encodeWords<false>(loadWords(at)), out);
        put(encodeWords<false>(loadWords(at + surrogateStep)), out);
        return step;
    }
};

} // namespace tclshim::impl32::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
