/* An extension whose Tcl_ObjType is on the heap, with junk after it, and which reaches typePtr in
 * ways that are hard to guard. `awkward WAY` gives a new Tcl_Obj the type in that way, and then
 * returns whether it finds the type there, and the Tcl_Obj. */

#include <tcl.h>

#include <stdlib.h>
#include <string.h>

#define HIDDEN __attribute__((visibility("hidden")))
#define APART __attribute__((noinline))

typedef const Tcl_ObjType Type;

HIDDEN void setCramped(Tcl_Obj* value, Type* type);
HIDDEN Type* getCramped(Tcl_Obj* value);
HIDDEN Type* getPushed(Tcl_Obj* value);
HIDDEN Type* getInPair(Tcl_Obj* value);
HIDDEN int setKeepingState(Tcl_Obj* value, Type* type);
HIDDEN void copyWithRepeat(Tcl_Obj* to, const Tcl_Obj* from);

#define FUNCTION(name, body) #name ": .cfi_startproc\n" body "\n.cfi_endproc\n"

/* clang-format off */
__asm__(".pushsection .text\n"
    /* The access has 4 bytes, with a jump's target on each side. */
    FUNCTION(setCramped, "mov $1, %eax; mov $2, %ecx; test %rdi, %rdi; jz 2f; jmp 1f\n"
                         "1: mov %rsi, 24(%rdi)\n 2: ret")
    FUNCTION(getCramped, "mov $0, %eax; mov $2, %ecx; test %rdi, %rdi; jz 2f; jmp 1f\n"
                         "1: mov 24(%rdi), %rax\n 2: ret")
    FUNCTION(getPushed, "pushq 24(%rdi); pop %rax; ret")
    FUNCTION(getInPair, "movups 24(%rdi), %xmm0; movq %xmm0, %rax; movhlps %xmm0, %xmm1; ret")
    /* Returns 1 if the flags, the red zone and some registers are the same after the store. */
    FUNCTION(setKeepingState,
             "movq $11, -128(%rsp); mov $12, %ecx; mov $13, %r11d; movq %r11, %xmm0; movq %rcx, %xmm15\n"
             "mov $0x7FFFFFFF, %eax; add $1, %eax; mov %rsi, 24(%rdi); jno 1f; jns 1f; jc 1f\n"
             "cmp $0x80000000, %eax; jne 1f; cmpq $11, -128(%rsp); jne 1f; cmp $12, %rcx; jne 1f\n"
             "movq %xmm0, %rax; cmp %r11, %rax; jne 1f; movq %xmm15, %rax; cmp $12, %rax; jne 1f\n"
             "mov $1, %eax; ret\n 1: xor %eax, %eax; ret")
    FUNCTION(copyWithRepeat, "mov $6, %ecx; rep movsq; ret")
    ".popsection");
/* clang-format on */

/* It is no Tcl_Obj, though nothing in the code or in its contents shows that. */
typedef struct {
    int count;
    char* text;
    int length;
    Type* type;
    long more[2];
} Lookalike;

static Type* volatile heapType;
static Tcl_Obj* volatile* kept;

static void updateString(Tcl_Obj* value) {
    value->bytes = strcpy(ckalloc(4), "a b");
    value->length = 3;
}

static void setByCallback(Tcl_Obj* value, Type* type) {
    value->typePtr = type;
}

static void setInLookalike(Lookalike* record, Type* type) {
    record->type = type;
}

static void (*volatile callback)(Tcl_Obj*, Type*) = setByCallback;
static void (*volatile lookalikeCallback)(Lookalike*, Type*) = setInLookalike;
static size_t volatile fieldOffset = 24;

APART static void setField(Type** field) {
    *field = heapType;
}

APART static int setAndTestKept(void) {
    (*kept)->typePtr = heapType;
    return (*kept)->typePtr == heapType;
}

static int leavesLookalike(void) {
    Lookalike* record = calloc(1, sizeof *record);
    lookalikeCallback(record, heapType);
    const int isUntouched = *(Type**)((char*)record + fieldOffset) == heapType;
    free(record);
    return isUntouched;
}

static int setAndTest(const char* way, Tcl_Obj* value) {
    if (strcmp(way, "cramped") == 0) {
        setCramped(value, heapType);
        return getCramped(value) == heapType;
    }
    if (strcmp(way, "state") == 0) {
        return setKeepingState(value, heapType);
    }
    if (strcmp(way, "kept") == 0) {
        *kept = value;
        return setAndTestKept();
    }
    if (strcmp(way, "copied") == 0) {
        Tcl_Obj whole = {0};
        whole.typePtr = heapType;
        copyWithRepeat(value, &whole);
    } else if (strcmp(way, "field") == 0) {
        setField(&value->typePtr);
    } else {
        callback(value, heapType);
    }
    if (strcmp(way, "lookalike") == 0) {
        return leavesLookalike();
    }
    return getPushed(value) == heapType && getInPair(value) == heapType &&
           value->typePtr->updateStringProc == updateString;
}

static int command(void* data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    Tcl_Obj* results[] = {NULL, Tcl_NewObj()};
    (void)data;
    Tcl_InvalidateStringRep(results[1]);
    results[0] = Tcl_NewIntObj(setAndTest(Tcl_GetString(objv[objc - 1]), results[1]));
    Tcl_SetObjResult(interp, Tcl_NewListObj(2, results));
    return TCL_OK;
}

int Awkward_Init(Tcl_Interp* interp) {
    enum { size = 128 };
    if (Tcl_InitStubs(interp, "8.5", 0) == NULL) {
        return TCL_ERROR;
    }
    Tcl_ObjType* type = memset(malloc(size), 0xFF, size);
    *type = (Tcl_ObjType){"awkward", NULL, NULL, updateString, NULL};
    heapType = type;
    kept = malloc(sizeof *kept);
    Tcl_CreateObjCommand(interp, "awkward", command, NULL, NULL);
    return TCL_OK;
}
