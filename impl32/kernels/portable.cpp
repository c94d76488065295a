// The kernel that uses only Highway's portable operations: AVX2 on x86-64, and NEON on AArch64.

#ifdef __x86_64__
#define HWY_BASELINE_TARGETS HWY_AVX2
#else
#define HWY_BASELINE_TARGETS HWY_NEON
#endif
#include "impl32/kernels/vector_loops.hpp"

namespace tclshim::impl32 {
namespace {

constexpr std::size_t groupSize = 8;

/// The shuffle table for compressing a group of eight lanes. For each 8-bit mask, it lists the
/// indices of the set bits in order.
alignas(groupSize) constexpr auto gatherings = [] {
    std::array<std::array<std::uint8_t, groupSize>, 1U << groupSize> table{};
    for (unsigned subset = 0; subset < table.size(); ++subset) {
        for (std::uint8_t lane = 0, taken = 0; lane < groupSize; ++lane) {
            if ((subset >> lane & 1U) != 0) {
                table[subset][taken++] = lane;
            }
        }
    }
    return table;
}();

/// Apart from C0 80, the valid pairs of a lead byte and a second byte fall into these seven
/// "boxes". Each box is the Cartesian product of three sets of nibbles: the high and the low nibble
/// of the lead byte, and the high nibble of the second byte. Each box has one bit in three 16-entry
/// tables, so a pair is valid if the AND of three lookups is not zero. This is the nibble lookup
/// technique of Keiser and Lemire's UTF-8 validation.
struct Box {
    unsigned firstLead, lastLead;
};
constexpr Box boxes[] = {{0xC2, 0xCF}, {0xD0, 0xDF}, {0xE0, 0xE0}, {0xE1, 0xEF},
                         {0xF0, 0xF0}, {0xF1, 0xF3}, {0xF4, 0xF4}};

struct NibbleTables {
    alignas(16) std::uint8_t leadHigh[16];
    alignas(16) std::uint8_t leadLow[16];
    alignas(16) std::uint8_t secondHigh[16];
};

constexpr NibbleTables nibbleTables = [] {
    NibbleTables tables{};
    std::uint8_t bit = 1;
    for (const Box& box : boxes) {
        for (unsigned byte = box.firstLead; byte <= box.lastLead; ++byte) {
            tables.leadHigh[byte / 16] |= bit;
            tables.leadLow[byte % 16] |= bit;
        }
        const Lead lead = leadOf(box.firstLead);
        for (unsigned second = lead.lowest; second <= lead.highest; ++second) {
            tables.secondHigh[second / 16] |= bit;
        }
        bit <<= 1U;
    }
    return tables;
}();

#ifdef __x86_64__
constexpr const char* name = "avx2";
bool isSupported() {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
           __builtin_cpu_supports("fma");
}
#else
constexpr const char* name = "neon";
bool isSupported() {
    return true;
}
#endif

} // namespace
} // namespace tclshim::impl32

HWY_BEFORE_NAMESPACE();
namespace tclshim::impl32::HWY_NAMESPACE {
namespace {

// The `Isa` for AVX2 and NEON, as decoding.hpp and encoding.hpp describe it. Neither has an
// instruction that compresses lanes, so each group of eight lanes is shuffled by a table and then
// stored whole. The next group overwrites the surplus lanes.
struct Portable {
    /// Enough text to yield a whole group of units, even if each takes a 6-byte surrogate pair.
    /// Those units overwrite the surplus that `put` stores.
    static constexpr std::size_t margin = (groupSize + 1) * 2 * surrogateSize;
    static constexpr std::size_t shortest = 32;
    static constexpr std::size_t overshoot = groupSize + 1;

    static constexpr hn::Full64<std::uint8_t> group{};
    static constexpr hn::Full128<std::uint8_t> doubleGroup{};

    class EdgeBlock {
    public:
        HWY_INLINE EdgeBlock(const char* at, std::size_t left) {
            std::memcpy(padded_, at, std::min(left, sizeof padded_));
        }
        HWY_INLINE Bytes load(std::size_t ahead) const { return loadBytes(padded_ + ahead); }

    private:
        char padded_[blockSize + groupSize] = {};
    };

    static HWY_INLINE Bytes lookUp(const std::uint8_t* table, Bytes nibbles) {
        return TableLookupBytes(LoadDup128(d8, table), And(nibbles, splat(0x0F)));
    }

    static HWY_INLINE Lanes admitsSecond(Bytes first, Bytes second) {
        const Bytes inBoxes = And(
            And(lookUp(nibbleTables.leadHigh, down<4>(first)), lookUp(nibbleTables.leadLow, first)),
            lookUp(nibbleTables.secondHigh, down<4>(second)));
        const Lanes isNul = And(Eq(first, splat(0xC0)), Eq(second, splat(0x80)));
        return Or(RebindMask(d8, Gt(BitCast(signed8, inBoxes), Zero(signed8))), isNul);
    }

    /// Compresses the group of eight bytes at `bytes`: the ones that the low byte of `kept` selects
    /// are moved to the start of a 16-byte vector.
    static HWY_INLINE auto gather(const std::uint8_t* bytes, Bits kept) {
        const auto order = Load(group, gatherings[kept & 0xFFU].data());
        return TableLookupBytes(ZeroExtendVector(doubleGroup, Load(group, bytes)),
                                ZeroExtendVector(doubleGroup, order));
    }

    template <bool hasTop, typename Unit>
    static HWY_INLINE void put(const Planes& planes, Bits kept, Unit* out) {
        constexpr hn::Full128<std::uint16_t> shorts;
        alignas(blockSize) std::uint8_t low[blockSize];
        alignas(blockSize) std::uint8_t high[blockSize];
        alignas(blockSize) std::uint8_t top[blockSize];
        Store(planes.low, d8, low);
        Store(planes.high, d8, high);
        Store(planes.top, d8, top);
#pragma GCC unroll 4
        for (std::size_t i = 0; i < blockSize; i += groupSize, kept >>= groupSize) {
            auto* bytes = reinterpret_cast<std::uint8_t*>(out);
            const auto units = InterleaveLower(gather(low + i, kept), gather(high + i, kept));
            if constexpr (isUtf16<Unit>) {
                StoreU(units, doubleGroup, bytes);
            } else {
                const auto zero = Zero(doubleGroup);
                const auto lower = BitCast(shorts, units);
                const auto upper =
                    BitCast(shorts, hasTop ? InterleaveLower(gather(top + i, kept), zero) : zero);
                StoreU(BitCast(doubleGroup, InterleaveLower(shorts, lower, upper)), doubleGroup,
                       bytes);
                StoreU(BitCast(doubleGroup, InterleaveUpper(shorts, lower, upper)), doubleGroup,
                       bytes + 16);
            }
            out += countOf(kept & 0xFFU);
        }
    }

    template <bool hasTop, typename Unit>
    static HWY_INLINE void putAtEdge(const Planes& planes, Bits kept, Unit* out) {
        Unit roomy[blockSize];
        put<hasTop>(planes, kept, roomy);
        std::memcpy(static_cast<void*>(out), roomy, countOf(kept) * sizeof(Unit));
    }

    /// Fills the four bytes of each 32-bit lane with the character shifted right by 18, 12, 6 and 0
    /// bits. Only the low six bits of each byte are meaningful.
    template <typename Words>
    static HWY_INLINE Words spreadSixBits(Words c) {
        const Words twelves =
            OrAnd(hn::ShiftRight<12>(c), hn::ShiftLeft<16>(c), Set(d32, 0x0FFF0000));
        const auto pieces = BitCast(d16, twelves);
        return BitCast(d32, Or(hn::ShiftRight<6>(pieces), hn::ShiftLeft<8>(pieces)));
    }

    static HWY_INLINE char* putNonZero(Bytes bytes, char* out) {
        alignas(blockSize) std::uint8_t stored[blockSize];
        Store(bytes, d8, stored);
        Bits kept = ~bitsOf(Eq(bytes, Zero(d8)));
#pragma GCC unroll 4
        for (std::size_t i = 0; i < blockSize; i += groupSize, kept >>= groupSize) {
            StoreU(LowerHalf(gather(stored + i, kept)), group,
                   reinterpret_cast<std::uint8_t*>(out));
            out += countOf(kept & 0xFFU);
        }
        return out;
    }
};

using PortableLoops = Vector<Portable>;

} // namespace
} // namespace tclshim::impl32::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace tclshim::impl32 {

using HWY_NAMESPACE::PortableLoops;

constinit const Kernel portableKernel =
    makeKernel<PortableLoops::Loops>(name, isSupported, PortableLoops::commonPrefix);

} // namespace tclshim::impl32
