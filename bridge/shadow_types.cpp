#include "bridge/shadow_types.hpp"

#include "bridge/containers.hpp"
#include "bridge/update_string.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <mutex>

namespace tclshim::bridge::shadow_types {
namespace {

struct Shadow : host::ValueType {
    const Tcl_ObjType* real;
    Tcl_ObjType contents; ///< The extension may free its struct before the last value goes.
};

struct Shared {
    std::mutex mutex;
    Map<std::uintptr_t, std::uintptr_t> covered; ///< The start of each range, by its end.
    MultiMap<const Tcl_ObjType*, Shadow> shadows;
};
auto& shared = *new Shared;

thread_local Vector<Tcl_Obj*> lent;
thread_local const Loan* innermost;

const Shadow& shadowOf(const Tcl_Obj* value) {
    return *static_cast<const Shadow*>(value->typePtr);
}

// The extension's procedures expect to see, and may copy, the real type.

void freeShadowed(Tcl_Obj* value) {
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
    source->typePtr = shadow.real;
    shadow.contents.dupIntRepProc(source, copy);
    conceal(source);
    conceal(copy);
}

void spellShadowed(Tcl_Obj* value) {
    const Shadow& shadow = shadowOf(value);
    value->typePtr = shadow.real;
    updateString(shadow.contents.updateStringProc, value);
    conceal(value);
}

bool isCovered(const Tcl_ObjType& type) {
    const auto words = std::bit_cast<std::array<std::uintptr_t, 5>>(type);
    return std::ranges::any_of(words, [](std::uintptr_t address) {
        const auto range = shared.covered.upper_bound(address);
        return range != shared.covered.end() && range->second <= address;
    });
}

void reveal(Tcl_Obj* value) {
    if (value->typePtr != nullptr && value->typePtr->freeIntRepProc == freeShadowed) {
        value->typePtr = shadowOf(value).real;
    }
}

} // namespace

void cover(std::uintptr_t start, std::uintptr_t end) {
    const std::scoped_lock lock(shared.mutex);
    shared.covered[end] = start;
    inUse = true;
}

void conceal(Tcl_Obj* value) {
    const Tcl_ObjType* type = value != nullptr ? value->typePtr : nullptr;
    if (type == nullptr || type->freeIntRepProc == freeShadowed) {
        return;
    }
    const std::scoped_lock lock(shared.mutex);
    if (!isCovered(*type)) {
        return;
    }
    auto [entry, end] = shared.shadows.equal_range(type);
    while (entry != end && std::memcmp(&entry->second.contents, type, sizeof *type) != 0) {
        ++entry;
    }
    if (entry == end) {
        const Tcl_ObjType wrapped{type->name, freeShadowed, copyShadowed,
                                  type->updateStringProc != nullptr ? spellShadowed : nullptr,
                                  type->setFromAnyProc};
        entry = shared.shadows.emplace(type, Shadow{{wrapped}, type, *type});
    }
    value->typePtr = &entry->second;
}

void lend(Tcl_Obj* value) {
    // Outside a command, nothing would end the loan. A new value is the extension's own.
    if (value != nullptr && innermost != nullptr && value->refCount > 0) {
        host::retain(lent.emplace_back(value));
        reveal(value);
    }
}

Loan::Loan(Tcl_Interp* interp, std::span<Tcl_Obj* const> words)
    : interp_(interp), words_(words), firstLent_(lent.size()),
      outer_(std::exchange(innermost, this)) {
    std::ranges::for_each(words_, reveal);
}

Loan::~Loan() {
    innermost = outer_;
    std::ranges::for_each(words_, conceal);
    conceal(host::result(interp_));
    while (lent.size() > firstLent_) {
        Tcl_Obj* value = lent.back();
        lent.pop_back();
        conceal(value);
        host::discard(value);
    }
}

void Recall::forEachLent(void (*change)(Tcl_Obj*)) {
    // What outer commands hold was concealed when they evaluated the script that led here.
    if (innermost != nullptr) {
        std::ranges::for_each(innermost->words_, change);
        std::ranges::for_each(std::span(lent).subspan(innermost->firstLent_), change);
    }
}

Recall::Recall() {
    forEachLent(conceal);
}

Recall::~Recall() {
    forEachLent(reveal);
}

} // namespace tclshim::bridge::shadow_types
