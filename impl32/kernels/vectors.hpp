// Highway's vectors for the one instruction set that the including file has chosen by defining
// HWY_BASELINE_TARGETS. Only Highway's headers are used: its library takes milliseconds to load.
//
// All code for that instruction set goes between HWY_BEFORE_NAMESPACE and HWY_AFTER_NAMESPACE, in a
// namespace that is named after it, so that the linker never picks it for another kernel.
#pragma once

#include "impl32/kernels/scalar.hpp"

#include <algorithm>
#include <array>
#include <utility>

// GCC 12 takes the undefined vectors in its own intrinsics for mistakes.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#define HWY_COMPILE_ONLY_STATIC
#include <hwy/highway.h>
#pragma GCC diagnostic pop

HWY_BEFORE_NAMESPACE();
namespace tclshim::impl32::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::ScalableTag<std::uint8_t> d8;
inline constexpr hn::ScalableTag<std::int8_t> signed8;
inline constexpr hn::ScalableTag<std::uint16_t> d16;
inline constexpr hn::ScalableTag<std::uint32_t> d32;

using Bytes = decltype(Zero(d8));
using Lanes = decltype(FirstN(d8, 0));
/// Lanes as an integer, with the first in bit 0.
using Bits = std::uint64_t;

inline constexpr std::size_t blockSize = sizeof(Bytes);

template <typename Tag>
HWY_INLINE Bits bitsOf(Tag tag, hn::Mask<Tag> lanes) {
    Bits bits = 0;
    StoreMaskBits(tag, lanes, reinterpret_cast<std::uint8_t*>(&bits));
    return bits;
}

HWY_INLINE Bits bitsOf(Lanes lanes) {
    return bitsOf(d8, lanes);
}

// The same logic for Bits as Highway has for Lanes, so that one text can serve both.
HWY_INLINE Bits bitsOf(Bits bits) {
    return bits;
}

HWY_INLINE Bits And(Bits a, Bits b) {
    return a & b;
}

HWY_INLINE Bits AndNot(Bits unwanted, Bits bits) {
    return ~unwanted & bits;
}

HWY_INLINE Bits Or(Bits a, Bits b) {
    return a | b;
}

template <typename Set>
HWY_INLINE Set as(Lanes lanes) {
    if constexpr (std::is_same_v<Set, Bits>) {
        return bitsOf(lanes);
    } else {
        return lanes;
    }
}

template <typename Tag>
HWY_INLINE hn::Mask<Tag> lanesOf(Tag tag, Bits bits) {
    return LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
}

HWY_INLINE Bits firstBits(std::size_t count) {
    return count >= 64 ? ~Bits{0} : (Bits{1} << count) - 1;
}

HWY_INLINE std::size_t countOf(Bits bits) {
    return static_cast<std::size_t>(__builtin_popcountll(bits));
}

HWY_INLINE Bytes loadBytes(const void* at) {
    return LoadU(d8, static_cast<const std::uint8_t*>(at));
}

HWY_INLINE Bytes splat(unsigned byte) {
    return Set(d8, static_cast<std::uint8_t>(byte));
}

/// The lanes from 0x80 up to but not including `limit`.
HWY_INLINE Lanes highAndBelow(Bytes bytes, unsigned limit) {
    return RebindMask(d8, Lt(BitCast(signed8, bytes), BitCast(signed8, splat(limit))));
}

HWY_INLINE bool isAscii(Bytes bytes) {
    return AllFalse(signed8, Lt(BitCast(signed8, bytes), Zero(signed8)));
}

// x86 has no shift of bytes. These let in bits of the neighbouring byte, for `merge` to discard.
template <int bits>
HWY_INLINE Bytes up(Bytes bytes) {
    return BitCast(d8, hn::ShiftLeft<bits>(BitCast(d16, bytes)));
}

template <int bits>
HWY_INLINE Bytes down(Bytes bytes) {
    return BitCast(d8, hn::ShiftRight<bits>(BitCast(d16, bytes)));
}

/// The bits of `a` that `fromA` has, and the others of `b`.
HWY_INLINE Bytes merge(unsigned fromA, Bytes a, Bytes b) {
    return Xor(b, And(Xor(a, b), splat(fromA)));
}

/// A unit for each byte of a block, split into its low byte, its high byte and its Unicode plane.
struct Planes {
    Bytes low;
    Bytes high;
    Bytes top;
};

/// A block with so much text after it that it needs no care about the end.
struct InnerBlock {
    const char* at;

    /// The bytes `ahead` places after the block's own.
    HWY_INLINE Bytes load(std::size_t ahead) const { return loadBytes(at + ahead); }
};

} // namespace tclshim::impl32::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
