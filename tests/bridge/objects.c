/* Commands that test TclOO methods and metadata. */

#include "support.h"

#include <tclOO.h>

static int deletions;

static void countDeletion(ClientData tag UNUSED) {
    ++deletions;
}

static int cloneTag(Tcl_Interp* interp UNUSED, ClientData tag, ClientData* copy) {
    *copy = (ClientData)((long)tag + 100);
    return TCL_OK;
}

static const Tcl_ObjectMetadataType metadataType = {TCL_OO_METADATA_VERSION_CURRENT, "tag",
                                                    countDeletion, cloneTag};
static const Tcl_MethodType methodType;

/* A method that calls the next method, and appends what it knows of the call to that result. */
static int describeCall(ClientData tag, Tcl_Interp* interp, Tcl_ObjectContext context, int objc,
                        Tcl_Obj* const* objv) {
    const int skipped = Tcl_ObjectContextSkippedArgs(context);
    if (Tcl_ObjectContextInvokeNext(interp, context, objc, objv, skipped) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_Object object = Tcl_ObjectContextObject(context);
    addInt(interp, (long)tag);
    addInt(interp, skipped);
    addValue(interp, Tcl_GetObjectName(interp, object));
    addInt(interp, (long)Tcl_ObjectGetMetadata(object, &metadataType));
    addInt(interp, Tcl_MethodIsType(Tcl_ObjectContextMethod(context), &methodType, NULL));
    addInt(interp, Tcl_MethodIsPublic(Tcl_ObjectContextMethod(context)));
    return TCL_OK;
}

static const Tcl_MethodType methodType = {TCL_OO_METHOD_VERSION_CURRENT, "described", describeCall,
                                          countDeletion, cloneTag};

static Tcl_Class classNamed(Tcl_Interp* interp, Tcl_Obj* name) {
    return Tcl_GetObjectAsClass(Tcl_GetObjectFromObj(interp, name));
}

COMMAND(attach) {
    return Tcl_OOInitStubs(interp) != NULL ? TCL_OK : TCL_ERROR;
}

/* addMethod class name isPublic */
COMMAND(addMethod) {
    Tcl_NewMethod(interp, classNamed(interp, objv[1]), objv[2], intOf(objv[3]), &methodType,
                  (ClientData)1);
    return TCL_OK;
}

/* instantiate class name count ?word ...?
 * The constructor skips the first word. */
COMMAND(instantiate) {
    Tcl_Object object =
        Tcl_NewObjectInstance(interp, classNamed(interp, objv[1]), Tcl_GetString(objv[2]), NULL,
                              intOf(objv[3]), objv + 4, 1);
    if (object == NULL) {
        return TCL_ERROR;
    }
    Tcl_ObjectSetMetadata(object, &metadataType, (ClientData)2);
    Tcl_NewInstanceMethod(interp, object, Tcl_NewStringObj("own", -1), 1, &methodType,
                          (ClientData)3);
    Tcl_SetObjResult(interp, Tcl_GetObjectName(interp, object));
    return TCL_OK;
}

/* duplicate object name */
COMMAND(duplicate) {
    Tcl_Object copy = Tcl_CopyObjectInstance(interp, Tcl_GetObjectFromObj(interp, objv[1]),
                                             Tcl_GetString(objv[2]), NULL);
    Tcl_SetObjResult(interp, Tcl_GetObjectName(interp, copy));
    return TCL_OK;
}

COMMAND(countDeletions) {
    addInt(interp, deletions);
    return TCL_OK;
}

/* setExported class|object owner name isPublic
 * Makes a method with no type. Returns whether it has that type, and whether it has ours. */
COMMAND(setExported) {
    Tcl_Object owner = Tcl_GetObjectFromObj(interp, objv[2]);
    Tcl_Method method =
        isWord(objv[1], "class")
            ? Tcl_NewMethod(interp, Tcl_GetObjectAsClass(owner), objv[3], intOf(objv[4]), NULL,
                            NULL)
            : Tcl_NewInstanceMethod(interp, owner, objv[3], intOf(objv[4]), NULL, NULL);
    addInt(interp, Tcl_MethodIsType(method, NULL, NULL));
    addInt(interp, Tcl_MethodIsType(method, &methodType, NULL));
    return TCL_OK;
}

static int writeField(ClientData tag UNUSED, Tcl_Interp* interp, Tcl_ObjectContext context UNUSED,
                      int objc UNUSED, Tcl_Obj* const* objv UNUSED) {
    strcpy(interp->resultDontUse, "in the field");
    return TCL_OK;
}

/* addOddMethod class name
 * Its type has a version that no Tcl has, and it writes its result in interp->result. */
COMMAND(addOddMethod) {
    static const Tcl_MethodType odd = {86, "odd", writeField, NULL, NULL};
    Tcl_Method method =
        Tcl_NewMethod(interp, classNamed(interp, objv[1]), objv[2], 1, &odd, (ClientData)5);
    ClientData tag = NULL;
    addInt(interp, Tcl_MethodIsType(method, &odd, &tag));
    addInt(interp, (long)tag);
    addInt(interp, Tcl_MethodIsType(method, &methodType, NULL));
    addInt(interp, Tcl_MethodIsType(method, NULL, NULL));
    return TCL_OK;
}

EXTENSION({"attach", attach}, {"addMethod", addMethod}, {"instantiate", instantiate},
          {"duplicate", duplicate}, {"deletions", countDeletions}, {"setExported", setExported},
          {"addOddMethod", addOddMethod})
