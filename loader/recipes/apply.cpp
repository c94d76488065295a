#include "loader/recipes/apply.hpp"

#include "analysis/tcl/verdict.hpp"
#include "bridge/surrogates_quirk.hpp"
#include "host/host.hpp"
#include "host/log.hpp"

namespace tclshim::loader {

void applyRecipe(const analysis::Analysis& analysis, const MappedImage& image) {
    if (!host::isTcl9() || host::state.isLaterThanKnown || !analysis.fit.applies()) {
        return;
    }
    for (const analysis::Edit& edit : analysis.fit.edits) {
        std::string bytes = edit.replacement;
        if (edit.target != nullptr) {
            const void* code = edit.target->code();
            std::memcpy(&bytes[bytes.size() - sizeof code], static_cast<const void*>(&code),
                        sizeof code);
        }
        const std::uintptr_t address = image.addressOf(edit.address);
        const std::string_view mapped(reinterpret_cast<const char*>(address), bytes.size());
        if (mapped == edit.original) {
            image.writeBytes(address, std::as_bytes(std::span(bytes)));
        } else if (mapped != bytes) {
            throw std::runtime_error("its code in memory differs from its file");
        }
    }
    if (analysis.fit.recipe->needsSurrogatePairs) {
        std::apply(bridge::surrogates_quirk::giveTo, image.extent());
    }
    host::log(analysis.path.string() + ": " + analysis::describeRecipe(*analysis.fit.recipe));
}

} // namespace tclshim::loader
