// The list of the processors whose code can be analysed. Nothing else includes their folders.

#include "analysis/flow/processor.hpp"
#include "analysis/x86_64/x86_64.hpp"

#include <stdexcept>

namespace tclshim::analysis {

const Processor& processorOf(const Image& image) {
    if (image.platform().machine == EM_X86_64) {
        return x86_64::processor;
    }
    throw std::logic_error("a platform in analysis/elf/platform.hpp has no Processor");
}

} // namespace tclshim::analysis
