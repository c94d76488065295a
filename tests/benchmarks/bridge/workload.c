/* A call-heavy extension, built from this one source for Tcl 8.6 and for Tcl 9. */

#include <tcl.h>

#include <stdio.h>

#if TCL_MAJOR_VERSION < 9
typedef int Tcl_Size;
#define TCL_OBJTYPE_V0
#endif

enum { items = 50 };

static void copyPoint(Tcl_Obj* source, Tcl_Obj* copy);
static void updatePointString(Tcl_Obj* value);

static const Tcl_ObjType pointType = {"point",           NULL, copyPoint,
                                      updatePointString, NULL, TCL_OBJTYPE_V0};

static void copyPoint(Tcl_Obj* source, Tcl_Obj* copy) {
    copy->internalRep = source->internalRep;
    copy->typePtr = &pointType;
}

static void updatePointString(Tcl_Obj* value) {
    enum { size = 32 };
    value->bytes = ckalloc(size);
    value->length = snprintf(value->bytes, size, "%ld,0", value->internalRep.longValue);
}

static int add(ClientData data, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    int left = 0;
    int right = 0;
    (void)data;
    if (objc != 3 || Tcl_GetIntFromObj(interp, objv[1], &left) != TCL_OK ||
        Tcl_GetIntFromObj(interp, objv[2], &right) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, Tcl_NewIntObj(left + right));
    return TCL_OK;
}

static long lists(Tcl_Obj* const words[]) {
    long total = 0;
    Tcl_Obj* list = Tcl_NewListObj(0, NULL);
    Tcl_IncrRefCount(list);
    for (int i = 0; i < items; ++i) {
        Tcl_ListObjAppendElement(NULL, list, Tcl_NewStringObj(Tcl_GetString(words[i]), -1));
        Tcl_ListObjAppendElement(NULL, list, Tcl_NewIntObj(i));
    }
    for (int i = 0; i < items; ++i) {
        Tcl_Obj* element = NULL;
        Tcl_Size length = 0;
        int number = 0;
        Tcl_ListObjIndex(NULL, list, 2 * i + 1, &element);
        Tcl_GetIntFromObj(NULL, element, &number);
        Tcl_ListObjLength(NULL, list, &length);
        total += number + length;
    }
    Tcl_DecrRefCount(list);
    return total;
}

static long hashes(Tcl_Obj* const words[]) {
    long total = 0;
    Tcl_HashTable table;
    Tcl_HashSearch search;
    Tcl_InitHashTable(&table, TCL_STRING_KEYS);
    for (int i = 0; i < items; ++i) {
        int isNew = 0;
        Tcl_SetHashValue(Tcl_CreateHashEntry(&table, Tcl_GetString(words[i]), &isNew), words[i]);
    }
    for (int i = 0; i < items; ++i) {
        total += Tcl_FindHashEntry(&table, Tcl_GetString(words[i])) != NULL;
    }
    for (Tcl_HashEntry* entry = Tcl_FirstHashEntry(&table, &search); entry != NULL;
         entry = Tcl_NextHashEntry(&search)) {
        ++total;
    }
    Tcl_DeleteHashTable(&table);
    return total;
}

static long strings(Tcl_Obj* const words[]) {
    long total = 0;
    Tcl_DString text;
    Tcl_DStringInit(&text);
    for (int i = 0; i < items; ++i) {
        Tcl_Size length = 0;
        const char* word = Tcl_GetStringFromObj(words[i], &length);
        Tcl_DStringAppend(&text, word, length);
        Tcl_DStringAppendElement(&text, word);
    }
    total = Tcl_DStringLength(&text);
    Tcl_DStringFree(&text);
    return total;
}

static long points(Tcl_Obj* const words[]) {
    long total = 0;
    (void)words;
    for (int i = 0; i < items; ++i) {
        Tcl_Size length = 0;
        Tcl_Obj* point = Tcl_NewObj();
        Tcl_Obj* copy = NULL;
        Tcl_InvalidateStringRep(point);
        point->internalRep.longValue = i;
        point->typePtr = &pointType;
        copy = Tcl_DuplicateObj(point);
        Tcl_GetStringFromObj(copy, &length);
        total += length + (copy->typePtr == &pointType);
        Tcl_DecrRefCount(copy);
        Tcl_DecrRefCount(point);
    }
    return total;
}

static int work(ClientData part, Tcl_Interp* interp, int objc, Tcl_Obj* const objv[]) {
    Tcl_Size count = 0;
    Tcl_Obj** words = NULL;
    if (objc != 2 || Tcl_ListObjGetElements(interp, objv[1], &count, &words) != TCL_OK ||
        count != items) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, Tcl_NewWideIntObj(((long (*)(Tcl_Obj* const*))part)(words)));
    return TCL_OK;
}

DLLEXPORT int Workload_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, TCL_VERSION, 0) == NULL) {
        return TCL_ERROR;
    }
    Tcl_CreateObjCommand(interp, "add", add, NULL, NULL);
    Tcl_CreateObjCommand(interp, "lists", work, (ClientData)lists, NULL);
    Tcl_CreateObjCommand(interp, "hashes", work, (ClientData)hashes, NULL);
    Tcl_CreateObjCommand(interp, "strings", work, (ClientData)strings, NULL);
    Tcl_CreateObjCommand(interp, "points", work, (ClientData)points, NULL);
    return TCL_OK;
}
