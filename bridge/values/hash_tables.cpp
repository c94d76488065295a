// Hash tables. The extension allocates the Tcl_HashTable, and the macros in 8.6's tcl.h read its
// fields. So the bridge implements the whole table in 8.6's layout, and grows it and orders its
// entries as 8.6 does.

#include "bridge/adapters.hpp"
#include "bridge/hash_keys.hpp"
#include "bridge/interps/assoc_data.hpp"

#include <cstdio>

namespace tclshim::bridge {
namespace {

constexpr int entriesPerBucket = 3;
constexpr int growthBits = 2;

bool hasCustomKeys(const Tcl_HashTable* table) {
    return table->keyType == TCL_CUSTOM_TYPE_KEYS || table->keyType == TCL_CUSTOM_PTR_KEYS;
}

/// Calls `use` with the struct from hash_keys.hpp that handles this table's kind of key.
template <typename Use>
auto withKeys(const Tcl_HashTable* table, Use use) {
    if (table->keyType == TCL_STRING_KEYS) {
        return use(keys::String{});
    }
    if (table->keyType == TCL_ONE_WORD_KEYS) {
        return use(keys::Word{});
    }
    return hasCustomKeys(table) ? use(keys::Custom{}) : use(keys::Array{});
}

unsigned hashOf(const Tcl_HashEntry* entry) {
    return static_cast<unsigned>(reinterpret_cast<std::uintptr_t>(entry->hash));
}

template <typename Keys>
Tcl_HashEntry*& bucketFor(Tcl_HashTable* table, unsigned hash) {
    constexpr std::uint64_t scatter = 1103515245;
    const std::uint64_t index = Keys::scatters(table) ? hash * scatter >> table->downShift : hash;
    return table->buckets[index & static_cast<unsigned>(table->mask)];
}

template <typename Keys>
void link(Tcl_HashTable* table, Tcl_HashEntry* entry) {
    entry->nextPtr = std::exchange(bucketFor<Keys>(table, hashOf(entry)), entry);
}

std::span<Tcl_HashEntry*> bucketsOf(const Tcl_HashTable* table) {
    return {table->buckets, static_cast<std::size_t>(table->numBuckets)};
}

/// Hands every entry to `take`, which may free it or link it elsewhere, and frees the buckets.
template <typename Take>
void drain(const Tcl_HashTable* table, std::span<Tcl_HashEntry*> buckets, Take take) {
    for (Tcl_HashEntry* entry : buckets) {
        while (entry != nullptr) {
            take(std::exchange(entry, entry->nextPtr));
        }
    }
    if (buckets.data() != table->staticBuckets) {
        host::release(static_cast<void*>(buckets.data()));
    }
}

template <typename Keys>
[[gnu::noinline]] void grow(Tcl_HashTable* table) {
    if (table->rebuildSize > INT_MAX >> growthBits) {
        table->rebuildSize = INT_MAX;
        return;
    }
    const std::span<Tcl_HashEntry*> before = bucketsOf(table);
    table->numBuckets <<= growthBits;
    table->rebuildSize <<= growthBits;
    table->downShift -= growthBits;
    table->mask = table->numBuckets - 1;
    table->buckets =
        static_cast<Tcl_HashEntry**>(host::allocate(table->numBuckets * sizeof(void*)));
    std::ranges::fill(bucketsOf(table), nullptr);
    drain(table, before, [table](Tcl_HashEntry* entry) { link<Keys>(table, entry); });
}

template <typename Keys>
Tcl_HashEntry* search(Tcl_HashTable* table, const char* key, unsigned hash) {
    Tcl_HashEntry* entry = bucketFor<Keys>(table, hash);
    while (entry != nullptr && (hashOf(entry) != hash || !Keys::matches(entry, key))) {
        entry = entry->nextPtr;
    }
    return entry;
}

template <typename Keys>
Tcl_HashEntry* find(Tcl_HashTable* table, const char* key) {
    return search<Keys>(table, key, Keys::hash(table, key));
}

template <typename Keys>
Tcl_HashEntry* findOrCreate(Tcl_HashTable* table, const char* key, int* isNew) {
    const unsigned hash = Keys::hash(table, key);
    Tcl_HashEntry* entry = search<Keys>(table, key, hash);
    if (isNew == nullptr) {
        return entry;
    }
    *isNew = entry == nullptr;
    if (entry == nullptr) {
        entry = Keys::create(table, key);
        entry->tablePtr = table;
        entry->hash = reinterpret_cast<void*>(std::uintptr_t{hash});
        link<Keys>(table, entry);
        table->numEntries = host::narrow(table->numEntries + 1L, "Tcl_CreateHashEntry");
        if (table->numEntries >= table->rebuildSize) {
            grow<Keys>(table);
        }
    }
    return entry;
}

void destroy(const Tcl_HashTable* table, Tcl_HashEntry* entry) {
    if (hasCustomKeys(table) && table->typePtr->freeEntryProc != nullptr) {
        table->typePtr->freeEntryProc(entry);
    } else {
        host::release(entry);
    }
}

} // namespace

void Tcl_InitCustomHashTable(Tcl_HashTable* table, int keyType, const Tcl_HashKeyType* type) {
    *table = {};
    table->buckets = table->staticBuckets;
    table->numBuckets = TCL_SMALL_HASH_TABLE;
    table->rebuildSize = TCL_SMALL_HASH_TABLE * entriesPerBucket;
    table->downShift = 28;
    table->mask = TCL_SMALL_HASH_TABLE - 1;
    table->keyType = keyType;
    table->typePtr = type;
    withKeys(table, [table]<typename Keys>(Keys) {
        table->findProc = find<Keys>;
        table->createProc = findOrCreate<Keys>;
    });
}

void Tcl_InitHashTable(Tcl_HashTable* table, int keyType) {
    Tcl_InitCustomHashTable(table, keyType, nullptr);
}

void Tcl_InitObjHashTable(Tcl_HashTable* table) {
    Tcl_InitCustomHashTable(table, TCL_CUSTOM_PTR_KEYS, &keys::valueKeyType);
}

Tcl_HashEntry* Tcl_FindHashEntry(Tcl_HashTable* table, const void* key) {
    return table->findProc(table, static_cast<const char*>(key));
}

Tcl_HashEntry* Tcl_CreateHashEntry(Tcl_HashTable* table, const void* key, int* isNew) {
    return table->createProc(table, static_cast<const char*>(key), isNew);
}

void Tcl_DeleteHashEntry(Tcl_HashEntry* entry) {
    Tcl_HashTable* table = entry->tablePtr;
    if (channel_mirror::isMirror(table)) [[unlikely]] {
        channel_mirror::deleteOriginal(entry);
    }
    Tcl_HashEntry** place = withKeys(
        table, [&]<typename Keys>(Keys) { return &bucketFor<Keys>(table, hashOf(entry)); });
    for (; *place != entry; place = &(*place)->nextPtr) {
        if (*place == nullptr) {
            host::panic("Tcl_DeleteHashEntry: the entry is not in its table");
        }
    }
    *place = entry->nextPtr;
    --table->numEntries;
    destroy(table, entry);
}

void Tcl_DeleteHashTable(Tcl_HashTable* table) {
    drain(table, bucketsOf(table), [table](Tcl_HashEntry* entry) { destroy(table, entry); });
    table->buckets = table->staticBuckets;
    table->numBuckets = 0;
    table->findProc = [](Tcl_HashTable*, const char*) -> Tcl_HashEntry* {
        host::panic("called Tcl_FindHashEntry on a deleted table");
    };
    table->createProc = [](Tcl_HashTable*, const char*, int*) -> Tcl_HashEntry* {
        host::panic("called Tcl_CreateHashEntry on a deleted table");
    };
}

Tcl_HashEntry* Tcl_FirstHashEntry(Tcl_HashTable* table, Tcl_HashSearch* search) {
    if (channel_mirror::isMirror(table)) [[unlikely]] {
        channel_mirror::refresh(table);
    }
    *search = {table, 0, nullptr};
    return Tcl_NextHashEntry(search);
}

Tcl_HashEntry* Tcl_NextHashEntry(Tcl_HashSearch* search) {
    const Tcl_HashTable* table = search->tablePtr;
    Tcl_HashEntry* entry = search->nextEntryPtr;
    while (entry == nullptr && search->nextIndex < table->numBuckets) {
        entry = table->buckets[search->nextIndex++];
    }
    search->nextEntryPtr = entry != nullptr ? entry->nextPtr : nullptr;
    return entry;
}

char* Tcl_HashStats(Tcl_HashTable* table) {
    constexpr int longChain = 10;
    std::array<int, longChain + 1> chains{};
    double distance = 0;
    for (const Tcl_HashEntry* entry : bucketsOf(table)) {
        int length = 0;
        for (; entry != nullptr; entry = entry->nextPtr) {
            ++length;
        }
        if (length > 0) {
            distance += (length + 1.0) * (static_cast<double>(length) / table->numEntries) / 2;
        }
        ++chains[std::min(length, longChain)];
    }

    constexpr std::size_t size = 1024;
    auto* report = static_cast<char*>(host::allocate(size));
    int used = std::snprintf(report, size, "%d entries in table, %d buckets\n", table->numEntries,
                             table->numBuckets);
    for (int length = 0; length <= longChain; ++length) {
        used +=
            std::snprintf(report + used, size - used, "number of buckets with %d %sentries: %d\n",
                          length, length == longChain ? "or more " : "", chains[length]);
    }
    std::snprintf(report + used, size - used, "average search distance for entry: %.1f", distance);
    return report;
}

} // namespace tclshim::bridge
