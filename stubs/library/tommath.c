/* The function behind the macro Tcl_TomMath_InitStubs, which gives the extension the stubs table
 * for bignums. */

#include <tclTomMath.h>

const TclTomMathStubs* tclTomMathStubsPtr;

const char* TclTomMathInitializeStubs(Tcl_Interp* interp, const char* version, int epoch,
                                      int revision) {
    const TclTomMathStubs* table = NULL;
    const char* actual = Tcl_PkgRequireEx(interp, "tcl::tommath", version, 0, (void*)&table);
    if (actual == NULL) {
        return NULL;
    }
    if (table->tclBN_epoch() != epoch || table->tclBN_revision() < revision) {
        Tcl_SetObjResult(interp, Tcl_ObjPrintf("tclshim: tcl::tommath %s lacks epoch %d, revision "
                                               "%d of its table",
                                               actual, epoch, revision));
        return NULL;
    }
    if (tclTomMathStubsPtr != table) {
        tclTomMathStubsPtr = table;
    }
    return actual;
}
