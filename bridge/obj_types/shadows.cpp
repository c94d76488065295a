#include "bridge/obj_types/shadows.hpp"

#include "bridge/containers.hpp"
#include "bridge/obj_types/guard_calls.hpp"
#include "bridge/obj_types/near_memory.hpp"
#include "bridge/obj_types/update_string.hpp"
#include "host/lifetime.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <mutex>

#include <dlfcn.h>

namespace tclshim::bridge::shadows {
namespace {

struct Shadows {
    std::mutex mutex;
    Map<const Tcl_ObjType*, Tcl_ObjType*> answers; ///< Those of forTcl9.
    std::span<std::byte> spare;                    ///< What is left of the newest block.
};
/// Shadows hold nothing of Tcl's, and the libraries that point to them outlast Tcl_Finalize.
host::PerProcess<Shadows> shared;

void addRange(AddressRanges& ranges, std::uintptr_t start, std::uintptr_t size) {
    ranges.add(new (lastingRoomFor<AddressRanges::Range>())
                   AddressRanges::Range{start, size, nullptr});
}

/// Makes a shadow near an address, and at the same offset in a line of 64 bytes.
Shadow* newShadow(const Tcl_ObjType* real, std::uintptr_t near) {
    constexpr std::size_t line = 64;
    constexpr std::size_t stride = (sizeof(Shadow) + 2 * line - 1) / line * line;
    constexpr std::size_t blockSize = 4
                                      << 20; // Few blocks keep realOf quick. Unused pages are free.
    std::span<std::byte>& spare = shared->spare;
    if (spare.size() < stride || !areNear(reinterpret_cast<std::uintptr_t>(spare.data()), near)) {
        spare = mapNear(near, blockSize);
        addRange(shadowMemory, reinterpret_cast<std::uintptr_t>(spare.data()), spare.size());
    }
    auto* shadow = new (&spare[near % line]) Shadow{{}, real};
    spare = spare.subspan(stride);
    return shadow;
}

// The procedures of a shadow that is no copy. The extension may fill in or change the real struct
// at any time, so they read it at each call, as Tcl 8.6 does.

void freeThroughShadow(Tcl_Obj* value) {
    if (const auto procedure = realOf(value->typePtr)->freeIntRepProc) {
        procedure(value);
    }
}

void copyThroughShadow(Tcl_Obj* source, Tcl_Obj* copy) {
    if (const auto procedure = realOf(source->typePtr)->dupIntRepProc) {
        procedure(source, copy);
    } else {
        copy->internalRep = source->internalRep;
        copy->typePtr = source->typePtr;
    }
}

void updateThroughShadow(Tcl_Obj* value) {
    const Tcl_ObjType* real = realOf(value->typePtr);
    if (real->updateStringProc == nullptr) {
        host::panic("UpdateStringProc should not be invoked for type %s", real->name);
    }
    updateString(real->updateStringProc, value);
}

/// A version is 0, or the size of a struct with at least one of Tcl 9's list procedures.
[[gnu::no_sanitize_address]] bool hasVersion(const Tcl_ObjType* type) {
    const std::size_t version = static_cast<const tcl9::ObjType*>(type)->version;
    return version == 0 ||
           (version % 8 == 0 && version > offsetof(Tcl_ObjType, setFromAnyProc) + 16 &&
            version <= 2 * sizeof(tcl9::ObjType));
}

Tcl_ObjType* newAnswerFor(const Tcl_ObjType* type, bool isFit) {
    if (isFit) {
        return const_cast<Tcl_ObjType*>(type);
    }
    const void* anywhere =
        shared->spare.empty() ? static_cast<const void*>(&shared) : shared->spare.data();
    Shadow* shadow = newShadow(type, reinterpret_cast<std::uintptr_t>(anywhere) & -16L);
    shadow->freeIntRepProc = freeThroughShadow;
    shadow->dupIntRepProc = copyThroughShadow;
    shadow->updateStringProc = updateThroughShadow;
    return shadow;
}

void forgetRecentAnswers() {
    for (const void*& answer : recentAnswers) {
        std::atomic_ref(answer).store(nullptr, std::memory_order_relaxed);
    }
}

} // namespace

const Tcl_ObjType* realOf(const Tcl_ObjType* type) {
    return shadowMemory.contain(type) ? static_cast<const Shadow*>(type)->real : type;
}

const Tcl_ObjType* forTcl9(const Tcl_ObjType* type) {
    if (type == nullptr || shadowMemory.contain(type)) {
        return type;
    }
    const auto* recent =
        static_cast<const Tcl_ObjType*>(std::atomic_ref(*recentAnswerFor(type)).load());
    if (realOf(recent) == type && recent->name == type->name) {
        return recent;
    }
    // A static type of any library but an old one is fit for Tcl 9, if it has a version. dladdr
    // waits for the dynamic linker, which may be running a constructor that needs the mutex, so it
    // comes first.
    Dl_info library{};
    const bool isFit =
        !oldLibraries.contain(type) && dladdr(type, &library) != 0 && hasVersion(type);

    const std::scoped_lock lock(shared->mutex);
    Tcl_ObjType*& answer = shared->answers[type];
    if (answer == nullptr) {
        try {
            answer = newAnswerFor(type, isFit);
        } catch (const std::runtime_error& error) {
            host::panic("tclshim: %s", error.what());
        }
    }
    if (answer != type && answer->name != type->name) { // The memory may hold another type by now.
        std::atomic_ref(answer->name).store(type->name, std::memory_order_relaxed);
        answer->setFromAnyProc = type->setFromAnyProc;
    }
    std::atomic_ref(*recentAnswerFor(type)).store(answer, std::memory_order_release);
    return answer;
}

bool pointsIntoOldLibrary(const Tcl_ObjType* type) {
    return type != nullptr &&
           std::ranges::any_of(std::bit_cast<std::array<const void*, 5>>(*type),
                               [](const void* word) { return oldLibraries.contain(word); });
}

void addOldLibrary(std::uintptr_t start, std::uintptr_t end) {
    const host::Ref sample(host::Tcl_NewObj());
    const std::scoped_lock lock(shared->mutex);
    learnPools(sample.get());
    const auto* first = reinterpret_cast<const Tcl_ObjType*>(start);
    if (!oldLibraries.contain(first) || !oldLibraries.contain(reinterpret_cast<void*>(end - 1))) {
        addRange(oldLibraries, start, end - start);
    }
    auto& answers = shared->answers;
    answers.erase(answers.lower_bound(first),
                  answers.lower_bound(reinterpret_cast<const Tcl_ObjType*>(end)));
    forgetRecentAnswers();
}

void leaveInPlace(const Tcl_ObjType* type) {
    const std::scoped_lock lock(shared->mutex);
    shared->answers[type] = newAnswerFor(type, true);
}

const Shadow* copyNearby(const Tcl_ObjType* real, const Tcl_ObjType& contents) {
    const std::scoped_lock lock(shared->mutex);
    Shadow* shadow = newShadow(real, reinterpret_cast<std::uintptr_t>(real));
    static_cast<Tcl_ObjType&>(*shadow) = contents;
    shadow->updateStringProc = safeUpdateString(contents.updateStringProc);
    shared->answers[real] = shadow;
    return shadow;
}

void tclshimStoreShadow(void** typePtr) {
    const int saved = errno;
    *typePtr = const_cast<Tcl_ObjType*>(forTcl9(static_cast<const Tcl_ObjType*>(*typePtr)));
    errno = saved;
}

} // namespace tclshim::bridge::shadows
