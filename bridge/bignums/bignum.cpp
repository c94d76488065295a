// Converts big integers between 8.6's digits and the host's, and moves them in and out of Tcl_Objs.

#include "bridge/bignums/bignum.hpp"

#include "bridge/adapters.hpp"
#include "host/host.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace tclshim::bridge {
namespace {

/// How a libtommath stores its digits: each has `bits` bits of the number, in `size` bytes.
struct DigitFormat {
    int bits;
    std::size_t size;

    std::size_t countFor(std::size_t totalBits) const { return (totalBits + bits - 1) / bits; }
};

constexpr DigitFormat oldFormat{digitBits, sizeof(mp_digit)};

/// Finds the host's digit format by looking at the number 2^64 - 1. Its lowest digit has all the
/// bits that carry value set, and a digit always has at least one more bit, which is clear.
DigitFormat measureHostFormat() {
    HostBignum allOnes;
    if (!allOnes.isValid()) {
        host::panic("unable to allocate a big integer");
    }
    tcl9::mp_int* value = allOnes;
    tcl9::TclBN_mp_set_u64(value, UINT64_MAX);
    const auto bits = static_cast<unsigned>(std::countr_one(value->dp[0]));
    return {static_cast<int>(bits), std::bit_ceil(bits + 1) / CHAR_BIT};
}

DigitFormat hostFormat() {
    static const DigitFormat format = measureHostFormat();
    return format;
}

/// Fills `toCount` digits with the value of `fromCount` digits of another format.
void repack(const void* from, std::size_t fromCount, DigitFormat fromFormat, void* to,
            std::size_t toCount, DigitFormat toFormat) {
    __uint128_t pending = 0;
    int pendingBits = 0;
    for (std::size_t in = 0, out = 0; out < toCount; ++out) {
        for (; pendingBits < toFormat.bits && in < fromCount; ++in) {
            std::uint64_t digit = 0;
            std::memcpy(&digit, static_cast<const char*>(from) + in * fromFormat.size,
                        fromFormat.size);
            pending |= static_cast<__uint128_t>(digit) << pendingBits;
            pendingBits += fromFormat.bits;
        }
        const auto digit = static_cast<std::uint64_t>(pending) & ((1UL << toFormat.bits) - 1);
        std::memcpy(static_cast<char*>(to) + out * toFormat.size, &digit, toFormat.size);
        pending >>= toFormat.bits;
        pendingBits -= toFormat.bits;
    }
}

/// The host's copy of an mp_int that is passed to Tcl_NewBignumObj or the like. Those functions
/// take over the caller's number, so this clears it. They cannot report failure, so this panics.
class Consumed : public HostBignum {
public:
    explicit Consumed(mp_int* old) : HostBignum(old) {
        if (!isValid()) {
            host::panic("unable to allocate a big integer of %d digits", old->used);
        }
        TclBN_mp_clear(old);
    }
};

/// Reads a big integer by 8.6's syntax. Tcl 9 accepts all of that syntax and more, and gives it the
/// same meaning, except that in 8.6 a leading 0 means octal.
bool readAs86(Tcl_Obj* value, HostBignum& found) {
    host::Ref rewritten;
    if (value->bytes != nullptr) {
        double ignored = 0;
        if (Tcl_GetDoubleFromObj(nullptr, value, &ignored) != TCL_OK) {
            return false;
        }
        const char* digits = value->bytes + std::strspn(value->bytes, " \t\n\v\f\r+-");
        if (digits[0] == '0' && digits[1] >= '0' && digits[1] <= '9') {
            rewritten = host::Ref(tcl9::Tcl_ObjPrintf(
                "%.*s0o%s", static_cast<int>(digits - value->bytes), value->bytes, digits));
            value = rewritten;
        }
    }
    return tcl9::Tcl_GetBignumFromObj(nullptr, value, found) == TCL_OK;
}

/// Initialises the caller's mp_int, `old`, with a big integer of the host's.
int deliver(Tcl_Interp* interp, const HostBignum& value, mp_int* old) {
    if (TclBN_mp_init(old) != mpOkay || value.copyTo(old) != mpOkay) {
        TclBN_mp_clear(old);
        return host::fail(interp, "insufficient memory for a big integer", {"TCL", "MEMORY"});
    }
    return TCL_OK;
}

} // namespace

HostBignum::HostBignum() {
    tcl9::TclBN_mp_init(&value_);
}

HostBignum::HostBignum(const mp_int* old) {
    const DigitFormat format = hostFormat();
    const auto used = static_cast<std::size_t>(old->used);
    const std::size_t count = format.countFor(used * digitBits);
    if (count > INT_MAX || tcl9::TclBN_mp_init_size(&value_, static_cast<int>(count)) != mpOkay) {
        value_ = {};
        return;
    }
    repack(old->dp, used, oldFormat, value_.dp, count, format);
    value_.used = static_cast<int>(count);
    value_.sign = old->sign;
    tcl9::TclBN_mp_clamp(&value_);
}

HostBignum::~HostBignum() {
    tcl9::TclBN_mp_clear(&value_);
}

mp_err HostBignum::copyTo(mp_int* old) const {
    const DigitFormat format = hostFormat();
    const auto used = static_cast<std::size_t>(value_.used);
    const std::size_t count = oldFormat.countFor(used * format.bits);
    if (count > INT_MAX || TclBN_mp_grow(old, static_cast<int>(count)) != mpOkay) {
        return mpOutOfMemory;
    }
    repack(value_.dp, used, format, old->dp, std::max<std::size_t>(count, old->used), oldFormat);
    old->used = static_cast<int>(count);
    old->sign = value_.sign;
    TclBN_mp_clamp(old);
    return mpOkay;
}

Tcl_Obj* Tcl_NewBignumObj(mp_int* number) {
    return tcl9::Tcl_NewBignumObj(Consumed(number));
}

Tcl_Obj* Tcl_DbNewBignumObj(mp_int* number, const char* file, int line) {
    return tcl9::Tcl_DbNewBignumObj(Consumed(number), file, line);
}

void Tcl_SetBignumObj(Tcl_Obj* value, mp_int* number) {
    tcl9::Tcl_SetBignumObj(value, Consumed(number));
}

int Tcl_GetBignumFromObj(Tcl_Interp* interp, Tcl_Obj* value, mp_int* number) {
    HostBignum found(HostBignum::Unset{});
    if (!readAs86(value, found)) {
        Tcl_WideInt ignored = 0;
        return Tcl_GetWideIntFromObj(interp, value, &ignored); // Fails with 8.6's message.
    }
    return deliver(interp, found, number);
}

int Tcl_InitBignumFromDouble(Tcl_Interp* interp, double real, mp_int* number) {
    HostBignum found(HostBignum::Unset{});
    const int code = tcl9::Tcl_InitBignumFromDouble(interp, real, found);
    return code == TCL_OK ? deliver(interp, found, number) : code;
}

} // namespace tclshim::bridge
