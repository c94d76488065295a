#include "bridge/surrogates_quirk.hpp"

#include "bridge/containers.hpp"
#include "bridge/values/dstring.hpp"
#include "impl32/reencoded.hpp"

#include <algorithm>
#include <mutex>

#include <dlfcn.h>
#include <unwind.h>

namespace tclshim::bridge::surrogates_quirk {
namespace {

struct Binaries {
    std::mutex mutex;
    Vector<std::pair<std::uintptr_t, std::uintptr_t>> extents;
};
host::PerLife<Binaries> binaries;

bool hasQuirk(std::uintptr_t code) {
    const std::scoped_lock lock(binaries->mutex);
    return std::ranges::any_of(binaries->extents, [code](const auto& extent) {
        return extent.first <= code && code < extent.second;
    });
}

const void* fileAt(const void* address) {
    Dl_info info{};
    return dladdr(address, &info) != 0 ? info.dli_fbase : nullptr;
}

/// Whether a binary with the quirk is on the stack, since Tcl last called out. The return address
/// alone would not do, because a trace or a helper library may lie between it and the adapter.
bool callerHasQuirk() {
    struct Search {
        const void* hostFile;
        bool isFound;
    } search{fileAt(host::state.table), false};
    _Unwind_Backtrace(
        [](_Unwind_Context* frame, void* data) {
            auto& state = *static_cast<Search*>(data);
            const std::uintptr_t code = _Unwind_GetIP(frame);
            state.isFound = hasQuirk(code);
            return state.isFound || fileAt(reinterpret_cast<const void*>(code)) == state.hostFile
                       ? _URC_END_OF_STACK
                       : _URC_NO_REASON;
        },
        &search);
    return search.isFound;
}

/// A thread's converted texts. Nothing tells when a caller is done with one, so they are dropped by
/// age. Equal texts share a copy, so asking twice for a Tcl_Obj's string gives the same pointer.
class Copies {
public:
    std::string_view of(std::string_view text) {
        if (const auto found = young_.find(text); found != young_.end()) {
            return found->second;
        }
        if (youngSize_ > generationSize) {
            old_ = std::exchange(young_, {});
            youngSize_ = 0;
        }
        const auto found = old_.find(text);
        const auto entry =
            found != old_.end()
                ? young_.insert(old_.extract(found)).position
                : young_.emplace(text, impl32::Reencoded::toPairs(text).view()).first;
        youngSize_ += entry->second.size();
        return entry->second;
    }

private:
    static constexpr std::size_t generationSize = std::size_t{16} << 20U;

    Map<String, String> young_;
    Map<String, String> old_;
    std::size_t youngSize_ = 0;
};

} // namespace

void giveTo(std::uintptr_t start, std::uintptr_t end) {
    if (host::isTcl9() && !hasQuirk(start)) {
        const std::scoped_lock lock(binaries->mutex);
        binaries->extents.emplace_back(start, end);
        isInUse->store(true);
    }
}

std::string_view convert(std::string_view text, const void* code) {
    const bool isNeeded =
        impl32::mayHoldFourBytes(text) &&
        (code != nullptr ? hasQuirk(reinterpret_cast<std::uintptr_t>(code)) : callerHasQuirk());
    return isNeeded ? host::PerThread<Copies>::get().of(text) : text;
}

void applyTo(Tcl_DString* string, int start) {
    if (!isInUse->load(std::memory_order_relaxed)) {
        return;
    }
    const std::string_view text = viewOf(string).substr(start);
    if (impl32::mayHoldFourBytes(text) && callerHasQuirk()) {
        const auto pairs = impl32::Reencoded::toPairs(text);
        string->length = start;
        append(string, pairs.view());
    }
}

} // namespace tclshim::bridge::surrogates_quirk
