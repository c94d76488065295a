// The texts that the benchmarks read: random words of 2 to 9 letters, the same in every run.
#pragma once

#include <array>
#include <string>

namespace tclshim::bench {

enum class Script : std::size_t { ascii, latin, cyrillic, cjk, emoji, damaged };

inline constexpr std::array<const char*, 6> scriptNames{"ascii", "latin", "cyrillic",
                                                        "cjk",   "emoji", "damaged"};
/// The scripts before `damaged`, over which means are taken.
inline constexpr std::size_t wellFormedScripts = 5;

struct Size {
    const char* name;
    std::size_t bytes;
    /// Fixed, because one stall on a busy machine would calibrate them down to a single call.
    int iterations;
};
inline constexpr std::array<Size, 4> sizes{{{"12B", 12, 30000},
                                            {"1KiB", 1U << 10U, 1500},
                                            {"64KiB", 1U << 16U, 32},
                                            {"64MiB", 1U << 26U, 1}}};
/// The size for which there are targets and a chart.
inline constexpr std::size_t headlineSize = 2;

/// Whole characters in the host's spelling, until there are at least `size` bytes.
const std::string& textOf(Script script, std::size_t size);

} // namespace tclshim::bench
