// A "kernel" is the string engine's set of inner loops, compiled for one instruction set. Every
// kernel gives the same results on any input, valid or not. None reads outside its input or writes
// outside its result.
#pragma once

#include "impl32/utf8.hpp"

#include <span>
#include <string_view>

namespace tclshim::impl32 {

/// A kernel's conversions for one width and one UTF form.
template <typename Unit>
struct Routines {
    /// How many units the text decodes to.
    std::size_t (*count)(std::string_view text);
    /// Decodes the text into `out`, which need not be aligned, and returns the number of units.
    std::size_t (*decode)(std::string_view text, Unit* out);
    /// Encodes the units into `out` as UTF-8, and returns the number of bytes.
    std::size_t (*encode)(std::basic_string_view<Unit> units, char* out);
};

struct Kernel {
    const char* name;
    bool (*isSupported)();
    /// The length of the common prefix of `a` and `b`, which are both `size` bytes long.
    std::size_t (*commonPrefix)(const char* a, const char* b, std::size_t size);
    Routines<char16_t> utf16[2];
    Routines<char32_t> utf32[2];

    template <typename Unit>
    const Routines<Unit>& routines(UtfForm utfForm) const {
        if constexpr (isUtf16<Unit>) {
            return utf16[static_cast<std::size_t>(utfForm)];
        } else {
            return utf32[static_cast<std::size_t>(utfForm)];
        }
    }
};

/// Builds a Kernel from a class template `Loops<Unit, utfForm>`, which has a static function for
/// each member of Routines.
template <template <typename, UtfForm> typename Loops>
constexpr Kernel makeKernel(const char* name, decltype(Kernel::isSupported) isSupported,
                            decltype(Kernel::commonPrefix) commonPrefix) {
    using Surrogates16 = Loops<char16_t, UtfForm::surrogates>;
    using Surrogates32 = Loops<char32_t, UtfForm::surrogates>;
    using Whole32 = Loops<char32_t, UtfForm::whole>;
    // Counting and decoding UTF-16 do not depend on the UTF form, so both entries share them.
    return {name,
            isSupported,
            commonPrefix,
            {{Surrogates16::count, Surrogates16::decode, Surrogates16::encode},
             {Surrogates16::count, Surrogates16::decode, Loops<char16_t, UtfForm::whole>::encode}},
            {{Surrogates32::count, Surrogates32::decode, Surrogates32::encode},
             {Whole32::count, Whole32::decode, Whole32::encode}}};
}

extern const Kernel avx512Kernel; ///< Only on x86-64.
extern const Kernel portableKernel;
extern const Kernel scalarKernel;

/// Every kernel in this build, fastest first. The CPU may lack some.
std::span<const Kernel* const> allKernels();

/// The kernel in use. Only chooseKernel changes it.
inline const Kernel* activeKernel = &scalarKernel;

} // namespace tclshim::impl32
