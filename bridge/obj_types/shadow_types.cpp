#include "bridge/obj_types/shadow_types.hpp"

#include "bridge/containers.hpp"
#include "bridge/obj_types/loans.hpp"
#include "bridge/obj_types/update_string.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <mutex>

#include <dlfcn.h>

namespace tclshim::bridge::shadow_types {
namespace {

struct Shadow : host::ObjType {
    const Tcl_ObjType* real;
    Tcl_ObjType contents; ///< A copy: the extension may free its struct before the last Tcl_Obj.
};

struct Shared {
    std::mutex mutex;
    MultiMap<const Tcl_ObjType*, Shadow> shadows;
};
/// Shadows outlast a life of the host. They hold nothing of Tcl's, and an extension that stays
/// mapped may have kept a pointer to one.
host::PerProcess<Shared> shared;

/// The address ranges of the binaries whose Tcl_ObjTypes are shadowed. Every call that takes a
/// Tcl_Obj reads this list, so it only grows, and needs no lock. It lasts as long as the process,
/// because Tcl_Finalize leaves the binaries mapped.
struct Covered {
    std::uintptr_t start;
    std::uintptr_t end;
    const Covered* next;
};
std::atomic<const Covered*> covered;

const Shadow& shadowOf(const Tcl_Obj* value) {
    return *static_cast<const Shadow*>(value->typePtr);
}

// The procedures of a shadow. Each reveals the Tcl_Obj first, because the extension's procedures
// expect to find the real Tcl_ObjType in typePtr, and may copy that pointer.

void freeShadowed(Tcl_Obj* value) {
    const Loan loan;
    const Shadow& shadow = shadowOf(value);
    value->typePtr = shadow.real;
    if (shadow.contents.freeIntRepProc != nullptr) {
        shadow.contents.freeIntRepProc(value);
    }
    value->typePtr = nullptr;
}

void copyShadowed(Tcl_Obj* source, Tcl_Obj* copy) {
    const Shadow& shadow = shadowOf(source);
    if (shadow.contents.dupIntRepProc == nullptr) {
        copy->internalRep = source->internalRep;
        copy->typePtr = &shadow;
        return;
    }
    const Loan loan;
    source->typePtr = shadow.real;
    shadow.contents.dupIntRepProc(source, copy);
    conceal(source);
    conceal(copy);
}

void updateShadowedString(Tcl_Obj* value) {
    const Loan loan;
    const Shadow& shadow = shadowOf(value);
    value->typePtr = shadow.real;
    updateString(shadow.contents.updateStringProc, value);
    conceal(value);
}

bool needsShadow(const Tcl_ObjType* type) {
    const auto words = std::bit_cast<std::array<const void*, 5>>(*type);
    if (std::ranges::any_of(words, isCovered)) {
        return true;
    }
    // A Tcl_ObjType that was made at run time and has no procedures points into no binary. It gets
    // a shadow unless Tcl 9 would happen to read a version of 0 after its end.
    Dl_info library{};
    return std::count(words.begin() + 1, words.end(), nullptr) == 4 &&
           dladdr(type, &library) == 0 && static_cast<const host::ObjType*>(type)->version != 0;
}

const Shadow* shadowFor(const Tcl_ObjType* type) {
    const std::scoped_lock lock(shared->mutex);
    auto [entry, end] = shared->shadows.equal_range(type);
    while (entry != end && std::memcmp(&entry->second.contents, type, sizeof *type) != 0) {
        ++entry;
    }
    if (entry == end) {
        const Tcl_ObjType wrapped{type->name, freeShadowed, copyShadowed,
                                  type->updateStringProc != nullptr ? updateShadowedString
                                                                    : nullptr,
                                  type->setFromAnyProc};
        entry = shared->shadows.emplace(type, Shadow{{wrapped}, type, *type});
    }
    return &entry->second;
}

} // namespace

void cover(std::uintptr_t start, std::uintptr_t end) {
    const std::scoped_lock lock(shared->mutex);
    *inUse = true;
    for (const Covered* range = covered; range != nullptr; range = range->next) {
        if (range->start == start && range->end == end) {
            return;
        }
    }
    covered = new (lastingRoomFor<Covered>()) Covered{start, end, covered};
}

bool isCovered(const void* address) {
    for (const Covered* range = covered; range != nullptr; range = range->next) {
        if (reinterpret_cast<std::uintptr_t>(address) - range->start < range->end - range->start) {
            return true;
        }
    }
    return false;
}

bool isShadowed(const Tcl_Obj* value) {
    return value->typePtr != nullptr && value->typePtr->freeIntRepProc == freeShadowed;
}

void conceal(Tcl_Obj* value) {
    const Tcl_ObjType* type = value != nullptr ? value->typePtr : nullptr;
    if (type != nullptr && type->freeIntRepProc != freeShadowed && needsShadow(type)) {
        // A Tcl_Obj that was lent may have been freed, and its memory may be another thread's by
        // now.
        std::atomic_ref(value->typePtr).compare_exchange_strong(type, shadowFor(type));
    }
}

void reveal(Tcl_Obj* value) {
    if (isShadowed(value)) {
        value->typePtr = shadowOf(value).real;
    }
}

} // namespace tclshim::bridge::shadow_types
