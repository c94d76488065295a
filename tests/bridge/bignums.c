/* Commands that test big integers. A number passes to and from the script as a list of its sign and
 * its digits. This file reads and writes those directly in the mp_int, as old extensions do. */

#include "support.h"

#define MP_WUR
#include <tclTomMath.h>

#define TABLE tclTomMathStubsPtr

/* initTable ?version? */
COMMAND(initTable) {
    return Tcl_TomMath_InitStubs(interp, objc > 1 ? Tcl_GetString(objv[1]) : NULL) != NULL
               ? TCL_OK
               : TCL_ERROR;
}

static void initFromDigits(mp_int* number, Tcl_Obj* list) {
    int count = 0;
    Tcl_Obj** words = NULL;
    Tcl_ListObjGetElements(NULL, list, &count, &words);
    mp_init_size(number, count);
    number->sign = intOf(words[0]);
    for (number->used = 0; number->used < count - 1; ++number->used) {
        number->dp[number->used] = intOf(words[number->used + 1]);
    }
}

static void addDigits(Tcl_Interp* interp, const mp_int* number) {
    Tcl_Obj* list = Tcl_NewObj();
    Tcl_ListObjAppendElement(NULL, list, Tcl_NewIntObj(number->sign));
    for (int i = 0; i < number->used; ++i) {
        Tcl_ListObjAppendElement(NULL, list, Tcl_NewWideIntObj(number->dp[i]));
    }
    addValue(interp, list);
}

static void clearNumber(mp_int* const* number) {
    mp_clear(*number);
}

/* Declares `mp_int* name`, between canaries, with the given digits. */
#define NUMBER(name, digits)                                                                       \
    GUARDED(mp_int, name##Place);                                                                  \
    __attribute__((cleanup(clearNumber))) mp_int* const name = name##Place;                        \
    initFromDigits(name, digits)

/* The operands of a calculation. Each entry of CALCULATIONS uses some of them, and `calculate`
 * reports them afterwards. */
typedef struct {
    mp_int *a, *b, *c, *d;
    Tcl_WideInt n;
    mp_digit digit;
    Tcl_WideUInt wide;
} Operands;

#define VALUE(name, ...) X(name, TABLE->name(__VA_ARGS__))
#define EFFECT(name, ...) X(name, (TABLE->name(__VA_ARGS__), 0))
#define FRESH(name, ...) X(name, (mp_clear(o->c), TABLE->name(o->c, __VA_ARGS__), 0))
#define BINARY(name) VALUE(name, o->a, o->b, o->c)
#define UNARY(name) VALUE(name, o->a, o->c)
#define WITH_NUMBER(name) VALUE(name, o->a, o->n, o->c)

/* clang-format off */
#define CALCULATIONS                                                                               \
    BINARY(tclBN_mp_add) BINARY(tclBN_mp_sub) BINARY(tclBN_mp_mul) BINARY(tclBN_mp_mod)            \
    BINARY(tclBN_mp_and) BINARY(tclBN_mp_or) BINARY(tclBN_mp_xor) BINARY(tclBN_mp_tc_and)          \
    BINARY(tclBN_mp_tc_or) BINARY(tclBN_mp_tc_xor) BINARY(tclBN_s_mp_add) BINARY(tclBN_s_mp_sub)   \
    BINARY(tclBN_mp_karatsuba_mul) BINARY(tclBN_mp_toom_mul)                                       \
    UNARY(tclBN_mp_copy) UNARY(tclBN_mp_neg) UNARY(tclBN_mp_sqr) UNARY(tclBN_mp_sqrt)              \
    UNARY(tclBN_mp_mul_2) UNARY(tclBN_mp_div_2) UNARY(tclBN_fast_s_mp_sqr) UNARY(tclBN_s_mp_sqr)   \
    UNARY(tclBN_mp_karatsuba_sqr) UNARY(tclBN_mp_toom_sqr)                                         \
    WITH_NUMBER(tclBN_mp_add_d) WITH_NUMBER(tclBN_mp_sub_d) WITH_NUMBER(tclBN_mp_mul_d)            \
    WITH_NUMBER(tclBN_mp_mul_2d) WITH_NUMBER(tclBN_mp_mod_2d) WITH_NUMBER(tclBN_mp_signed_rsh)     \
    WITH_NUMBER(tclBN_mp_expt_d)                                                                   \
    VALUE(tclBN_mp_expt_d_ex, o->a, o->n, o->c, 1)                                                 \
    VALUE(tclBN_mp_div, o->a, o->b, o->c, o->d)                                                    \
    VALUE(tclBN_mp_div_2d, o->a, o->n, o->c, o->d)                                                 \
    VALUE(tclBN_mp_div_d, o->a, o->n, o->c, &o->digit)                                             \
    VALUE(tclBN_mp_div_ld, o->a, o->n, o->c, &o->wide)                                             \
    VALUE(tclBN_mp_div_3, o->a, o->c, &o->digit)                                                   \
    VALUE(tclBN_fast_s_mp_mul_digs, o->a, o->b, o->c, o->n)                                        \
    VALUE(tclBN_s_mp_mul_digs, o->a, o->b, o->c, o->n)                                             \
    VALUE(tclBN_mp_cmp, o->a, o->b) VALUE(tclBN_mp_cmp_mag, o->a, o->b)                            \
    VALUE(tclBN_mp_cmp_d, o->a, o->n) VALUE(tclBN_mp_count_bits, o->a)                             \
    VALUE(tclBN_mp_cnt_lsb, o->a) VALUE(tclBN_mp_unsigned_bin_size, o->a)                          \
    VALUE(tclBN_mp_get_mag_ull, o->a) VALUE(tclBN_mp_lshd, o->a, o->n)                             \
    VALUE(tclBN_mp_shrink, o->a) VALUE(tclBN_mp_set_int, o->a, o->n)                               \
    EFFECT(tclBN_mp_rshd, o->a, o->n) EFFECT(tclBN_mp_clamp, o->a) EFFECT(tclBN_mp_zero, o->a)     \
    EFFECT(tclBN_mp_exch, o->a, o->b) EFFECT(tclBN_mp_set, o->a, o->n)                             \
    EFFECT(tclBN_mp_set_ll, o->a, o->n) EFFECT(tclBN_mp_set_ull, o->a, o->n)                       \
    FRESH(tclBN_mp_init_copy, o->a) FRESH(tclBN_mp_init_set, o->n)                                 \
    FRESH(tclBN_mp_init_set_int, o->n) FRESH(tclBNInitBignumFromLong, o->n)                        \
    FRESH(tclBNInitBignumFromWideInt, o->n) FRESH(tclBNInitBignumFromWideUInt, o->n)
/* clang-format on */

#define X(name, call)                                                                              \
    static Tcl_WideInt name(Operands* o) {                                                         \
        return (Tcl_WideInt)(call);                                                                \
    }
CALCULATIONS
#undef X

static const struct {
    const char* name;
    Tcl_WideInt (*run)(Operands*);
} calculations[] = {
#define X(name, call) {#name, name},
    CALCULATIONS
#undef X
    {NULL, NULL}};

/* calculate function a b n result
 * Calls one entry of CALCULATIONS. `result` says where its answer goes: to a separate number (c),
 * over an operand (a or b), or nowhere (none). */
COMMAND(calculate) {
    int index = 0;
    if (Tcl_GetIndexFromObjStruct(interp, objv[1], calculations, sizeof *calculations, "function",
                                  TCL_EXACT, &index) != TCL_OK) {
        return TCL_ERROR;
    }
    NUMBER(a, objv[2]);
    NUMBER(b, objv[3]);
    NUMBER(c, objv[3]);
    NUMBER(d, objv[2]);
    c->sign = MP_ZPOS;
    mp_int* const results[] = {a, b, c};
    Operands operands = {a, b, NULL, d, wideOf(objv[4]), 0, 0};
    operands.c = isWord(objv[5], "none") ? NULL : results[*Tcl_GetString(objv[5]) - 'a'];
    const Tcl_WideInt answer = calculations[index].run(&operands);
    addInt(interp, answer);
    addDigits(interp, a);
    addDigits(interp, b);
    addDigits(interp, c);
    addDigits(interp, d);
    addInt(interp, answer == MP_OKAY ? (Tcl_WideInt)(operands.digit + operands.wide) : 0);
    return TCL_OK;
}

/* Initialises, grows and clears numbers, and writes to a digit that mp_grow has promised. */
COMMAND(storage) {
    GUARDED(mp_int, first);
    GUARDED(mp_int, second);
    GUARDED(mp_int, third);
    addInt(interp, mp_init(first));
    addInt(interp, mp_init_multi(second, third, NULL));
    addInt(interp, mp_grow(first, 100));
    addInt(interp, first->alloc >= 100 && first->dp[99] == 0 && third->dp[0] == 0);
    first->dp[99] = 1;
    first->used = 100;
    addInt(interp, mp_count_bits(first));
    mp_clear(first);
    mp_clear(first);
    mp_clear_multi(second, third, NULL);
    addInt(interp, first->dp == NULL && third->dp == NULL && third->used + third->alloc == 0);
    return TCL_OK;
}

/* toText digits radix room */
COMMAND(toText) {
    NUMBER(number, objv[1]);
    const int radix = intOf(objv[2]);
    const int room = intOf(objv[3]);
    FENCED(text, room);
    GUARDED(int, size);
    GUARDED(size_t, wrote);
    addInt(interp, mp_radix_size(number, radix, size) == MP_OKAY ? *size : -1);
    int status = TABLE->tclBN_mp_toradix_n(number, text, radix, room);
    addInt(interp, status);
    addText(interp, status == MP_OKAY ? text : NULL);
    status = TABLE->tclBN_mp_to_radix(number, text, room, wrote, radix);
    addInt(interp, status == MP_OKAY ? (int)*wrote : status);
    return TCL_OK;
}

/* fromText digits text radix */
COMMAND(fromText) {
    NUMBER(number, objv[1]);
    const int status = mp_read_radix(number, Tcl_GetString(objv[2]), intOf(objv[3]));
    addInt(interp, status);
    if (status == MP_OKAY) {
        addDigits(interp, number);
    }
    return TCL_OK;
}

/* toBytes digits room */
COMMAND(toBytes) {
    NUMBER(number, objv[1]);
    const int size = (int)TABLE->tclBN_mp_unsigned_bin_size(number);
    const int room = intOf(objv[2]);
    FENCED(exact, size);
    FENCED(limited, room);
    addInt(interp, TABLE->tclBN_mp_to_unsigned_bin(number, (unsigned char*)exact));
    addHex(interp, exact, size);
    TABLE->tclBN_reverse((unsigned char*)exact, size);
    addHex(interp, exact, size);
    unsigned long length = room;
    addInt(interp, TABLE->tclBN_mp_to_unsigned_bin_n(number, (unsigned char*)limited, &length));
    size_t wrote = 0;
    addInt(interp, TABLE->tclBN_mp_to_ubin(number, (unsigned char*)limited, room, &wrote));
    addInt(interp, (Tcl_WideInt)length);
    addHex(interp, limited, (int)wrote);
    return TCL_OK;
}

/* toValue new|debug|set digits
 * Returns a Tcl_Obj made from the number, and whether Tcl took over the mp_int's digits. */
COMMAND(toValue) {
    NUMBER(number, objv[2]);
    Tcl_Obj* value = NULL;
    if (isWord(objv[1], "set")) {
        value = Tcl_NewStringObj("before", -1);
        Tcl_SetBignumObj(value, number);
    } else {
        value = isWord(objv[1], "new") ? Tcl_NewBignumObj(number)
                                       : Tcl_DbNewBignumObj(number, __FILE__, __LINE__);
    }
    addValue(interp, value);
    addInt(interp, number->dp == NULL);
    return TCL_OK;
}

/* fromValue get|take|double value */
COMMAND(fromValue) {
    GUARDED(mp_int, number);
    double real = 0;
    int code = TCL_OK;
    if (isWord(objv[1], "double")) {
        Tcl_GetDoubleFromObj(NULL, objv[2], &real);
        code = Tcl_InitBignumFromDouble(interp, real, number);
    } else {
        code = isWord(objv[1], "get") ? Tcl_GetBignumFromObj(interp, objv[2], number)
                                      : Tcl_TakeBignumFromObj(interp, objv[2], number);
    }
    if (code == TCL_OK) {
        addDigits(interp, number);
        mp_clear(number);
    }
    return code;
}

EXTENSION({"initTable", initTable}, {"calculate", calculate}, {"storage", storage},
          {"toText", toText}, {"fromText", fromText}, {"toBytes", toBytes}, {"toValue", toValue},
          {"fromValue", fromValue})
