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
};
inline constexpr std::array<Size, 4> sizes{
    {{"12B", 12}, {"1KiB", 1U << 10U}, {"64KiB", 1U << 16U}, {"64MiB", 1U << 26U}}};
/// The size for which there are targets and a chart.
inline constexpr std::size_t headlineSize = 2;

/// Whole characters in the host's spelling, until there are at least `size` bytes.
const std::string& textOf(Script script, std::size_t size);

} // namespace tclshim::bench
