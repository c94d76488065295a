/* Static Tcl_ObjTypes of every kind, among structs that only look like them. The name of
 * each type's variable ends in "Type". `types N` makes a value of type N, and `types N VALUE` tells
 * whether the value has it. */

#include <tcl.h>

#define APART __attribute__((noinline))

static void updateString(Tcl_Obj* value) {
    value->bytes = Tcl_Alloc(2);
    value->bytes[0] = (char)('0' + value->internalRep.longValue);
    value->bytes[1] = '\0';
    value->length = 1;
}

static void freeNothing(Tcl_Obj* value) {
    (void)value;
}

static int convert(Tcl_Interp* interp, Tcl_Obj* value);

static const Tcl_ObjType constantType = {"constant", freeNothing, NULL, NULL, NULL};
static Tcl_ObjType writableType = {"writable", NULL, NULL, updateString, NULL};
const Tcl_ObjType exportedType = {"exported", NULL, NULL, NULL, NULL};
static Tcl_ObjType lateType;
static const Tcl_ObjType helpedType = {"helped", freeNothing, NULL, NULL, NULL};
static const Tcl_ObjType pointedType = {"pointed", freeNothing, NULL, NULL, NULL};
static const Tcl_ObjType heapedType = {"heaped", NULL, NULL, updateString, NULL};
static const Tcl_ObjType convertedType = {"converted", NULL, NULL, NULL, convert};
static const Tcl_ObjType registeredType = {"registered", freeNothing, NULL, NULL, NULL};
static const Tcl_ObjType firstType = {"first", freeNothing, NULL, NULL, NULL};
static const Tcl_ObjType secondType = {"second", freeNothing, NULL, NULL, NULL};

const Tcl_ObjType* pointer = &pointedType;
static const Tcl_ObjType* const table[] = {&firstType, &secondType};

typedef struct {
    const char* name;
    int (*callbacks[4])(void*);
} Operations;

typedef struct {
    long before[3];
    const Operations* operations; /* Where a value has its type. */
    void* contents;
    const Tcl_ObjType* type;
} State;

static int operate(void* data) {
    return data != NULL;
}

static const Operations operations = {"operations", {operate, operate, NULL, operate}};
static const Tcl_EncodingType encoding = {"encoding", NULL, NULL, NULL, NULL, 0};

APART static void setType(Tcl_Obj* value, const Tcl_ObjType* type) {
    value->typePtr = type;
}

APART static int hasType(Tcl_Obj* value, const Tcl_ObjType* type) {
    return value->typePtr == type;
}

static int convert(Tcl_Interp* interp, Tcl_Obj* value) {
    value->internalRep.otherValuePtr = interp;
    value->typePtr = &convertedType;
    return TCL_OK;
}

static Tcl_Obj* make(State* state, int kind) {
    Tcl_Obj* value = Tcl_NewStringObj("a b c", -1);
    value->internalRep.otherValuePtr = state;
    switch (kind) {
    case 0:
        value->typePtr = &constantType;
        break;
    case 1:
        value->typePtr = &writableType;
        break;
    case 2:
        value->typePtr = &exportedType;
        break;
    case 3:
        value->typePtr = &lateType;
        break;
    case 4:
        setType(value, &helpedType);
        break;
    case 5:
        value->typePtr = pointer;
        break;
    case 6:
        Tcl_ConvertToType(NULL, value, &convertedType);
        break;
    case 7:
        value->typePtr = Tcl_GetObjType("registered");
        break;
    default:
        value->typePtr = table[kind - 8];
    }
    return value;
}

static int kindOf(State* state, Tcl_Obj* value) {
    const int matches[] = {value->typePtr == &constantType,  value->typePtr == &writableType,
                           value->typePtr == &exportedType,  value->typePtr == &lateType,
                           hasType(value, &helpedType),      value->typePtr == &pointedType,
                           value->typePtr == &convertedType, value->typePtr == &registeredType,
                           value->typePtr == &firstType,     value->typePtr == &secondType,
                           value->typePtr == state->type};
    int kind = 0;
    while (kind < 11 && !matches[kind]) {
        ++kind;
    }
    return kind;
}

static int command(void* data, Tcl_Interp* interp, int count, Tcl_Obj* const values[]) {
    State* state = data;
    int kind = 0;
    if (Tcl_GetIntFromObj(interp, values[1], &kind) != TCL_OK ||
        !state->operations->callbacks[3](state)) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, count == 2 ? make(state, kind)
                                        : Tcl_NewWideIntObj(kindOf(state, values[2]) == kind));
    return TCL_OK;
}

int Types_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, TCL_VERSION, 0) == NULL) {
        return TCL_ERROR;
    }
    lateType.name = "late";
    lateType.freeIntRepProc = freeNothing;
    Tcl_RegisterObjType(&registeredType);

    State* state = (State*)Tcl_Alloc(sizeof(State));
    state->operations = &operations;
    state->contents = interp;
    state->type = &heapedType;
    Tcl_SetAssocData(interp, "encoding", NULL, (void*)&encoding);
    Tcl_CreateObjCommand(interp, "types", command, state, NULL);
    return TCL_OK;
}
