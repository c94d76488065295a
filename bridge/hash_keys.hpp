// The kinds of key that a Tcl_HashTable can have. The hash functions are 8.6's, because they decide
// the order of a table's entries, and extensions show that order to their users.
//
// Each kind is a struct with the same four functions, which values/hash_tables.cpp calls: `hash`,
// `matches`, `create` (which allocates an entry) and `scatters`. The last says whether a hash is
// scrambled by a multiplication before it selects a bucket.
#pragma once

#include "host/host.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace tclshim::bridge::keys {

inline Tcl_HashEntry* newEntry(std::size_t keySize) {
    const std::size_t size =
        std::max(sizeof(Tcl_HashEntry), offsetof(Tcl_HashEntry, key) + keySize);
    auto* entry = static_cast<Tcl_HashEntry*>(tcl9::Tcl_Alloc(size));
    entry->clientData = nullptr;
    return entry;
}

inline char* inlineKeyOf(Tcl_HashEntry* entry) {
    return reinterpret_cast<char*>(entry) + offsetof(Tcl_HashEntry, key);
}

inline unsigned mix(unsigned hash, char byte) {
    return hash * 9 + static_cast<unsigned char>(byte);
}

/// TCL_ONE_WORD_KEYS.
struct Word {
    static bool scatters(const Tcl_HashTable*) { return true; }
    static unsigned hash(Tcl_HashTable*, const char* key) {
        return static_cast<unsigned>(reinterpret_cast<std::uintptr_t>(key));
    }
    static bool matches(Tcl_HashEntry* entry, const char* key) {
        return entry->key.oneWordValue == key;
    }
    static Tcl_HashEntry* create(Tcl_HashTable*, const char* key) {
        Tcl_HashEntry* entry = newEntry(sizeof key);
        entry->key.oneWordValue = const_cast<char*>(key);
        return entry;
    }
};

/// TCL_STRING_KEYS.
struct String {
    static bool scatters(const Tcl_HashTable*) { return false; }
    static unsigned hash(Tcl_HashTable*, const char* key) {
        unsigned hash = 0;
        for (; *key != '\0'; ++key) {
            hash = mix(hash, *key);
        }
        return hash;
    }
    static bool matches(Tcl_HashEntry* entry, const char* key) {
        return std::strcmp(inlineKeyOf(entry), key) == 0;
    }
    static Tcl_HashEntry* create(Tcl_HashTable*, const char* key) {
        const std::size_t size = std::strlen(key) + 1;
        Tcl_HashEntry* entry = newEntry(size);
        std::memcpy(inlineKeyOf(entry), key, size);
        return entry;
    }
};

/// Keys that are arrays of int. The table's keyType is the length of the array.
struct Array {
    static bool scatters(const Tcl_HashTable*) { return true; }
    static unsigned hash(Tcl_HashTable* table, const char* key) {
        const auto* words = reinterpret_cast<const unsigned*>(key);
        return std::accumulate(words, words + table->keyType, 0U);
    }
    static bool matches(Tcl_HashEntry* entry, const char* key) {
        return std::memcmp(inlineKeyOf(entry), key, entry->tablePtr->keyType * sizeof(int)) == 0;
    }
    static Tcl_HashEntry* create(Tcl_HashTable* table, const char* key) {
        const std::size_t size = table->keyType * sizeof(int);
        Tcl_HashEntry* entry = newEntry(size);
        std::memcpy(inlineKeyOf(entry), key, size);
        return entry;
    }
};

/// Keys that the table's Tcl_HashKeyType defines. Where that leaves a procedure null, the key is
/// treated as one word.
struct Custom {
    static bool scatters(const Tcl_HashTable* table) {
        return table->typePtr->hashKeyProc == nullptr ||
               (table->typePtr->flags & TCL_HASH_KEY_RANDOMIZE_HASH) != 0;
    }
    static unsigned hash(Tcl_HashTable* table, const char* key) {
        Tcl_HashKeyProc* procedure = table->typePtr->hashKeyProc;
        return procedure != nullptr ? procedure(table, const_cast<char*>(key))
                                    : Word::hash(table, key);
    }
    static bool matches(Tcl_HashEntry* entry, const char* key) {
        Tcl_CompareHashKeysProc* procedure = entry->tablePtr->typePtr->compareKeysProc;
        return procedure != nullptr ? procedure(const_cast<char*>(key), entry) != 0
                                    : Word::matches(entry, key);
    }
    static Tcl_HashEntry* create(Tcl_HashTable* table, const char* key) {
        Tcl_AllocHashEntryProc* procedure = table->typePtr->allocEntryProc;
        return procedure != nullptr ? procedure(table, const_cast<char*>(key))
                                    : Word::create(table, key);
    }
};

/// The keys of Tcl_InitObjHashTable: Tcl_Objs, compared by their string representations.
inline constexpr Tcl_HashKeyType valueKeyType{
    TCL_HASH_KEY_TYPE_VERSION,
    0,
    [](Tcl_HashTable*, void* key) {
        const std::string_view text = host::text(static_cast<Tcl_Obj*>(key));
        return std::accumulate(text.begin(), text.end(), 0U, mix);
    },
    [](void* key, Tcl_HashEntry* entry) -> int {
        return key == entry->key.objPtr ||
               host::text(static_cast<Tcl_Obj*>(key)) == host::text(entry->key.objPtr);
    },
    [](Tcl_HashTable* table, void* key) {
        host::retain(static_cast<Tcl_Obj*>(key));
        return Word::create(table, static_cast<char*>(key));
    },
    [](Tcl_HashEntry* entry) {
        host::discard(entry->key.objPtr);
        host::release(entry);
    }};

} // namespace tclshim::bridge::keys
