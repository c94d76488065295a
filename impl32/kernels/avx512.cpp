// The kernel for AVX-512 with VBMI2. Highway 1.0 has no operations for permuting and compressing
// bytes with these extensions, or for the multishift, so this file uses intrinsics for them.

#define HWY_WANT_AVX3_DL
#define HWY_BASELINE_TARGETS HWY_AVX3_DL
#include "impl32/kernels/vector_loops.hpp"

namespace tclshim::impl32 {
namespace {

using ByteTable = std::array<std::uint8_t, 64>;

template <typename Entry>
constexpr ByteTable tabulate(Entry entry) {
    ByteTable table{};
    for (unsigned i = 0; i < table.size(); ++i) {
        table[i] = static_cast<std::uint8_t>(entry(i));
    }
    return table;
}

// Two tables, indexed by the low six bits of a lead byte: the lowest second byte that may follow
// it, and how many consecutive values the second byte may have.
alignas(64) constexpr ByteTable lowestSecond = tabulate([](unsigned i) {
    return leadOf(0xC0 + i).lowest;
});
alignas(64) constexpr ByteTable secondCount = tabulate([](unsigned i) {
    const Lead lead = leadOf(0xC0 + i);
    return lead.size > 1 ? lead.highest - lead.lowest + 1 : 0;
});

/// The byte permutation that interleaves the first lanes of Planes::low and Planes::high into
/// units. An index of 64 or more selects from the second of the two vectors.
template <typename Unit>
alignas(64) constexpr ByteTable interleaving = tabulate([](unsigned i) {
    return i / sizeof(Unit) + (i % 2 != 0 ? 64UL : 0);
});

bool hasAvx512() {
    return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
           __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512bitalg") &&
           __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("bmi2");
}

} // namespace
} // namespace tclshim::impl32

HWY_BEFORE_NAMESPACE();
namespace tclshim::impl32::HWY_NAMESPACE {
namespace {

// The `Isa` for AVX-512, as decoding.hpp and encoding.hpp describe it. A masked load or store does
// not touch the memory of the other lanes, so the end of a text needs little extra work.
struct Avx512 {
    static constexpr std::size_t margin = 2 * surrogateSize - 1;
    static constexpr std::size_t shortest = 0;
    static constexpr std::size_t overshoot = 0;

    struct EdgeBlock {
        const char* at;
        std::size_t left;

        HWY_INLINE Bytes load(std::size_t ahead) const {
            return {_mm512_maskz_loadu_epi8(upTo(left - std::min(left, ahead)), at + ahead)};
        }
    };

    /// A mask of the first `count` lanes. `count` must be below 256, because BZHI reads only its
    /// low byte.
    static HWY_INLINE Bits upTo(std::size_t count) {
        return _bzhi_u64(~Bits{0}, static_cast<unsigned>(count));
    }

    static HWY_INLINE Lanes admitsSecond(Bytes first, Bytes second) {
        // A byte below C0 is not a lead byte. It is raised to BF, which has the same low six bits
        // as FF, and the tables allow no second byte after FF.
        const __m512i index = Max(first, splat(0xBF)).raw;
        const Bytes lowest{_mm512_permutexvar_epi8(index, loadBytes(&lowestSecond).raw)};
        const Bytes count{_mm512_permutexvar_epi8(index, loadBytes(&secondCount).raw)};
        return Lt(Sub(second, lowest), count);
    }

    template <bool hasTop, typename Unit>
    static HWY_INLINE void put(const Planes& planes, Bits kept, Unit* out) {
        constexpr std::size_t perStore = blockSize / sizeof(Unit);
        constexpr Bits lowTwoBytes = isUtf16<Unit> ? ~Bits{0} : 0x3333333333333333;
        constexpr Bits thirdByte = 0x4444444444444444;
        const __m512i low = _mm512_maskz_compress_epi8(kept, planes.low.raw);
        const __m512i high = _mm512_maskz_compress_epi8(kept, planes.high.raw);
        const __m512i top = _mm512_maskz_compress_epi8(kept, planes.top.raw);
        Bytes order = loadBytes(&interleaving<Unit>);
        for (Bits wanted = upTo(countOf(kept)); wanted != 0; wanted >>= perStore, out += perStore) {
            __m512i units = _mm512_maskz_permutex2var_epi8(lowTwoBytes, low, order.raw, high);
            if constexpr (hasTop) {
                units = _mm512_mask_permutexvar_epi8(units, thirdByte, order.raw, top);
            }
            if constexpr (isUtf16<Unit>) {
                _mm512_mask_storeu_epi16(out, static_cast<__mmask32>(wanted), units);
            } else {
                _mm512_mask_storeu_epi32(out, static_cast<__mmask16>(wanted), units);
            }
            order = Add(order, splat(perStore));
        }
    }

    template <bool hasTop, typename Unit>
    static HWY_INLINE void putAtEdge(const Planes& planes, Bits kept, Unit* out) {
        put<hasTop>(planes, kept, out);
    }

    /// Fills the four bytes of each 32-bit lane with the character shifted right by 18, 12, 6 and 0
    /// bits. Only the low six bits of each byte are meaningful.
    template <typename Words>
    static HWY_INLINE Words spreadSixBits(Words c) {
        return {_mm512_multishift_epi64_epi8(_mm512_set1_epi64(0x20262C3200060C12), c.raw)};
    }

    static HWY_INLINE char* putNonZero(Bytes bytes, char* out) {
        const Bits kept = _mm512_test_epi8_mask(bytes.raw, bytes.raw);
        _mm512_mask_storeu_epi8(out, upTo(countOf(kept)),
                                _mm512_maskz_compress_epi8(kept, bytes.raw));
        return out + countOf(kept);
    }
};

using Avx512Loops = Vector<Avx512>;

} // namespace
} // namespace tclshim::impl32::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace tclshim::impl32 {

using HWY_NAMESPACE::Avx512Loops;

constinit const Kernel avx512Kernel =
    makeKernel<Avx512Loops::Loops>("avx512", hasAvx512, Avx512Loops::commonPrefix);

} // namespace tclshim::impl32
