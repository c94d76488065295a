/* What the test extensions share. Each extension is built against Tcl 8.6 alone. It has commands
 * that call the functions of one subject, such as hash tables, and return everything that those
 * functions did. A comment before a command starts with its usage, as in Tcl's manual. */
#ifndef TCLSHIM_TESTS_SUPPORT_H
#define TCLSHIM_TESTS_SUPPORT_H

#include <tcl.h>

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <sys/mman.h>
#include <unistd.h>

#define UNUSED __attribute__((unused))
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Defining commands. A command does not check how many arguments the test's script gave it. */

#define COMMAND(name)                                                                              \
    static int name(ClientData data UNUSED, Tcl_Interp* interp UNUSED, int objc UNUSED,            \
                    Tcl_Obj* const objv[] UNUSED)

typedef struct {
    const char* name;
    Tcl_ObjCmdProc* proc;
} TestCommand;

/* Defines Subject_Init, which creates the commands that follow as {"name", function} pairs. */
#define EXTENSION(...)                                                                             \
    DLLEXPORT int Subject_Init(Tcl_Interp* interp) {                                               \
        static const TestCommand commands[] = {__VA_ARGS__};                                       \
        if (Tcl_InitStubs(interp, "8.6", 0) == NULL) {                                             \
            return TCL_ERROR;                                                                      \
        }                                                                                          \
        for (size_t i = 0; i < COUNT(commands); ++i) {                                             \
            Tcl_CreateObjCommand(interp, commands[i].name, commands[i].proc, NULL, NULL);          \
        }                                                                                          \
        return TCL_OK;                                                                             \
    }

/* The function in a slot of the public table, by number, for slots that 8.6's header lacks. */
#define SLOT(number, result, parameters)                                                           \
    (((result(*const*) parameters)(const void*)&tclStubsPtr->tcl_PkgProvideEx)[number])

static inline int isWord(Tcl_Obj* value, const char* word) {
    return strcmp(Tcl_GetString(value), word) == 0;
}

static inline Tcl_WideInt wideOf(Tcl_Obj* value) {
    Tcl_WideInt number = 0;
    if (Tcl_GetWideIntFromObj(NULL, value, &number) != TCL_OK) {
        Tcl_Panic("the test gave \"%s\" for an integer", Tcl_GetString(value));
    }
    return number;
}

static inline int intOf(Tcl_Obj* value) {
    return (int)wideOf(value);
}

/* Results: each of these adds one element to the list in the interpreter's result. */

static inline void addValue(Tcl_Interp* interp, Tcl_Obj* value) {
    Tcl_Obj* list = Tcl_GetObjResult(interp);
    if (Tcl_IsShared(list)) {
        list = Tcl_DuplicateObj(list);
        Tcl_SetObjResult(interp, list);
    }
    Tcl_ListObjAppendElement(NULL, list, value);
}

static inline void addInt(Tcl_Interp* interp, Tcl_WideInt number) {
    addValue(interp, Tcl_NewWideIntObj(number));
}

static inline void addText(Tcl_Interp* interp, const char* text) {
    addValue(interp, Tcl_NewStringObj(text != NULL ? text : "NULL", -1));
}

static inline void addHex(Tcl_Interp* interp, const void* bytes, int count) {
    Tcl_Obj* hex = Tcl_NewObj();
    for (int i = 0; i < count; ++i) {
        const unsigned byte = ((const unsigned char*)bytes)[i];
        const char digits[] = {"0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
        Tcl_AppendToObj(hex, digits, 2);
    }
    addValue(interp, hex);
}

/* Guards, which catch a write outside a variable. A guarded variable starts as junk, as it would on
 * the stack, and has "canary" bytes beside it. A changed canary is a panic at the end of the
 * scope. */

enum { canary = 0xA5, canarySize = 64 };

typedef struct {
    const char* name;
    const unsigned char* before;
    const unsigned char* after; /* Null where an unreadable page follows. */
    void* pages;
    size_t pagesSize;
} Guard;

static inline void checkGuard(const Guard* guard) {
    for (int i = 0; i < canarySize; ++i) {
        if (guard->before[i] != canary || (guard->after != NULL && guard->after[i] != canary)) {
            Tcl_Panic("something wrote outside \"%s\"", guard->name);
        }
    }
    if (guard->pages != NULL) {
        munmap(guard->pages, guard->pagesSize);
    }
}

static inline Guard guardBlock(const char* name, void* block, size_t size) {
    memset(block, canary, size);
    const unsigned char* bytes = block;
    return (Guard){name, bytes, bytes + size - canarySize, NULL, 0};
}

static inline Guard guardPages(const char* name, size_t size) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t usable = (size + canarySize + page - 1) / page * page;
    unsigned char* pages =
        mmap(NULL, usable + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || mprotect(pages + usable, page, PROT_NONE) != 0) {
        Tcl_Panic("no pages for \"%s\"", name);
    }
    unsigned char* before = pages + usable - size - canarySize;
    memset(before, canary, canarySize + size);
    return (Guard){name, before, NULL, pages, usable + page};
}

/* Declares `type* name`, between two canaries. */
#define GUARDED(type, name)                                                                        \
    struct {                                                                                       \
        unsigned char before[canarySize];                                                          \
        type value;                                                                                \
        unsigned char after[canarySize];                                                           \
    } name##Block;                                                                                 \
    __attribute__((cleanup(checkGuard), unused)) const Guard name##Guard =                         \
        guardBlock(#name, &name##Block, sizeof name##Block);                                       \
    type* const name = &name##Block.value

/* Declares `char* name`: `size` bytes, after a canary and right before an unreadable page. */
#define FENCED(name, size)                                                                         \
    __attribute__((cleanup(checkGuard))) const Guard name##Guard = guardPages(#name, size);        \
    char* const name = (char*)name##Guard.before + canarySize

#endif
