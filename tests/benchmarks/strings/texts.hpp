// The texts that the benchmarks read: random words of 2 to 9 letters, the same in every run.
#pragma once

#include <array>
#include <string>

namespace tclshim::bench {

enum class Script : std::size_t { ascii, latin, cyrillic, cjk, emoji, damaged };

inline constexpr std::array<const char*, 6> scriptNames{"ascii", "latin", "cyrillic",
                                                        "cjk",   "emoji", "damaged"};
/// Means are taken over this many writing systems, which are all but `damaged`.
inline constexpr std::size_t wellFormedScripts = 5;

struct Size {
    const char* name;
    std::size_t bytes;
    /// The number of iterations is fixed, because one stall on a busy machine could make Google
    /// Benchmark's calibration choose a single iteration.
    int iterations;
};
inline constexpr std::array<Size, 4> sizes{{{"12B", 12, 30000},
                                            {"1KiB", 1U << 10U, 1500},
                                            {"64KiB", 1U << 16U, 32},
                                            {"64MiB", 1U << 26U, 1}}};
/// The index in `sizes` of the size that the speed targets and the chart refer to.
inline constexpr std::size_t headlineSize = 2;

/// A text in that writing system, of about `size` bytes. It has only whole characters,
/// in the host's UTF form.
const std::string& textOf(Script script, std::size_t size);

} // namespace tclshim::bench
