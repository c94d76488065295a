#include "analysis/elf/hardware.hpp"

#include <algorithm>
#include <cstring>

#include <gnu/libc-version.h>

// glibc's own view of the processor, which GLIBC_TUNABLES can narrow. It came with glibc-hwcaps.
#if defined(__x86_64__) && __has_include(<sys/platform/x86.h>)
#define TCLSHIM_HAS_HWCAPS
#define _Bool bool // NOLINT(bugprone-reserved-identifier): the header is written for C.
#include <sys/platform/x86.h>
#undef _Bool

#include <cpuid.h>
#endif

namespace tclshim::analysis {
namespace {

#ifdef TCLSHIM_HAS_HWCAPS

bool hasFeatures(std::initializer_list<unsigned> features) {
    // The header's x86_cpu_active shifts a signed 1, which overflows for a register's last bit.
    return std::ranges::all_of(features, [](unsigned feature) {
        return (__x86_get_cpuid_feature_leaf(feature / 128)->active_array[feature % 128 / 32] >>
                    feature % 32 &
                1) != 0;
    });
}

bool isIntel() {
    std::uint32_t words[4]{};
    __get_cpuid(0, &words[0], &words[1], &words[2], &words[3]);
    return words[1] == signature_INTEL_ebx;
}

/// The folders below glibc-hwcaps that the processor is good enough for, best first.
std::vector<std::string> findLevels() {
    // The levels of the x86-64 psABI. Each includes those before it.
    const bool isReached[] = {
        hasFeatures({x86_cpu_CMPXCHG16B, x86_cpu_LAHF64_SAHF64, x86_cpu_POPCNT, x86_cpu_SSE3,
                     x86_cpu_SSE4_1, x86_cpu_SSE4_2, x86_cpu_SSSE3}),
        hasFeatures({x86_cpu_AVX, x86_cpu_AVX2, x86_cpu_BMI1, x86_cpu_BMI2, x86_cpu_F16C,
                     x86_cpu_FMA, x86_cpu_LZCNT, x86_cpu_MOVBE, x86_cpu_OSXSAVE}),
        hasFeatures({x86_cpu_AVX512F, x86_cpu_AVX512BW, x86_cpu_AVX512CD, x86_cpu_AVX512DQ,
                     x86_cpu_AVX512VL})};
    std::vector<std::string> levels;
    for (std::size_t i = 0; i < std::size(isReached) && isReached[i]; ++i) {
        levels.insert(levels.begin(), "x86-64-v" + std::to_string(i + 2));
    }
    return levels;
}

std::string findPlatformName() {
    if (isIntel() && hasFeatures({x86_cpu_AVX512CD, x86_cpu_AVX512ER, x86_cpu_AVX512PF})) {
        return "xeon_phi";
    }
    const bool isHaswell =
        isIntel() && hasFeatures({x86_cpu_AVX2, x86_cpu_FMA, x86_cpu_BMI1, x86_cpu_BMI2,
                                  x86_cpu_LZCNT, x86_cpu_MOVBE, x86_cpu_POPCNT});
    return isHaswell ? "haswell" : "x86_64";
}

bool hasLegacyAvx512() {
    return isIntel() && !hasFeatures({x86_cpu_AVX512ER}) &&
           hasFeatures({x86_cpu_AVX512CD, x86_cpu_AVX512BW, x86_cpu_AVX512DQ, x86_cpu_AVX512VL});
}

#else

std::vector<std::string> findLevels() {
    return {};
}

std::string findPlatformName() {
    return "x86_64";
}

bool hasLegacyAvx512() {
    return false;
}

#endif

Hardware findHardware() {
    Hardware hardware{findPlatformName(), {}};
    for (const std::string& level : findLevels()) {
        hardware.subfolders.push_back("glibc-hwcaps/" + level + "/");
    }
    // Before 2.37, glibc also tried each combination of these, nested in this order.
    std::vector<std::string> legacy;
    if (strverscmp(gnu_get_libc_version(), "2.37") < 0) {
        legacy = {"tls", hardware.platform, "x86_64"};
        if (hasLegacyAvx512()) {
            legacy.insert(legacy.end() - 1, "avx512_1");
        }
    }
    for (unsigned chosen = 1U << legacy.size(); chosen-- > 0;) {
        std::string& subfolder = hardware.subfolders.emplace_back();
        for (std::size_t i = 0; i < legacy.size(); ++i) {
            if ((chosen >> (legacy.size() - 1 - i) & 1) != 0) {
                subfolder += legacy[i] + "/";
            }
        }
    }
    return hardware;
}

} // namespace

const Hardware& thisHardware() {
    // It is never destroyed, because Tcl's exit handlers may still load packages.
    static const Hardware& hardware = *new Hardware(findHardware());
    return hardware;
}

} // namespace tclshim::analysis
