// The libtommath functions that manage an mp_int's storage or look at its digits. They work
// directly on 8.6's layout. As in libtommath, the digits from `used` up to `alloc` are zero.

#include "bridge/adapters.hpp"
#include "bridge/bignums/bignum.hpp"
#include "host/host.hpp"

#include <algorithm>
#include <bit>

namespace tclshim::bridge {
namespace {

/// MP_PREC in 8.6's header: how many digits a caller may write after mp_init.
constexpr int initialDigits = 32;
/// Every mp_int has room for at least this many digits. They hold any 64-bit value, so the
/// functions that set such a value cannot fail.
constexpr int leastDigits = 3;
constexpr int negative = 1;

std::span<mp_digit> digitsOf(const mp_int* number) {
    return {number->dp, static_cast<std::size_t>(number->used)};
}

mp_err reserveExactly(mp_int* number, int count) {
    auto* digits = static_cast<mp_digit*>(
        host::tryReallocate(number->dp, static_cast<std::size_t>(count) * sizeof(mp_digit)));
    if (digits == nullptr) {
        return mpOutOfMemory;
    }
    std::fill(digits + std::min(number->alloc, count), digits + count, 0);
    number->dp = digits;
    number->alloc = count;
    return mpOkay;
}

template <typename Integer>
mp_err initTo(mp_int* number, Integer value, void set(mp_int*, Integer)) {
    const mp_err status = TclBN_mp_init(number);
    if (status == mpOkay) {
        set(number, value);
    }
    return status;
}

/// Calls `visit` with each mp_int of an argument list that ends in a null pointer.
template <typename Visit>
void forEach(mp_int* first, va_list rest, Visit visit) {
    for (mp_int* number = first; number != nullptr; number = va_arg(rest, mp_int*)) {
        visit(number);
    }
}

mp_ord orderOf(std::strong_ordering order) {
    return static_cast<int>(std::is_gt(order)) - static_cast<int>(std::is_lt(order));
}

} // namespace

mp_err TclBN_mp_init_size(mp_int* number, int count) {
    *number = {};
    return reserveExactly(number, std::max(count, leastDigits));
}

mp_err TclBN_mp_init(mp_int* number) {
    return TclBN_mp_init_size(number, initialDigits);
}

mp_err TclBN_mp_init_copy(mp_int* number, const mp_int* from) {
    const mp_err status = TclBN_mp_init_size(number, from->used);
    return status == mpOkay ? TclBN_mp_copy(from, number) : status;
}

mp_err TclBN_mp_init_multi(mp_int* first, ...) {
    bool failed = false;
    va_list rest;
    va_start(rest, first);
    forEach(first, rest, [&failed](mp_int* number) { failed |= TclBN_mp_init(number) != mpOkay; });
    va_end(rest);
    if (failed) {
        va_start(rest, first);
        forEach(first, rest, TclBN_mp_clear);
        va_end(rest);
    }
    return failed ? mpOutOfMemory : mpOkay;
}

void TclBN_mp_clear(mp_int* number) {
    if (number->dp != nullptr) {
        host::release(number->dp);
        *number = {};
    }
}

void TclBN_mp_clear_multi(mp_int* first, ...) {
    va_list rest;
    va_start(rest, first);
    forEach(first, rest, TclBN_mp_clear);
    va_end(rest);
}

mp_err TclBN_mp_grow(mp_int* number, int count) {
    return count <= number->alloc ? mpOkay : reserveExactly(number, count);
}

mp_err TclBN_mp_shrink(mp_int* number) {
    return reserveExactly(number, std::max(number->used, leastDigits));
}

void TclBN_mp_clamp(mp_int* number) {
    while (number->used > 0 && number->dp[number->used - 1] == 0) {
        --number->used;
    }
    if (number->used == 0) {
        number->sign = 0;
    }
}

void TclBN_mp_zero(mp_int* number) {
    std::fill_n(number->dp, number->alloc, 0);
    number->used = 0;
    number->sign = 0;
}

void TclBN_mp_exch(mp_int* first, mp_int* second) {
    std::swap(*first, *second);
}

mp_err TclBN_mp_copy(const mp_int* from, mp_int* to) {
    if (from == to) {
        return mpOkay;
    }
    const mp_err status = TclBN_mp_grow(to, from->used);
    if (status == mpOkay) {
        std::ranges::fill(digitsOf(to), 0);
        std::ranges::copy(digitsOf(from), to->dp);
        to->used = from->used;
        to->sign = from->sign;
    }
    return status;
}

mp_err TclBN_mp_neg(const mp_int* from, mp_int* to) {
    const mp_err status = TclBN_mp_copy(from, to);
    if (status == mpOkay) {
        to->sign = to->used != 0 && to->sign != negative ? negative : 0;
    }
    return status;
}

mp_err TclBN_mp_lshd(mp_int* number, int count) {
    if (count <= 0 || number->used == 0) {
        return mpOkay;
    }
    if (count > INT_MAX - number->used || TclBN_mp_grow(number, number->used + count) != mpOkay) {
        return mpOutOfMemory;
    }
    number->used += count;
    std::shift_right(number->dp, number->dp + number->used, count);
    std::fill_n(number->dp, count, 0);
    return mpOkay;
}

void TclBN_mp_rshd(mp_int* number, int count) {
    count = std::clamp(count, 0, number->used);
    mp_digit* end = number->dp + number->used;
    std::fill(std::shift_left(number->dp, end, count), end, 0);
    number->used -= count;
    TclBN_mp_clamp(number);
}

void TclBN_mp_set_ull(mp_int* number, Tcl_WideUInt value) {
    TclBN_mp_zero(number);
    for (; value != 0; value >>= digitBits) {
        number->dp[number->used++] = value & digitMask;
    }
}

void TclBN_mp_set_ll(mp_int* number, Tcl_WideInt value) {
    const auto bits = static_cast<Tcl_WideUInt>(value);
    TclBN_mp_set_ull(number, value < 0 ? -bits : bits);
    number->sign = value < 0 ? negative : 0;
}

void TclBN_mp_set(mp_int* number, mp_digit value) {
    TclBN_mp_set_ull(number, value & digitMask);
}

mp_err TclBN_mp_set_int(mp_int* number, unsigned long value) {
    TclBN_mp_set_ull(number, value);
    return mpOkay;
}

mp_err TclBN_mp_init_set(mp_int* number, mp_digit value) {
    return initTo(number, value, TclBN_mp_set);
}

mp_err TclBN_mp_init_set_int(mp_int* number, unsigned long value) {
    return TclBNInitBignumFromWideUInt(number, value);
}

int TclBNInitBignumFromLong(mp_int* number, long value) {
    return TclBNInitBignumFromWideInt(number, value);
}

int TclBNInitBignumFromWideInt(mp_int* number, Tcl_WideInt value) {
    return initTo(number, value, TclBN_mp_set_ll);
}

int TclBNInitBignumFromWideUInt(mp_int* number, Tcl_WideUInt value) {
    return initTo(number, value, TclBN_mp_set_ull);
}

Tcl_WideUInt TclBN_mp_get_mag_ull(const mp_int* number) {
    Tcl_WideUInt value = 0;
    for (int i = std::min(number->used, leastDigits); i-- > 0;) {
        value = value << digitBits | number->dp[i];
    }
    return value;
}

int TclBN_mp_count_bits(const mp_int* number) {
    if (number->used == 0) {
        return 0;
    }
    const long lower = (number->used - 1L) * digitBits;
    return host::narrow(lower + std::bit_width(digitsOf(number).back()), __func__);
}

int TclBN_mp_cnt_lsb(const mp_int* number) {
    const auto digits = digitsOf(number);
    const auto lowest = std::ranges::find_if(digits, std::identity());
    if (lowest == digits.end()) {
        return 0;
    }
    return host::narrow((lowest - digits.begin()) * digitBits + std::countr_zero(*lowest),
                        __func__);
}

size_t TclBN_mp_unsigned_bin_size(const mp_int* number) {
    return (static_cast<size_t>(TclBN_mp_count_bits(number)) + CHAR_BIT - 1) / CHAR_BIT;
}

mp_ord TclBN_mp_cmp_mag(const mp_int* left, const mp_int* right) {
    if (left->used != right->used) {
        return orderOf(left->used <=> right->used);
    }
    const auto a = digitsOf(left);
    const auto b = digitsOf(right);
    return orderOf(
        std::lexicographical_compare_three_way(a.rbegin(), a.rend(), b.rbegin(), b.rend()));
}

mp_ord TclBN_mp_cmp(const mp_int* left, const mp_int* right) {
    if (left->sign != right->sign) {
        return left->sign == negative ? -1 : 1;
    }
    return left->sign == negative ? TclBN_mp_cmp_mag(right, left) : TclBN_mp_cmp_mag(left, right);
}

mp_ord TclBN_mp_cmp_d(const mp_int* left, mp_digit right) {
    const mp_int digit{static_cast<int>(right != 0), 1, 0, &right};
    return TclBN_mp_cmp(left, &digit);
}

void TclBN_reverse(unsigned char* bytes, int count) {
    std::reverse(bytes, bytes + std::max(count, 0));
}

} // namespace tclshim::bridge
