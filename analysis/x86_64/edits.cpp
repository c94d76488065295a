// The changes to instructions that recipes need.

#include "analysis/x86_64/x86_64.hpp"

#include <Zydis/Zydis.h>

namespace tclshim::analysis::x86_64 {

std::optional<Edit> changeDisplacement(const Image& image, Address address,
                                       std::int32_t displacement) {
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    ZydisDecodedInstruction instruction;
    const std::string_view bytes = image.bytesAt(address);
    // A vector instruction may take in the next field too, and that may have moved elsewhere.
    if (!ZYAN_SUCCESS(ZydisDecoderDecodeInstruction(&decoder, nullptr, bytes.data(), bytes.size(),
                                                    &instruction)) ||
        instruction.raw.disp.size != 32 || instruction.meta.isa_ext != ZYDIS_ISA_EXT_BASE) {
        return std::nullopt;
    }
    const std::string original(bytes.substr(0, instruction.length));
    Edit edit{address, original, original};
    std::memcpy(&edit.replacement[instruction.raw.disp.offset], &displacement, sizeof displacement);
    return edit;
}

} // namespace tclshim::analysis::x86_64
