// Lists the kernels of this build, and selects one of them at start-up.

#include "impl32/kernel_choice.hpp"

#include "impl32/kernels/kernel.hpp"

#include <cstdlib>

namespace tclshim::impl32 {

std::span<const Kernel* const> allKernels() {
    static constexpr const Kernel* kernels[] = {
#ifdef __x86_64__
        &avx512Kernel,
#endif
        &portableKernel,
        &scalarKernel,
    };
    return kernels;
}

std::string chooseKernel() {
    const char* variable = std::getenv("TCLSHIM_KERNEL");
    const std::string wanted = variable != nullptr ? variable : "";
    std::string supported;
    const char* fault = "unknown";
    for (const Kernel* kernel : allKernels()) {
        if (!kernel->isSupported()) {
            fault = wanted == kernel->name ? "unsupported" : fault;
        } else if (wanted.empty() || wanted == kernel->name) {
            activeKernel = kernel;
            return {};
        } else {
            supported.append(supported.empty() ? "" : ", ").append(kernel->name);
        }
    }
    return std::string(fault) + " kernel \"" + wanted + "\" in TCLSHIM_KERNEL: this CPU has " +
           supported;
}

const char* kernelName() {
    return activeKernel->name;
}

} // namespace tclshim::impl32
