/* A test extension that imitates an existing source. It is valid as both C89 and C++, and uses the
 * idioms of Tcl 8.4 and 8.5. It knows nothing of tclshim, and the first header that it includes is
 * not even tcl.h. */
/* NOLINTBEGIN(modernize-*): as C++ it must still be C89. */

#define USE_COMPAT_CONST
#include <tclOO.h>
#include <tclTomMath.h>

#include "tcl.h"

#include <stdio.h>

/* A source that also builds with Tcl 9 often defines the newer functions itself for Tcl 8.
 * tclshim's tcl.h must not clash with such a definition. */
static int Tcl_HasStringRep(Tcl_Obj* value) {
    return value->bytes != NULL;
}

static int sum TCL_VARARGS_DEF(int, first) {
    va_list rest;
    int total = TCL_VARARGS_START(int, first, rest);
    total += va_arg(rest, int);
    va_end(rest);
    return total;
}

static int idiomsCommand _ANSI_ARGS_((ClientData data, Tcl_Interp* interp, int argc,
                                      CONST84 char* argv[])) {
    Tcl_Obj* name = Tcl_NewStringObj(argv[argc - 1], -1);
    char* text = (char*)ckalloc(64);

    (void)data;
    Tcl_IncrRefCount(name);
    Tcl_Eval(interp, "set a 1\nerror line2");
    sprintf(text, "%d %d %d %d", Tcl_GetErrorLine(interp), sum(1, 2), Tcl_HasStringRep(name),
            Tcl_GetCharLength(name));
    Tcl_DecrRefCount(name);
    Tcl_ResetResult(interp);
    Tcl_Return(interp, text, TCL_DYNAMIC);
    return TCL_OK;
}

/* A method that gives 2 to the power of its argument. */
static int powerMethod(ClientData data, Tcl_Interp* interp, Tcl_ObjectContext context, int objc,
                       Tcl_Obj* CONST objv[]) {
    mp_int power;
    int exponent;

    (void)data;
    if (objc != Tcl_ObjectContextSkippedArgs(context) + 1 ||
        Tcl_GetIntFromObj(interp, objv[objc - 1], &exponent) != TCL_OK ||
        mp_init_set(&power, 1) != MP_OKAY || mp_mul_2d(&power, exponent, &power) != MP_OKAY) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, Tcl_NewBignumObj(&power));
    return TCL_OK;
}

static const Tcl_MethodType powerType = {TCL_OO_METHOD_VERSION_CURRENT, "power", powerMethod, NULL,
                                         NULL};

EXTERN DLLEXPORT int Dialect_Init(Tcl_Interp* interp);

int Dialect_Init(Tcl_Interp* interp) {
    Tcl_Object object;

    if (Tcl_InitStubs(interp, "8.4", 0) == NULL || Tcl_OOInitStubs(interp) == NULL ||
        Tcl_TomMath_InitStubs(interp, "8.5") == NULL ||
        Tcl_Eval(interp, "oo::object create two") != TCL_OK) {
        return TCL_ERROR;
    }
    object = Tcl_GetObjectFromObj(interp, Tcl_GetObjResult(interp));
    Tcl_NewInstanceMethod(interp, object, Tcl_NewStringObj("power", -1), 1, &powerType, NULL);
    Tcl_CreateCommand(interp, "idioms", idiomsCommand, NULL, NULL);
    return TCL_OK;
}
/* NOLINTEND(modernize-*) */
