// The libtommath functions that calculate. The host does the arithmetic, on copies of the operands
// in its own digit format. Because they are copies, a result may be the same mp_int as an operand.

#include "bridge/adapters.hpp"
#include "bridge/bignums/bignum.hpp"
#include "bridge/outside_tables.hpp"
#include "host/host.hpp"

#include <algorithm>

namespace tclshim::bridge {
namespace {

/// Carries one argument to a host function, and with `deliver` carries a result back. This general
/// case passes the argument unchanged; the two specialisations convert big integers.
template <typename Argument>
class Passed {
public:
    explicit Passed(Argument argument) : argument_(argument) {}
    operator Argument() const { return argument_; }
    static bool isValid() { return true; }
    static bool deliver() { return true; }

private:
    Argument argument_;
};

template <>
class Passed<const mp_int*> : public HostBignum {
public:
    using HostBignum::HostBignum;
    static bool deliver() { return true; }
};

/// An mp_int that receives a result. The pointer is null if the caller does not want that result.
template <>
class Passed<mp_int*> : public HostBignum {
public:
    explicit Passed(mp_int* result) : result_(result) {}
    bool deliver() const { return result_ == nullptr || copyTo(result_) == mpOkay; }

private:
    mp_int* result_;
};

template <typename Function, typename... Arguments>
mp_err inHost(Function function, Arguments... arguments) {
    return [function](Passed<Arguments>&&... passed) {
        if (!(passed.isValid() && ...)) {
            return mpOutOfMemory;
        }
        const mp_err status = function(passed...);
        return status != mpOkay || (passed.deliver() && ...) ? status : mpOutOfMemory;
    }(Passed<Arguments>(arguments)...);
}

/// An mp_int of up to 64 bits whose digits are inside this object, so that it needs no allocation.
class Small {
public:
    explicit Small(Tcl_WideUInt value = 0) { TclBN_mp_set_ull(&number_, value); }
    Small(const Small&) = delete;
    Small& operator=(const Small&) = delete;

    const mp_int* get() const { return &number_; }
    mp_int* get() { return &number_; }

private:
    /// This is more than 64 bits need, because a result is first copied here in whole digits of the
    /// host's, of up to 64 bits each, and only then has its leading zeros removed.
    std::array<mp_digit, 6> digits_{};
    mp_int number_{0, static_cast<int>(digits_.size()), 0, digits_.data()};
};

/// Returns the absolute value of a number, as an mp_int that shares its digits.
mp_int magnitudeOf(const mp_int* number) {
    return {number->used, number->alloc, 0, number->dp};
}

using Operation = mp_err(const mp_int*, const mp_int*, mp_int*);

mp_err onMagnitudes(Operation operation, const mp_int* a, const mp_int* b, mp_int* result) {
    const mp_int left = magnitudeOf(a);
    const mp_int right = magnitudeOf(b);
    return operation(&left, &right, result);
}

/// Runs `calculate`, and then puts back the sign that `result` had. libtommath's low-level
/// functions leave the sign of the result for their caller to set.
template <typename Calculate>
mp_err keepingSign(mp_int* result, Calculate calculate) {
    const int sign = result->sign;
    const mp_err status = calculate();
    result->sign = result->used != 0 ? sign : 0;
    return status;
}

} // namespace

mp_err TclBN_mp_add(const mp_int* a, const mp_int* b, mp_int* sum) {
    return inHost(tcl9::TclBN_mp_add, a, b, sum);
}

mp_err TclBN_mp_sub(const mp_int* a, const mp_int* b, mp_int* difference) {
    return inHost(tcl9::TclBN_mp_sub, a, b, difference);
}

mp_err TclBN_mp_mul(const mp_int* a, const mp_int* b, mp_int* product) {
    return inHost(tcl9::TclBN_mp_mul, a, b, product);
}

mp_err TclBN_mp_div(const mp_int* a, const mp_int* b, mp_int* quotient, mp_int* remainder) {
    return inHost(tcl9::TclBN_mp_div, a, b, quotient, remainder);
}

mp_err TclBN_mp_mod(const mp_int* a, const mp_int* b, mp_int* remainder) {
    return inHost(tcl9::TclBN_mp_mod, a, b, remainder);
}

mp_err TclBN_mp_sqr(const mp_int* a, mp_int* square) {
    return TclBN_mp_mul(a, a, square);
}

mp_err TclBN_mp_sqrt(const mp_int* a, mp_int* root) {
    return inHost(tcl9::TclBN_mp_sqrt, a, root);
}

mp_err TclBN_mp_expt_d(const mp_int* base, unsigned exponent, mp_int* power) {
    // The host takes the exponent as an int. A larger one gives a power that is too large for
    // memory unless the base is 0, 1 or -1, and then only its parity matters.
    if (exponent > INT_MAX) {
        if (TclBN_mp_count_bits(base) > 1) {
            return mpOutOfMemory;
        }
        exponent = 2 + exponent % 2;
    }
    return inHost(tcl9::TclBN_mp_expt_n, base, static_cast<int>(exponent), power);
}

mp_err TclBN_mp_expt_d_ex(const mp_int* base, mp_digit exponent, mp_int* power, int) {
    return TclBN_mp_expt_d(base, exponent, power);
}

// Arithmetic with one digit as an operand. The digit is passed as a big integer, because calling
// the host's own functions for this would need the type of its mp_digit, which varies.

mp_err TclBN_mp_add_d(const mp_int* a, mp_digit b, mp_int* sum) {
    return TclBN_mp_add(a, Small(b).get(), sum);
}

mp_err TclBN_mp_sub_d(const mp_int* a, mp_digit b, mp_int* difference) {
    return TclBN_mp_sub(a, Small(b).get(), difference);
}

mp_err TclBN_mp_mul_d(const mp_int* a, mp_digit b, mp_int* product) {
    return TclBN_mp_mul(a, Small(b).get(), product);
}

mp_err TclBN_mp_div_ld(const mp_int* a, Tcl_WideUInt b, mp_int* quotient, Tcl_WideUInt* remainder) {
    Small rest;
    const mp_err status = TclBN_mp_div(a, Small(b).get(), quotient, rest.get());
    if (status == mpOkay && remainder != nullptr) {
        *remainder = TclBN_mp_get_mag_ull(rest.get());
    }
    return status;
}

mp_err TclBN_mp_div_d(const mp_int* a, mp_digit b, mp_int* quotient, mp_digit* remainder) {
    Tcl_WideUInt rest = 0;
    const mp_err status = TclBN_mp_div_ld(a, b, quotient, &rest);
    if (status == mpOkay && remainder != nullptr) {
        *remainder = static_cast<mp_digit>(rest);
    }
    return status;
}

mp_err TclBN_mp_div_3(const mp_int* a, mp_int* quotient, mp_digit* remainder) {
    return TclBN_mp_div_d(a, 3, quotient, remainder);
}

// Shifts and bitwise operations.

mp_err TclBN_mp_mul_2(const mp_int* a, mp_int* product) {
    return inHost(tcl9::TclBN_mp_mul_2, a, product);
}

mp_err TclBN_mp_div_2(const mp_int* a, mp_int* quotient) {
    return inHost(tcl9::TclBN_mp_div_2, a, quotient);
}

mp_err TclBN_mp_mul_2d(const mp_int* a, int bits, mp_int* product) {
    return inHost(tcl9::TclBN_mp_mul_2d, a, std::max(bits, 0), product);
}

mp_err TclBN_mp_div_2d(const mp_int* a, int bits, mp_int* quotient, mp_int* remainder) {
    return inHost(tcl9::TclBN_mp_div_2d, a, std::max(bits, 0), quotient, remainder);
}

mp_err TclBN_mp_mod_2d(const mp_int* a, int bits, mp_int* remainder) {
    return inHost(tcl9::TclBN_mp_mod_2d, a, std::max(bits, 0), remainder);
}

mp_err TclBN_mp_signed_rsh(const mp_int* a, int bits, mp_int* result) {
    return inHost(tcl9::TclBN_mp_signed_rsh, a, std::max(bits, 0), result);
}

mp_err TclBN_mp_and(const mp_int* a, const mp_int* b, mp_int* result) {
    return inHost(tcl9::TclBN_mp_and, a, b, result);
}

mp_err TclBN_mp_or(const mp_int* a, const mp_int* b, mp_int* result) {
    return inHost(tcl9::TclBN_mp_or, a, b, result);
}

mp_err TclBN_mp_xor(const mp_int* a, const mp_int* b, mp_int* result) {
    return inHost(tcl9::TclBN_mp_xor, a, b, result);
}

mp_err TclBN_mp_tc_and(const mp_int* a, const mp_int* b, mp_int* result) {
    return TclBN_mp_and(a, b, result);
}

mp_err TclBN_mp_tc_or(const mp_int* a, const mp_int* b, mp_int* result) {
    return TclBN_mp_or(a, b, result);
}

mp_err TclBN_mp_tc_xor(const mp_int* a, const mp_int* b, mp_int* result) {
    return TclBN_mp_xor(a, b, result);
}

// Conversions to and from text and bytes.

mp_err TclBN_mp_radix_size(const mp_int* a, int radix, int* size) {
    return inHost(tcl9::TclBN_mp_radix_size, a, radix, size);
}

mp_err TclBN_mp_read_radix(mp_int* result, const char* text, int radix) {
    return inHost(tcl9::TclBN_mp_read_radix, result, text, radix);
}

int TclBN_mp_to_radix(const mp_int* a, char* text, size_t room, size_t* wrote, int radix) {
    return inHost(tcl9::TclBN_mp_to_radix, a, text, room, wrote, radix);
}

mp_err TclBN_mp_toradix_n(const mp_int* a, char* text, int radix, int room) {
    return room < 0 ? mpInvalid : TclBN_mp_to_radix(a, text, room, nullptr, radix);
}

int TclBN_mp_to_ubin(const mp_int* a, unsigned char* bytes, size_t room, size_t* wrote) {
    return inHost(tcl9::TclBN_mp_to_ubin, a, bytes, room, wrote);
}

mp_err TclBN_mp_to_unsigned_bin(const mp_int* a, unsigned char* bytes) {
    return TclBN_mp_to_ubin(a, bytes, SIZE_MAX, nullptr);
}

mp_err TclBN_mp_to_unsigned_bin_n(const mp_int* a, unsigned char* bytes, unsigned long* size) {
    return *size < TclBN_mp_unsigned_bin_size(a) ? mpInvalid
                                                 : TclBN_mp_to_ubin(a, bytes, *size, size);
}

// libtommath's inner algorithms, which Tcl 9 no longer exports. An ordinary addition, subtraction
// or multiplication gives the same answer as each of them.

mp_err TclBN_s_mp_add(const mp_int* a, const mp_int* b, mp_int* sum) {
    return keepingSign(sum, [=] { return onMagnitudes(TclBN_mp_add, a, b, sum); });
}

mp_err TclBN_s_mp_sub(const mp_int* a, const mp_int* b, mp_int* difference) {
    return keepingSign(difference, [=] { return onMagnitudes(TclBN_mp_sub, a, b, difference); });
}

mp_err TclBN_mp_karatsuba_mul(const mp_int* a, const mp_int* b, mp_int* product) {
    return onMagnitudes(TclBN_mp_mul, a, b, product);
}

mp_err TclBN_mp_toom_mul(const mp_int* a, const mp_int* b, mp_int* product) {
    return onMagnitudes(TclBN_mp_mul, a, b, product);
}

mp_err TclBN_fast_s_mp_mul_digs(const mp_int* a, const mp_int* b, mp_int* product, int digits) {
    return keepingSign(product, [=] {
        const mp_err status = onMagnitudes(TclBN_mp_mul, a, b, product);
        const int kept = std::clamp(digits, 0, product->used);
        std::fill(product->dp + kept, product->dp + product->used, 0);
        TclBN_mp_clamp(product);
        return status;
    });
}

mp_err TclBN_s_mp_mul_digs(const mp_int* a, const mp_int* b, mp_int* product, int digits) {
    return TclBN_fast_s_mp_mul_digs(a, b, product, digits);
}

mp_err TclBN_fast_s_mp_sqr(const mp_int* a, mp_int* square) {
    return keepingSign(square, [=] { return TclBN_mp_sqr(a, square); });
}

mp_err TclBN_s_mp_sqr(const mp_int* a, mp_int* square) {
    return TclBN_mp_sqr(a, square);
}

mp_err TclBN_mp_karatsuba_sqr(const mp_int* a, mp_int* square) {
    return TclBN_mp_sqr(a, square);
}

mp_err TclBN_mp_toom_sqr(const mp_int* a, mp_int* square) {
    return TclBN_mp_sqr(a, square);
}

mp_err TclBN_mp_balance_mul(const mp_int* a, const mp_int* b, mp_int* product) {
    return onMagnitudes(TclBN_mp_mul, a, b, product);
}

mp_err TclBN_mp_unpack(mp_int* number, std::size_t count, int order, std::size_t size, int endian,
                       std::size_t nails, const void* words) {
    return inHost(tcl9::TclBN_mp_unpack, number, count, order, size, endian, nails, words);
}

mp_err TclBN_mp_pack(void* words, std::size_t room, std::size_t* count, int order, std::size_t size,
                     int endian, std::size_t nails, const mp_int* number) {
    return inHost(tcl9::TclBN_mp_pack, words, room, count, order, size, endian, nails, number);
}

std::size_t TclBN_mp_pack_count(const mp_int* number, std::size_t nails, std::size_t size) {
    const std::size_t bitsInWord = 8 * size - nails;
    return (TclBN_mp_count_bits(number) + bitsInWord - 1) / bitsInWord;
}

} // namespace tclshim::bridge
