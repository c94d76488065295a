#include "bridge/obj_types/guard_calls.hpp"

#include "bridge/obj_types/shadows.hpp"

#include <cerrno>
#include <initializer_list>

#include <sys/syscall.h>
#include <unistd.h>

namespace tclshim::bridge::shadows {
namespace {

constexpr std::uintptr_t pageSize = 4096; ///< Or a multiple of this.

std::uintptr_t numberOf(const void* pointer) {
    return reinterpret_cast<std::uintptr_t>(pointer);
}

/// Whether the 8 bytes at an address can be read. The kernel reads this call's signal set before it
/// rejects the first argument, so the call changes nothing, and its error tells.
bool isReadable(std::uintptr_t address) {
    const int saved = errno;
    syscall(SYS_rt_sigprocmask, -1, address, nullptr, sizeof(std::uint64_t));
    const bool isMapped = errno != EFAULT;
    errno = saved;
    return isMapped;
}

/// Whether `size` bytes can be read at an address, given one other address that can.
bool isReadable(std::uintptr_t address, std::size_t size, std::uintptr_t known = 0) {
    const std::uintptr_t last = address + size - 8;
    return (address / pageSize == known / pageSize || isReadable(address)) &&
           (last / pageSize == address / pageSize || last / pageSize == known / pageSize ||
            isReadable(last));
}

bool mayBePointer(std::uintptr_t number) {
    return number >= 16 * pageSize && number >> 56 == 0;
}

/// Tcl takes its Tcl_Objs from *pools*: arrays of 800 that it gets from malloc and never frees. The
/// C library writes the size of each block just before it. So memory is a Tcl_Obj exactly if that
/// number lies before it at a multiple of a Tcl_Obj's size. With another malloc, none is found so.
constexpr std::uintptr_t poolSize = 800 * sizeof(Tcl_Obj);
bool arePoolsKnown;
std::uintptr_t recentPools[64]; ///< A direct-mapped cache, indexed by an address in the pool.

bool isSizeOfPool(std::uintptr_t header) {
    constexpr std::uintptr_t flags = 7;
    constexpr std::uintptr_t isMapped = 2;
    constexpr std::uintptr_t overhead = 16;
    const std::uintptr_t size = header & ~flags;
    return (header & isMapped) != 0
               ? size == (poolSize + overhead + pageSize - 1) / pageSize * pageSize
               : size == poolSize + overhead || size == poolSize + 2 * overhead;
}

bool isInPool(std::uintptr_t object) {
    std::uintptr_t* recent = &recentPools[object / 16384 % 64];
    const std::uintptr_t offset = object - __atomic_load_n(recent, __ATOMIC_RELAXED);
    if (offset < poolSize) {
        return offset % sizeof(Tcl_Obj) == 0;
    }
    std::uintptr_t known = object;
    for (std::uintptr_t start = object; object - start < poolSize; start -= sizeof(Tcl_Obj)) {
        if (!isReadable(start - 8, 8, known)) {
            return false;
        }
        known = start - 8;
        if (isSizeOfPool(*reinterpret_cast<const std::uintptr_t*>(known))) {
            __atomic_store_n(recent, start, __ATOMIC_RELAXED);
            return true;
        }
    }
    return false;
}

/// A quick test that every Tcl_Obj passes, and most other structs do not.
bool hasObjectHeader(const tcl9::Obj* object) {
    const std::uintptr_t address = numberOf(object);
    if (address % 16 != 0 || !isReadable(address, offsetof(tcl9::Obj, typePtr),
                                         address + offsetof(tcl9::Obj, typePtr))) {
        return false;
    }
    return static_cast<std::uint64_t>(object->refCount) >> 31 == 0 &&
           (object->bytes == nullptr || mayBePointer(numberOf(object->bytes)));
}

/// Whether 48 bytes could be one cell of a pool: a Tcl_Obj that is in use, that has been freed, or
/// that has never been used, in which case it only points to its neighbour.
bool mayBeCellOfPool(const tcl9::Obj& cell) {
    const std::uintptr_t next = numberOf(cell.internalRep.twoPtrValue.ptr1);
    if (next - numberOf(&cell) == sizeof cell || numberOf(&cell) - next == sizeof cell) {
        return true;
    }
    const auto isNullOrPointer = [](const void* word) {
        return word == nullptr || mayBePointer(numberOf(word));
    };
    if (cell.refCount < -1 || cell.refCount >> 31 > 0 || !isNullOrPointer(cell.bytes) ||
        !isNullOrPointer(cell.typePtr)) {
        return false;
    }
    return cell.length == -1 ||
           (cell.bytes != nullptr ? cell.length >> 40 == 0 : cell.typePtr != nullptr);
}

/// With another malloc, a pool is recognised by its contents: a long row of cells on one side of a
/// Tcl_Obj. A few may fail the test, because they are being filled in.
bool isInRowOfCells(std::uintptr_t object) {
    constexpr std::uintptr_t rowSize = 64 * sizeof(Tcl_Obj);
    constexpr int mostOddCells = 4;
    for (const std::uintptr_t start : {object - rowSize, object + sizeof(Tcl_Obj)}) {
        int odd = isReadable(start, rowSize, object) ? 0 : mostOddCells + 1;
        for (std::uintptr_t at = start; at != start + rowSize && odd <= mostOddCells;
             at += sizeof(Tcl_Obj)) {
            odd += mayBeCellOfPool(*reinterpret_cast<const tcl9::Obj*>(at)) ? 0 : 1;
        }
        if (odd <= mostOddCells) {
            return true;
        }
    }
    return false;
}

/// Whether a struct could be an old library's Tcl_ObjType: it points into one, or has no procedure.
bool hasTypeShape(const Tcl_ObjType* type) {
    const auto* words = reinterpret_cast<const void* const*>(type);
    bool pointsIntoLibrary = false;
    bool hasProcedure = false;
    for (int i = 0; i < 5; ++i) {
        if (words[i] != nullptr && !mayBePointer(numberOf(words[i]))) {
            return false;
        }
        pointsIntoLibrary |= oldLibraries.contain(words[i]);
        hasProcedure |= i > 0 && words[i] != nullptr;
    }
    return pointsIntoLibrary || (!hasProcedure && type->name != nullptr);
}

void** afterStore(void** typePtr, bool isObject) {
    const auto* type = static_cast<const Tcl_ObjType*>(*typePtr);
    if (!mayBePointer(numberOf(type)) || numberOf(type) % 8 != 0 || shadowMemory.contain(type)) {
        return nullptr;
    }
    const void* answer = __atomic_load_n(recentAnswerFor(type), __ATOMIC_ACQUIRE);
    auto* object = reinterpret_cast<tcl9::Obj*>(numberOf(typePtr) - offsetof(tcl9::Obj, typePtr));
    if (answer == type || (!isObject && !hasObjectHeader(object))) {
        return nullptr;
    }
    const auto* shadow = static_cast<const Shadow*>(answer);
    const bool isRecent = shadowMemory.contain(shadow) && shadow->real == type;
    if (!isRecent && !isReadable(numberOf(type), sizeof(Tcl_ObjType))) {
        return nullptr;
    }
    // Either of two signs will do for what the analysis has found to be a Tcl_Obj.
    const bool isType = isRecent || hasTypeShape(type);
    if (isType != isObject && !(arePoolsKnown ? isInPool : isInRowOfCells)(numberOf(object))) {
        return nullptr;
    }
    if (!isType && !isObject) {
        return nullptr;
    }
    if (object->bytes == nullptr) {
        object->length =
            0; // The extension may call its updateStringProc itself, and that sets half.
    }
    if (!isRecent || __atomic_load_n(&shadow->name, __ATOMIC_RELAXED) != type->name) {
        return typePtr;
    }
    *typePtr = const_cast<Shadow*>(shadow);
    return nullptr;
}

void beforeLoad(abi::GuardCall* call) {
    const void* type = call->operand[call->typeWord];
    if (!shadowMemory.contain(type)) {
        return;
    }
    constexpr std::uintptr_t alignment = 64;
    auto* copy =
        reinterpret_cast<void* volatile*>((numberOf(call->room) + alignment - 1) & -alignment);
    for (int i = 0; i < call->wordCount; ++i) { // `volatile` keeps this from becoming a memcpy.
        copy[i] = call->operand[i];
    }
    copy[call->typeWord] = const_cast<Tcl_ObjType*>(static_cast<const Shadow*>(type)->real);
    call->operand = const_cast<void**>(copy);
}

} // namespace

void learnPools(const void* object) {
    if (!arePoolsKnown && isInPool(numberOf(object))) {
        arePoolsKnown = true;
    }
}

void** tclshimAnswerGuard(abi::GuardCall* call) {
    if (call->isStore) {
        return afterStore(call->operand + call->typeWord, call->isObject);
    }
    beforeLoad(call);
    return nullptr;
}

} // namespace tclshim::bridge::shadows
