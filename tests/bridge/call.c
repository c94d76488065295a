/* Calls any slot from a script. The slot's prototype in the registry says what each word means:
 *
 *     Tcl_Interp*                  takes no word
 *     a number, or a handle        that number
 *     const char*                  text; or bytes, if it is unsigned
 *     char*                        a buffer that starts with that text, and is reported
 *     Tcl_Obj*                     an unshared copy, which is reported
 *     Tcl_DString*                 its contents, or "out" to leave it junk. It is reported
 *     Tcl_Channel                  its name
 *     an array                     a list
 *     a pointer to a result        "out". It is reported, as "unset" if it was not written
 *     ...                          text, until the words end
 *
 * Any pointer may be "NULL". The answer is a list: what the function returned, what is reported,
 * and, if the interpreter has a result, that and its error code. Memory that the function may write
 * lies between a canary and an unreadable page. */

#include "support.h"

#include <ffi.h>

#include <stdlib.h>

#include <sys/stat.h>

typedef struct {
    const char* table;
    int number;
    const char* name;
    const char* result;
    const char* parameters;
} Row;

#define QUOTE(word) #word
#define NAME_OF(table) QUOTE(table)

static const Row rows[] = {
#define TCLSHIM_SLOT(number, name, unit, on8, on9, result, parameters, ...)                        \
    {NAME_OF(TCLSHIM_TABLE), number, #name, #result, #parameters},
#include "abi/slots/rows.hpp"
};

typedef union {
    Tcl_WideInt integer;
    double real;
    void* pointer;
} Word;

enum { mostArguments = 12, longestType = 48, bufferSize = 256 };

typedef struct {
    char type[longestType];
    Word word;
    Guard output; /* Has no pages if the function is not to write. */
    Tcl_Obj* copy;
    void* array;
} Argument;

static int is(const char* type, const char* name) {
    return strcmp(type, name) == 0;
}

static int isIntSized(const char* type) {
    return is(type, "int") || is(type, "unsigned") || is(type, "Tcl_PathType");
}

/* Without making a string, which would change how Tcl treats the value. */
static int says(const Tcl_Obj* word, const char* text) {
    return word->bytes != NULL && is(word->bytes, text);
}

static ffi_type* ffiTypeOf(const char* type) {
    if (isIntSized(type)) {
        return &ffi_type_sint32;
    }
    return is(type, "double") ? &ffi_type_double : &ffi_type_pointer;
}

static void* makeOutput(Argument* argument, size_t size) {
    argument->output = guardPages(argument->type, size);
    return (void*)(argument->output.before + canarySize);
}

static void* makeStrings(Argument* argument, Tcl_Obj* list) {
    int count = 0;
    Tcl_Obj** elements = NULL;
    Tcl_ListObjGetElements(NULL, list, &count, &elements);
    const char** strings = argument->array = calloc(count + 1, sizeof *strings);
    for (int i = 0; i < count; ++i) {
        strings[i] = Tcl_GetString(elements[i]);
    }
    return (void*)strings;
}

static void* makeDString(Argument* argument, Tcl_Obj* word) {
    Tcl_DString* string = makeOutput(argument, sizeof *string);
    if (!says(word, "out")) {
        Tcl_DStringInit(string);
        Tcl_DStringAppend(string, Tcl_GetString(word), -1);
    }
    return string;
}

static void* pointerFor(Tcl_Interp* interp, Argument* argument, Tcl_Obj* word) {
    const char* type = argument->type;
    if (is(type, "Tcl_Obj*")) {
        Tcl_IncrRefCount(argument->copy = Tcl_DuplicateObj(word));
        return argument->copy;
    }
    if (is(type, "const char*") || is(type, "...")) {
        return Tcl_GetString(word);
    }
    if (is(type, "const unsigned char*")) {
        return Tcl_GetByteArrayFromObj(word, NULL);
    }
    if (is(type, "char*")) {
        return strncpy(makeOutput(argument, bufferSize), Tcl_GetString(word), bufferSize - 1);
    }
    if (is(type, "Tcl_DString*")) {
        return makeDString(argument, word);
    }
    if (is(type, "Tcl_Channel")) {
        return Tcl_GetChannel(interp, Tcl_GetString(word), NULL);
    }
    if (says(word, "out")) {
        const size_t size =
            strstr(type, "stat*") || strstr(type, "StatBuf*") ? sizeof(Tcl_StatBuf) : sizeof(Word);
        return makeOutput(argument, is(type, "int*") ? sizeof(int) : size);
    }
    if (is(type, "Tcl_Obj* const*")) {
        int count = 0;
        Tcl_Obj** elements = NULL;
        Tcl_ListObjGetElements(NULL, word, &count, &elements);
        return (void*)elements;
    }
    if (is(type, "const char* const*") || is(type, "const char**")) {
        return makeStrings(argument, word);
    }
    return (void*)wideOf(word);
}

static void takeWord(Tcl_Interp* interp, Argument* argument, Tcl_Obj* word) {
    if (is(argument->type, "double")) {
        Tcl_GetDoubleFromObj(NULL, word, &argument->word.real);
    } else if (!says(word, "NULL")) {
        argument->word.pointer = pointerFor(interp, argument, word);
    }
}

static Tcl_Obj* describe(Tcl_Interp* interp, const char* type, Word word) {
    if (isIntSized(type)) {
        return Tcl_NewIntObj((int)word.integer);
    }
    if (is(type, "double")) {
        return Tcl_NewDoubleObj(word.real);
    }
    if (word.pointer == NULL && (strchr(type, '*') != NULL || is(type, "Tcl_Channel"))) {
        return Tcl_NewStringObj("NULL", -1);
    }
    if (is(type, "Tcl_Obj*")) {
        return word.pointer;
    }
    if (is(type, "const char*") || is(type, "char*")) {
        return Tcl_NewStringObj(word.pointer, -1);
    }
    if (is(type, "Tcl_Channel")) {
        Tcl_RegisterChannel(interp, word.pointer);
        return Tcl_NewStringObj(Tcl_GetChannelName(word.pointer), -1);
    }
    return Tcl_NewWideIntObj(word.integer);
}

/* What the function wrote. An array is as long as the last number that it wrote. */
static Tcl_Obj* describeOutput(Tcl_Interp* interp, const Argument* argument, int* count) {
    if (is(argument->type, "char*")) {
        return Tcl_NewStringObj(argument->word.pointer, -1);
    }
    char type[longestType] = "";
    memcpy(type, argument->type, strlen(argument->type) - 1);
    Word word = {0};
    const size_t size = isIntSized(type) ? sizeof(int) : sizeof word;
    memcpy(&word, argument->word.pointer, size);
    if (memcmp(&word, argument->output.before, size) == 0) {
        return Tcl_NewStringObj("unset", -1);
    }
    if (is(type, "Tcl_DString")) {
        Tcl_DString* string = argument->word.pointer;
        Tcl_Obj* text = Tcl_NewStringObj(string->string, string->length);
        Tcl_DStringFree(string);
        return text;
    }
    if (is(type, "Tcl_Obj**") || is(type, "const char**")) {
        type[strlen(type) - 1] = '\0';
        Tcl_Obj* list = Tcl_NewObj();
        for (int i = 0; i < *count; ++i) {
            Tcl_ListObjAppendElement(NULL, list, describe(interp, type, ((Word*)word.pointer)[i]));
        }
        return list;
    }
    *count = isIntSized(type) ? (int)word.integer : *count;
    return describe(interp, type, word);
}

static void reportArguments(Tcl_Interp* interp, Tcl_Obj* answer, Argument* arguments, int count) {
    int lastNumber = 0;
    for (Argument* argument = arguments; argument < arguments + count; ++argument) {
        if (argument->copy != NULL) {
            Tcl_ListObjAppendElement(NULL, answer, argument->copy);
            Tcl_DecrRefCount(argument->copy);
        } else if (argument->output.pages != NULL) {
            Tcl_ListObjAppendElement(NULL, answer, describeOutput(interp, argument, &lastNumber));
            checkGuard(&argument->output);
        }
        free(argument->array);
    }
}

static void reportResult(Tcl_Interp* interp, Tcl_Obj* answer) {
    if (interp == NULL || *Tcl_GetStringResult(interp) == '\0') {
        return;
    }
    Tcl_Obj* options = Tcl_GetReturnOptions(interp, TCL_ERROR);
    Tcl_Obj* key = Tcl_NewStringObj("-errorcode", -1);
    Tcl_Obj* code = NULL;
    Tcl_DictObjGet(NULL, options, key, &code);
    Tcl_ListObjAppendElement(NULL, answer, Tcl_GetObjResult(interp));
    Tcl_ListObjAppendElement(NULL, answer, code);
    Tcl_DecrRefCount(key);
    Tcl_DecrRefCount(options);
    Tcl_ResetResult(interp);
}

typedef struct {
    int magic;
    const void* const* hooks;
    void (*slots[])(void);
} Table;

static const Table* tableNamed(const void* public, const char* name) {
    const Table* table = public;
    return is(name, "core") ? table : table->hooks[is(name, "internal") ? 1 : 2];
}

static const Row* rowNamed(const char* name) {
    const Row* row = rows;
    while (!is(row->name, name)) {
        if (++row == rows + COUNT(rows)) {
            Tcl_Panic("the registry has no %s", name);
        }
    }
    return row;
}

/* Gives how many arguments there are. `fixed` does not count those of a "...". */
static int takeWords(Tcl_Interp* interp, Tcl_Interp* target, const Row* row, Tcl_Obj* const* words,
                     Tcl_Obj* const* end, Argument* arguments, int* fixed) {
    int count = 0;
    for (const char* next = row->parameters; strcspn(++next, ")") > 0; *fixed = count) {
        Argument* argument = &arguments[count++];
        next += *next == ' ';
        const size_t length = strcspn(next, ",)");
        memcpy(argument->type, next, length);
        next += length;
        if (is(argument->type, "Tcl_Interp*")) {
            argument->word.pointer = target;
        } else if (is(argument->type, "...")) {
            for (; words < end; ++words, arguments[count++] = (Argument){.type = "..."}) {
                takeWord(interp, &arguments[count - 1], *words);
            }
            break;
        } else if (words < end) {
            takeWord(interp, argument, *words++);
        } else {
            Tcl_Panic("too few words for %s%s", row->name, row->parameters);
        }
    }
    if (words < end) {
        Tcl_Panic("too many words for %s%s", row->name, row->parameters);
    }
    return count;
}

static int callSlot(Tcl_Interp* interp, Tcl_Interp* target, int objc, Tcl_Obj* const objv[]) {
    const Row* row = rowNamed(Tcl_GetString(objv[0]));
    Argument arguments[mostArguments] = {0};
    int fixed = 0;
    const int count = takeWords(interp, target, row, objv + 1, objv + objc, arguments, &fixed);

    ffi_type* types[mostArguments];
    void* values[mostArguments];
    for (int i = 0; i < count; ++i) {
        types[i] = ffiTypeOf(arguments[i].type);
        values[i] = &arguments[i].word;
    }
    ffi_cif prototype;
    ffi_prep_cif_var(&prototype, FFI_DEFAULT_ABI, fixed, count, ffiTypeOf(row->result), types);
    Word result = {0};
    ffi_call(&prototype, tableNamed(tclStubsPtr, row->table)->slots[row->number], &result, values);

    Tcl_Obj* answer = Tcl_NewObj();
    if (!is(row->result, "void")) {
        Tcl_ListObjAppendElement(NULL, answer, describe(interp, row->result, result));
    }
    reportArguments(interp, answer, arguments, count);
    reportResult(target, answer);
    Tcl_SetObjResult(interp, answer);
    return TCL_OK;
}

/* call function ?word ...? */
COMMAND(call) {
    return callSlot(interp, interp, objc - 1, objv + 1);
}

/* callIn child function ?word ...?
 * The child may be "NULL". */
COMMAND(callIn) {
    Tcl_Interp* child = says(objv[1], "NULL") ? NULL : Tcl_GetSlave(interp, Tcl_GetString(objv[1]));
    return callSlot(interp, child, objc - 2, objv + 2);
}

/* bytesAt address count */
COMMAND(bytesAt) {
    addHex(interp, (const void*)wideOf(objv[1]), intOf(objv[2]));
    return TCL_OK;
}

EXTENSION({"call", call}, {"callIn", callIn}, {"bytesAt", bytesAt})
