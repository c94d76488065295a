/* Calls that must refuse a length, or run out of memory. Each runs in a child process, which shares
 * the huge value that it is given, and may panic. */

#include "../bridge/support.h"

#include <errno.h>
#include <stddef.h>

#include <sys/resource.h>
#include <sys/wait.h>

enum { huge = 1000000000 };

static Tcl_Channel channelNamed(Tcl_Interp* interp, const char* variable) {
    return Tcl_GetChannel(interp, Tcl_GetVar(interp, variable, TCL_GLOBAL_ONLY), NULL);
}

static void reportCount(int count) {
    printf("%d%s", count, count < 0 && Tcl_GetErrno() == EOVERFLOW ? " EOVERFLOW" : "");
}

static void tryList(Tcl_Interp* interp, Tcl_Obj* how, Tcl_Obj* list) {
    int count = 7;
    Tcl_Obj* element = NULL;
    Tcl_Obj** elements = NULL;
    const int code = isWord(how, "length") ? Tcl_ListObjLength(interp, list, &count)
                     : isWord(how, "index")
                         ? Tcl_ListObjIndex(interp, list, 0, &element)
                         : Tcl_ListObjGetElements(interp, list, &count, &elements);
    printf("%d %d %s", code, count, Tcl_GetStringResult(interp));
}

static void tryValue(Tcl_Interp* interp, Tcl_Obj* how, Tcl_Obj* value) {
    int length = 0;
    Tcl_DString string;
    Tcl_DStringInit(&string);
    Tcl_Parse parse;
    if (isWord(how, "string")) {
        Tcl_GetStringFromObj(value, &length);
    } else if (isWord(how, "bytes")) {
        Tcl_GetByteArrayFromObj(value, &length);
    } else if (isWord(how, "append")) {
        Tcl_DStringAppend(&string, Tcl_GetString(value), -1);
    } else if (isWord(how, "result")) {
        Tcl_SetObjResult(interp, value);
        Tcl_DStringGetResult(interp, &string);
    } else if (isWord(how, "resize")) {
        Tcl_DStringSetLength(&string, intOf(value));
    } else if (isWord(how, "scan")) {
        Tcl_ScanElement(Tcl_GetString(value), &length);
    } else if (isWord(how, "parse")) {
        Tcl_ParseCommand(interp, Tcl_GetString(value), -1, 0, &parse);
    } else if (isWord(how, "tell")) {
        reportCount(tclStubsPtr->tcl_TellOld(channelNamed(interp, "channel")));
    } else {
        tryList(interp, how, value);
    }
}

static void tryAllocation(Tcl_Interp* interp, Tcl_Obj* how) {
    Tcl_DString string;
    Tcl_DStringInit(&string);
    Tcl_HashTable table;
    Tcl_InitHashTable(&table, TCL_ONE_WORD_KEYS);
    Tcl_ValueType type = TCL_INT;
    if (isWord(how, "attempt")) {
        printf("%d", attemptckalloc(huge) != NULL);
    } else if (isWord(how, "block")) {
        ckfree(ckalloc(huge));
    } else if (isWord(how, "dstring")) {
        Tcl_DStringSetLength(&string, huge);
    } else if (isWord(how, "format")) {
        Tcl_ObjPrintf("%#*x", huge, 1);
    } else if (isWord(how, "function")) {
        Tcl_CreateMathFunc(interp, "wide", huge, &type, NULL, NULL);
    } else {
        for (int key = 0, isNew = 0; key < huge; ++key) {
            Tcl_CreateHashEntry(&table, (char*)&table + key, &isNew);
        }
    }
}

static void capMemory(void) {
    unsigned long pages = 0;
    FILE* sizes = fopen("/proc/self/statm", "r");
    if (sizes == NULL || fscanf(sizes, "%lu", &pages) != 1) {
        Tcl_Panic("cannot read the size of the process");
    }
    fclose(sizes);
    const rlim_t cap = pages * sysconf(_SC_PAGESIZE) + (32 << 20);
    setrlimit(RLIMIT_AS, &(struct rlimit){cap, cap});
}

/* inChild how ?value?
 * With no value, memory is capped. Gives "returns" or "panics", and what was printed. */
COMMAND(inChild) {
    int ends[2];
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        dup2(ends[1], STDERR_FILENO);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        if (objc > 2) {
            tryValue(interp, objv[1], objv[2]);
        } else {
            capMemory();
            tryAllocation(interp, objv[1]);
        }
        _exit(fflush(stdout));
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child) {
        Tcl_Panic("cannot run a child process");
    }
    close(ends[1]);
    char printed[512] = "";
    const ssize_t length = read(ends[0], printed, sizeof printed);
    close(ends[0]);
    const int panics = WIFSIGNALED(status) && WTERMSIG(status) != SIGSEGV;
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("%s: %.*s",
                                           panics   ? "panics"
                                           : status ? "fails"
                                                    : "returns",
                                           (int)length, printed));
    return TCL_OK;
}

/* readAll variable
 * Gives the count, and leaves what was read from $channel in the variable. */
COMMAND(readAll) {
    Tcl_Obj* value = Tcl_ObjSetVar2(interp, objv[1], NULL, Tcl_NewObj(), 0);
    addInt(interp, Tcl_ReadChars(channelNamed(interp, "channel"), value, -1, 0));
    addText(interp, Tcl_ErrnoId());
    return TCL_OK;
}

/* Over 2 GiB of one letter, which take no memory: they are one mebibyte, mapped again and again. */
COMMAND(hugeText) {
    const size_t piece = 1 << 20;
    const size_t length = 2049 * piece;
    const int file = memfd_create("letters", 0);
    char* bytes = mmap(NULL, length + 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    int isMapped = bytes != MAP_FAILED && ftruncate(file, (off_t)piece) == 0;
    for (size_t offset = 0; isMapped && offset < length; offset += piece) {
        isMapped = mmap(bytes + offset, piece, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, file,
                        0) != MAP_FAILED;
    }
    if (!isMapped) {
        Tcl_Panic("cannot map the text");
    }
    Tcl_Obj* value = Tcl_NewObj();
    Tcl_IncrRefCount(value); /* Tcl must never free these bytes. */
    value->bytes = memset(bytes, 'x', piece);
    memcpy((char*)value + offsetof(Tcl_Obj, length), &length, sizeof length); /* Tcl 9's width. */
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

EXTENSION({"hugeText", hugeText}, {"inChild", inChild}, {"readAll", readAll})
