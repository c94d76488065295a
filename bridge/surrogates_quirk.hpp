// The quirk `surrogates`, for a binary that cannot read a character of 4 bytes.
//
// Text from an 8.6 script never has more than 3 bytes to a character, and some code relies on that.
// Most does not, and is better off with Tcl 9's own bytes, which cost no copy and are true UTF-8.
// So text is converted on its way out of Tcl 9 only for the binaries that this quirk names.
#pragma once

#include "host/lifetime.hpp"

#include <cstdint>
#include <string_view>

namespace tclshim::bridge::surrogates_quirk {

/// Whether any binary has the quirk. Until then, testing this is all that the adapters do.
inline host::PerLife<std::atomic<bool>> isInUse;

/// Gives the quirk to the binary that is mapped between these addresses.
void giveTo(std::uintptr_t start, std::uintptr_t end);

/// Returns `text`, or a copy with surrogate pairs if `code` is in a binary that has the quirk. A
/// null `code` stands for the binary that has called the adapter. `text` must end in a NUL, as the
/// copy does. The copy lasts until the thread has made 16 MiB of others.
std::string_view convert(std::string_view text, const void* code = nullptr);

/// `convert` for a C string, which may be null.
inline const char* appliedTo(const char* text, const void* code = nullptr) {
    if (isInUse->load(std::memory_order_relaxed) && text != nullptr) [[unlikely]] {
        return convert(text, code).data();
    }
    return text;
}

/// `convert` for what follows the offset `start` in the caller's Tcl_DString.
void applyTo(Tcl_DString* string, int start);

} // namespace tclshim::bridge::surrogates_quirk
