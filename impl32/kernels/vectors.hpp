// Types and helpers for the vector kernels, on top of the SIMD library Highway. The including file
// chooses one instruction set by defining HWY_BASELINE_TARGETS. Only Highway's headers are used,
// because its shared library takes milliseconds to load.
//
// A "block" is as many bytes of text as fill one vector, and a "lane" is one element of a vector.
//
// All code for an instruction set goes between HWY_BEFORE_NAMESPACE and HWY_AFTER_NAMESPACE, in a
// namespace that is named after that instruction set. Otherwise the linker could pick one kernel's
// copy of an inline function for another kernel, whose CPU cannot run it.
#pragma once

#include "impl32/kernels/scalar.hpp"

#include <algorithm>
#include <array>
#include <utility>

// GCC 12 wrongly warns about the deliberately undefined vectors in its own intrinsics.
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
/// A set of byte lanes, as a Highway mask.
using Lanes = decltype(FirstN(d8, 0));
/// A set of lanes as a bit mask in an integer, with the first lane in bit 0.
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

// These overloads give Bits the operations that Highway has for Lanes, so that one template can
// work with either.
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

/// The lanes whose byte is at least 0x80 and below `limit`.
HWY_INLINE Lanes highAndBelow(Bytes bytes, unsigned limit) {
    return RebindMask(d8, Lt(BitCast(signed8, bytes), BitCast(signed8, splat(limit))));
}

HWY_INLINE bool isAscii(Bytes bytes) {
    return AllFalse(signed8, Lt(BitCast(signed8, bytes), Zero(signed8)));
}

// x86 cannot shift 8-bit lanes, so `up` (left) and `down` (right) shift 16-bit lanes. Bits of the
// neighbouring byte are shifted in, and the caller must mask them off, usually with `merge`.
template <int bits>
HWY_INLINE Bytes up(Bytes bytes) {
    return BitCast(d8, hn::ShiftLeft<bits>(BitCast(d16, bytes)));
}

template <int bits>
HWY_INLINE Bytes down(Bytes bytes) {
    return BitCast(d8, hn::ShiftRight<bits>(BitCast(d16, bytes)));
}

/// A bitwise select: each bit comes from `a` where the mask `fromA` has a 1, and otherwise from
/// `b`.
HWY_INLINE Bytes merge(unsigned fromA, Bytes a, Bytes b) {
    return Xor(b, And(Xor(a, b), splat(fromA)));
}

/// One decoded unit for each lane of a block, stored as three vectors of bytes: bits 0 to 7 of each
/// unit, bits 8 to 15, and the bits above those, which are the number of its Unicode plane.
struct Planes {
    Bytes low;
    Bytes high;
    Bytes top;
};

/// A block that is far enough from the end of the text for its loads to need no bounds check.
struct InnerBlock {
    const char* at;

    /// Loads the vector that starts `ahead` bytes after the start of the block.
    HWY_INLINE Bytes load(std::size_t ahead) const { return loadBytes(at + ahead); }
};

} // namespace tclshim::impl32::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
