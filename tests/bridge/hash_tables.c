/* Commands that test hash tables with each kind of key. */

#include "support.h"

#include <stdlib.h>

static int freedEntries;

static unsigned hashText(Tcl_HashTable* table UNUSED, void* key) {
    return (unsigned)strlen(key) * 0x01000193U + *(unsigned char*)key;
}

static int sameText(void* key, Tcl_HashEntry* entry) {
    return strcmp(key, entry->key.oneWordValue) == 0;
}

static Tcl_HashEntry* newEntry(Tcl_HashTable* table UNUSED, void* key) {
    Tcl_HashEntry* entry = calloc(1, sizeof *entry);
    entry->key.oneWordValue = strdup(key);
    return entry;
}

static void freeEntry(Tcl_HashEntry* entry) {
    ++freedEntries;
    free(entry->key.oneWordValue);
    free(entry);
}

static const Tcl_HashKeyType customTypes[] = {
    {TCL_HASH_KEY_TYPE_VERSION, 0, hashText, sameText, newEntry, freeEntry},
    {TCL_HASH_KEY_TYPE_VERSION, TCL_HASH_KEY_RANDOMIZE_HASH | TCL_HASH_KEY_SYSTEM_HASH, hashText,
     sameText, newEntry, freeEntry},
    {TCL_HASH_KEY_TYPE_VERSION, 0, NULL, NULL, NULL, NULL}};

enum Kind { custom, scattered, bare, string, word, array, value };
static const char* const kinds[] = {"custom", "scattered", "bare",  "string",
                                    "word",   "array",     "value", NULL};

static void initialise(Tcl_HashTable* table, enum Kind kind) {
    if (kind <= bare) {
        Tcl_InitCustomHashTable(table, TCL_CUSTOM_PTR_KEYS, &customTypes[kind]);
    } else if (kind == value) {
        Tcl_InitObjHashTable(table);
    } else {
        const int keyTypes[] = {TCL_STRING_KEYS, TCL_ONE_WORD_KEYS, 3};
        Tcl_InitHashTable(table, keyTypes[kind - string]);
    }
}

static const void* keyFor(enum Kind kind, Tcl_Obj* key) {
    static int words[3];
    switch (kind) {
    case array:
        words[0] = intOf(key);
        words[1] = (int)(wideOf(key) >> 32);
        words[2] = -7;
        return words;
    case bare:
    case word:
        return (const void*)wideOf(key);
    case value:
        return key;
    default:
        return Tcl_GetString(key);
    }
}

static void addKey(Tcl_Interp* interp, enum Kind kind, void* key) {
    if (kind == value) {
        addValue(interp, key);
    } else if (kind == array) {
        addHex(interp, key, 3 * sizeof(int));
    } else if (kind == word || kind == bare) {
        addInt(interp, (Tcl_WideInt)key);
    } else {
        addText(interp, key);
    }
}

/* exercise kind ?key ...?
 * Adds each key to a table, or deletes it if it is already there. Returns the table's statistics
 * and its entries in order. Every other entry is deleted during that walk. */
COMMAND(exercise) {
    GUARDED(Tcl_HashTable, table);
    GUARDED(Tcl_HashSearch, search);
    int kind = 0;
    Tcl_GetIndexFromObj(NULL, objv[1], kinds, "kind", 0, &kind);
    initialise(table, kind);
    freedEntries = 0;
    for (int i = 2; i < objc; ++i) {
        const void* key = keyFor(kind, objv[i]);
        int isNew = 0;
        /* Alternate between the macros, which call through the table's fields, and the slots. */
        Tcl_HashEntry* found =
            i % 2 ? Tcl_FindHashEntry(table, key) : tclStubsPtr->tcl_FindHashEntry(table, key);
        Tcl_HashEntry* entry = i % 2 ? Tcl_CreateHashEntry(table, key, &isNew)
                                     : tclStubsPtr->tcl_CreateHashEntry(table, key, &isNew);
        if (found != (isNew ? NULL : entry) || (isNew && kind != bare && entry->clientData)) {
            Tcl_Panic("finding and creating disagree");
        }
        Tcl_SetHashValue(entry, objv[i]);
        if (!isNew) {
            Tcl_DeleteHashEntry(entry);
        }
    }
    char* statistics = Tcl_HashStats(table);
    addText(interp, statistics);
    ckfree(statistics);

    int visited = 0;
    for (Tcl_HashEntry* entry = Tcl_FirstHashEntry(table, search); entry != NULL;
         entry = Tcl_NextHashEntry(search)) {
        addKey(interp, kind, Tcl_GetHashKey(table, entry));
        addValue(interp, Tcl_GetHashValue(entry));
        if (++visited % 2 == 0) {
            Tcl_DeleteHashEntry(entry);
        }
    }
    addInt(interp, table->numEntries);
    Tcl_DeleteHashTable(table);
    addInt(interp, freedEntries);
    return TCL_OK;
}

COMMAND(useDeleted) {
    Tcl_HashTable table;
    Tcl_InitHashTable(&table, TCL_STRING_KEYS);
    Tcl_DeleteHashTable(&table);
    addInt(interp, Tcl_FindHashEntry(&table, "key") != NULL);
    return TCL_OK;
}

EXTENSION({"exercise", exercise}, {"useDeleted", useDeleted})
