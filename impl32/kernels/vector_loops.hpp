// Combines the decoder, the encoder and a search for the common prefix into all the loops of a
// vector kernel. decoding.hpp and encoding.hpp say what the parameter `Isa` must provide.
#pragma once

#include "impl32/kernels/decoding.hpp"
#include "impl32/kernels/encoding.hpp"

HWY_BEFORE_NAMESPACE();
namespace tclshim::impl32::HWY_NAMESPACE {

template <typename Isa>
struct Vector {
    template <typename Unit, UtfForm utfForm>
    struct Loops : Decoder<Isa, Unit, utfForm>, Encoder<Isa, Unit, utfForm> {};

    static std::size_t commonPrefix(const char* a, const char* b, std::size_t size) {
        std::size_t same = 0;
        for (; size - same >= blockSize; same += blockSize) {
            if (const Bits different = bitsOf(Ne(loadBytes(a + same), loadBytes(b + same)))) {
                return same + static_cast<std::size_t>(__builtin_ctzll(different));
            }
        }
        return same + scalarCommonPrefix(a + same, b + same, size - same);
    }
};

} // namespace tclshim::impl32::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
