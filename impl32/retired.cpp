// Each thread's store of retired arrays, which retired.hpp explains.

#include "impl32/retired.hpp"

#include <unordered_map>

#include <pthread.h>

namespace tclshim::impl32 {
namespace {

/// A cache of retired arrays, keyed by the address of their Tcl_Obj. It holds one array for an
/// address, because a second one means that the first Tcl_Obj has been freed or changed. Tcl reuses
/// the addresses of short-lived Tcl_Objs, so their arrays replace one another and do not evict
/// those of long-lived ones.
///
/// Eviction is generational. When the young generation has reached the budget, and has at least
/// `fewestKept` arrays, the old generation is freed and the young one takes its place.
template <typename Unit>
class Retired {
public:
    void put(const Tcl_Obj* owner, Array<Unit> units) {
        take(owner);
        if (youngCost_ >= budget && young_.size() >= fewestKept) {
            old_ = std::exchange(young_, {});
            youngCost_ = 0;
        }
        youngCost_ += costOf(units);
        young_.emplace(owner, std::move(units));
    }

    Array<Unit> take(const Tcl_Obj* owner) {
        if (auto entry = young_.extract(owner)) {
            youngCost_ -= costOf(entry.mapped());
            return std::move(entry.mapped());
        }
        auto entry = old_.extract(owner);
        return entry ? std::move(entry.mapped()) : Array<Unit>();
    }

    /// This uses a pthread key rather than thread_local, because Tcl's exit handlers free Tcl_Objs
    /// after C++ has destroyed the thread_local variables.
    static Retired& ofThisThread() {
        static const pthread_key_t key = [] {
            pthread_key_t made{};
            if (pthread_key_create(&made, [](void* own) { delete static_cast<Retired*>(own); }) !=
                0) {
                host::panic("unable to create a key for thread-local data");
            }
            return made;
        }();
        auto* own = static_cast<Retired*>(pthread_getspecific(key));
        if (own == nullptr) {
            own = create<Retired>();
            pthread_setspecific(key, own);
        }
        return *own;
    }

    /// The overhead of one entry in bytes: the map's node, its bucket and malloc's headers.
    static constexpr std::size_t entrySize = 96;

private:
    static constexpr std::size_t budget = std::size_t{16} << 20U;
    static constexpr std::size_t fewestKept = 16;

    static std::size_t costOf(const Array<Unit>& units) {
        return units.capacity() * sizeof(Unit) + entrySize;
    }

    std::unordered_map<const Tcl_Obj*, Array<Unit>> young_;
    std::unordered_map<const Tcl_Obj*, Array<Unit>> old_;
    std::size_t youngCost_ = 0;
};

} // namespace

template <typename Unit>
void retire(const Tcl_Obj* owner, Array<Unit> units) {
    try {
        Retired<Unit>::ofThisThread().put(owner, std::move(units));
    } catch (const std::bad_alloc&) {
        panicNoMemory(Retired<Unit>::entrySize);
    }
}

template <typename Unit>
Array<Unit> reclaim(const Tcl_Obj* owner) {
    return Retired<Unit>::ofThisThread().take(owner);
}

template void retire(const Tcl_Obj*, Array<char16_t>);
template void retire(const Tcl_Obj*, Array<char32_t>);
template Array<char16_t> reclaim(const Tcl_Obj*);
template Array<char32_t> reclaim(const Tcl_Obj*);

} // namespace tclshim::impl32
