// The associated data of interpreters.

#include "bridge/interps/assoc_data.hpp"

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/hash_keys.hpp"
#include "bridge/patch_level.hpp"

namespace tclshim::bridge {
namespace channel_mirror {
namespace {

constexpr const char* channelsKey = "tclIO";
constexpr const char* mirrorKey = "tclshim channels";

struct Mirror {
    Tcl_HashTable table;
    Tcl_Interp* interp;
    /// The procedure that `create` has replaced.
    decltype(Tcl_HashTable::createProc) plainCreate;
};

Mirror& mirrorAround(Tcl_HashTable* table) {
    return *reinterpret_cast<Mirror*>(table);
}

/// The entries of Tcl's own table. Its entries and searches have the layout of 8.6's.
Vector<Tcl_HashEntry*> originalsOf(const Mirror& mirror) {
    Vector<Tcl_HashEntry*> entries;
    if (void* table = tcl9::Tcl_GetAssocData(mirror.interp, channelsKey, nullptr)) {
        Tcl_HashSearch storage;
        auto* search = reinterpret_cast<tcl9::Tcl_HashSearch*>(&storage);
        for (auto* entry =
                 tcl9::Tcl_FirstHashEntry(static_cast<tcl9::Tcl_HashTable*>(table), search);
             entry != nullptr; entry = tcl9::Tcl_NextHashEntry(search)) {
            entries.push_back(reinterpret_cast<Tcl_HashEntry*>(entry));
        }
    }
    return entries;
}

Tcl_HashEntry* findInMirror(Tcl_HashTable* table, const char* key) {
    refresh(table);
    return mirrorAround(table).plainCreate(table, key, nullptr);
}

void deleteMirror(void* mirror, Tcl_Interp*) {
    Tcl_DeleteHashTable(static_cast<Tcl_HashTable*>(mirror));
    host::release(mirror);
}

[[gnu::noinline]] Tcl_HashTable* mirrorIn(Tcl_Interp* interp) {
    auto* mirror = static_cast<Mirror*>(tcl9::Tcl_GetAssocData(interp, mirrorKey, nullptr));
    if (mirror == nullptr) {
        mirror = new (host::allocate(sizeof(Mirror))) Mirror{{}, interp, nullptr};
        Tcl_InitHashTable(&mirror->table, TCL_STRING_KEYS);
        mirror->plainCreate = std::exchange(mirror->table.createProc, create);
        mirror->table.findProc = findInMirror;
        host::Tcl_SetAssocData(interp, mirrorKey, deleteMirror, mirror);
    }
    refresh(&mirror->table);
    return &mirror->table;
}

} // namespace

Tcl_HashEntry* create(Tcl_HashTable* mirror, const char* key, int* isNew) {
    Tcl_HashEntry* entry = findInMirror(mirror, key);
    if (isNew != nullptr && entry == nullptr) {
        host::panic(
            "an extension has added \"%s\" to Tcl's table of channels by hand. It must call "
            "Tcl_RegisterChannel",
            key);
    }
    if (isNew != nullptr) {
        *isNew = 0;
    }
    return entry;
}

void refresh(Tcl_HashTable* table) {
    const Mirror& mirror = mirrorAround(table);
    table->createProc = mirror.plainCreate; // It is a plain table while it is changed.
    Tcl_HashSearch search;
    for (auto* entry = Tcl_FirstHashEntry(table, &search); entry != nullptr;
         entry = Tcl_NextHashEntry(&search)) {
        entry->clientData = nullptr;
    }
    // A new entry goes to the front of its bucket, so adding them backwards keeps their order.
    for (Vector<Tcl_HashEntry*> originals = originalsOf(mirror); !originals.empty();
         originals.pop_back()) {
        int isNew = 0;
        mirror.plainCreate(table, keys::inlineKeyOf(originals.back()), &isNew)->clientData =
            originals.back()->clientData;
    }
    for (auto* entry = Tcl_FirstHashEntry(table, &search); entry != nullptr;
         entry = Tcl_NextHashEntry(&search)) {
        if (entry->clientData == nullptr) {
            Tcl_DeleteHashEntry(entry);
        }
    }
    table->createProc = create;
}

void deleteOriginal(Tcl_HashEntry* entry) {
    for (Tcl_HashEntry* original : originalsOf(mirrorAround(entry->tablePtr))) {
        if (keys::String::matches(original, keys::inlineKeyOf(entry))) {
            tcl9::Tcl_DeleteHashEntry(reinterpret_cast<tcl9::Tcl_HashEntry*>(original));
        }
    }
}

} // namespace channel_mirror

void* Tcl_GetAssocData(Tcl_Interp* interp, const char* key, Tcl_InterpDeleteProc** deleteProc) {
    if (key[0] != 't' || std::strcmp(key, channel_mirror::channelsKey) != 0) [[likely]] {
        return tcl9::Tcl_GetAssocData(interp, key, deleteProc);
    }
    return tcl9::Tcl_GetAssocData(interp, key, deleteProc) != nullptr
               ? channel_mirror::mirrorIn(interp)
               : nullptr;
}

void Tcl_DeleteAssocData(Tcl_Interp* interp, const char* key) {
    // Where the entry is removed last, the delete procedure can still fetch its data.
    Tcl_InterpDeleteProc* deleteProc = nullptr;
    void* data = tcl9::Tcl_GetAssocData(interp, key, &deleteProc);
    const String name(key); // The data may own the key.
    if (deleteProc != nullptr && !removesAssocDataFirst) {
        host::Tcl_SetAssocData(interp, key, nullptr, data);
        deleteProc(data, interp);
    }
    tcl9::Tcl_DeleteAssocData(interp, name.c_str());
}

} // namespace tclshim::bridge
