/* An extension in the style of Tcl 7: arguments are C strings, and results go through
 * interp->result. Its one later addition is the call of Tcl_InitStubs.
 *
 *     roman expression    the expression's value in Roman numerals
 *     arabic numeral      the numeral's value
 */

#define USE_INTERP_RESULT
#include <tcl.h>

#include <stdio.h>
#include <string.h>

static const struct Symbol {
    const char* letters;
    int value;
} symbols[] = {{"M", 1000}, {"CM", 900}, {"D", 500}, {"CD", 400}, {"C", 100},
               {"XC", 90},  {"L", 50},   {"XL", 40}, {"X", 10},   {"IX", 9},
               {"V", 5},    {"IV", 4},   {"I", 1},   {NULL, 0}};

#define LARGEST 3999
#define NUMERAL_SPACE sizeof "MMMDCCCLXXXVIII"

static void writeNumeral(long number, char* numeral) {
    const struct Symbol* symbol;

    *numeral = '\0';
    for (symbol = symbols; symbol->letters != NULL; symbol++) {
        for (; number >= symbol->value; number -= symbol->value) {
            numeral += sprintf(numeral, "%s", symbol->letters);
        }
    }
}

static int romanCommand(ClientData data, Tcl_Interp* interp, int argc, const char* argv[]) {
    char numeral[NUMERAL_SPACE];
    long number;

    (void)data;
    if (argc != 2) {
        Tcl_AppendResult(interp, "wrong # args: should be \"", argv[0], " expression\"", NULL);
        return TCL_ERROR;
    }
    if (Tcl_ExprLong(interp, argv[1], &number) != TCL_OK) {
        return TCL_ERROR;
    }
    if (number < 1 || number > LARGEST) {
        interp->result = "Roman numerals go from 1 to 3999";
        return TCL_ERROR;
    }
    writeNumeral(number, numeral);
    Tcl_SetResult(interp, numeral, TCL_VOLATILE);
    return TCL_OK;
}

static int arabicCommand(ClientData data, Tcl_Interp* interp, int argc, const char* argv[]) {
    char numeral[NUMERAL_SPACE];
    int number;

    (void)data;
    if (argc != 2) {
        Tcl_AppendResult(interp, "wrong # args: should be \"", argv[0], " numeral\"", NULL);
        return TCL_ERROR;
    }
    for (number = 1; number <= LARGEST; number++) {
        writeNumeral(number, numeral);
        if (strcmp(numeral, argv[1]) == 0) {
            /* On entry, interp->result points to a buffer of TCL_RESULT_SIZE bytes. */
            sprintf(interp->result, "%d", number);
            return TCL_OK;
        }
    }
    Tcl_AppendResult(interp, "expected a Roman numeral but got \"", argv[1], "\"", NULL);
    return TCL_ERROR;
}

DLLEXPORT int Roman_Init(Tcl_Interp* interp) {
    if (Tcl_InitStubs(interp, "8.1", 0) == NULL) {
        return TCL_ERROR;
    }
    Tcl_CreateCommand(interp, "roman", romanCommand, NULL, NULL);
    Tcl_CreateCommand(interp, "arabic", arabicCommand, NULL, NULL);
    return Tcl_PkgProvide(interp, "roman", "1.0");
}
