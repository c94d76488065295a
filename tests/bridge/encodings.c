/* Commands that test encoding conversions, and an encoding that the extension defines. tests/stubs
 * builds this file too, as both a UTF-16 and a UTF-32 caller. */

#include "support.h"

typedef int Conversion(Tcl_Interp*, Tcl_Encoding, const char*, int, int, Tcl_EncodingState*, char*,
                       int, int*, int*, int*);

/* The first three arguments of most commands here: the way ("in" converts to Tcl's text, and "out"
 * from it), an encoding, and the bytes to convert. */
typedef struct {
    int isIn;
    Conversion* convert;
    Tcl_Encoding encoding;
    const char* bytes;
    int length;
} Job;

static void endJob(Job* job) {
    Tcl_FreeEncoding(job->encoding);
}

static Job startJob(Tcl_Obj* const objv[]) {
    Job job = {.isIn = isWord(objv[1], "in")};
    job.convert = job.isIn ? Tcl_ExternalToUtf : Tcl_UtfToExternal;
    job.encoding = isWord(objv[2], "system") ? NULL : Tcl_GetEncoding(NULL, Tcl_GetString(objv[2]));
    if (job.encoding == NULL && !isWord(objv[2], "system")) {
        Tcl_Panic("no encoding %s", Tcl_GetString(objv[2]));
    }
    job.bytes = (const char*)Tcl_GetByteArrayFromObj(objv[3], &job.length);
    return job;
}

#define JOB(name) __attribute__((cleanup(endJob))) Job name = startJob(objv)

/* convert way encoding bytes flags room ?charLimit?
 * Makes one call. Returns its code, its three counts, what it wrote, and the two bytes after
 * that. */
COMMAND(convert) {
    JOB(job);
    const int room = intOf(objv[5]);
    FENCED(source, job.length);
    FENCED(target, room);
    GUARDED(Tcl_EncodingState, state);
    memcpy(source, job.bytes, job.length);
    int read = 0;
    int wrote = 0;
    int chars = objc > 6 ? intOf(objv[6]) : 0;
    addInt(interp, job.convert(NULL, job.encoding, source, job.length, intOf(objv[4]), state,
                               target, room, &read, &wrote, &chars));
    addInt(interp, read);
    addInt(interp, wrote);
    addInt(interp, chars);
    addHex(interp, target, wrote);
    addHex(interp, target + wrote, room - wrote < 2 ? room - wrote : 2);
    return TCL_OK;
}

/* stream way encoding bytes flags room feed
 * Offers the converter `feed` more bytes at a time, until the input ends or the conversion is
 * stuck. Returns the last code, how many bytes were read, and what each call wrote. */
COMMAND(stream) {
    JOB(job);
    const int room = intOf(objv[5]);
    FENCED(target, room);
    GUARDED(Tcl_EncodingState, state);
    int flags = intOf(objv[4]) | TCL_ENCODING_START;
    int code = TCL_OK;
    int offset = 0;
    for (int fed = 0, isGoing = 1; isGoing; flags &= ~TCL_ENCODING_START) {
        fed += code == TCL_CONVERT_NOSPACE ? 0 : intOf(objv[6]);
        if (fed >= job.length) {
            fed = job.length;
            flags |= TCL_ENCODING_END;
        }
        int read = 0;
        int wrote = 0;
        code = job.convert(NULL, job.encoding, job.bytes + offset, fed - offset, flags, state,
                           target, room, &read, &wrote, NULL);
        offset += read;
        if (wrote != 0) {
            addHex(interp, target, wrote);
        }
        isGoing = code == TCL_CONVERT_NOSPACE
                      ? read + wrote != 0
                      : fed < job.length && (code == TCL_OK || code == TCL_CONVERT_MULTIBYTE);
    }
    Tcl_Obj* words[] = {Tcl_NewIntObj(code), Tcl_NewIntObj(offset), Tcl_GetObjResult(interp)};
    Tcl_SetObjResult(interp, Tcl_NewListObj(3, words));
    return TCL_OK;
}

/* bare way encoding bytes length
 * Converts with NULL for every optional argument. Returns the code and the start of the buffer. */
COMMAND(bare) {
    JOB(job);
    char target[32] = "";
    addInt(interp, job.convert(NULL, job.encoding, job.length != 0 ? job.bytes : NULL,
                               intOf(objv[4]), 0, NULL, target, sizeof target, NULL, NULL, NULL));
    addHex(interp, target, 8);
    return TCL_OK;
}

/* whole way encoding bytes ?length? ?terminatorSize?
 * Converts into a Tcl_DString. Gives its contents and its terminator. */
COMMAND(whole) {
    JOB(job);
    GUARDED(Tcl_DString, result);
    const int length = objc > 4 ? intOf(objv[4]) : job.length;
    const char* bytes = job.isIn
                            ? Tcl_ExternalToUtfDString(job.encoding, job.bytes, length, result)
                            : Tcl_UtfToExternalDString(job.encoding, job.bytes, length, result);
    addHex(interp, bytes, Tcl_DStringLength(result));
    addHex(interp, Tcl_DStringValue(result) + Tcl_DStringLength(result),
           objc > 5 ? intOf(objv[5]) : 1);
    Tcl_DStringFree(result);
    return TCL_OK;
}

/* checked way encoding bytes flags ?raise?
 * Calls Tcl 8.7's Tcl_ExternalToUtfDStringEx or Tcl_UtfToExternalDStringEx. Returns the code, the
 * offset of any error, and the converted bytes. With `raise`, a failure is a Tcl error instead. */
COMMAND(checked) {
    JOB(job);
    GUARDED(Tcl_DString, result);
    GUARDED(int, offset);
    const int code = SLOT(job.isIn ? 658 : 659, int,
                          (Tcl_Interp*, Tcl_Encoding, const char*, int, int, Tcl_DString*, int*))(
        interp, job.encoding, job.bytes, job.length, intOf(objv[4]), result,
        objc > 5 ? NULL : offset);
    if (objc <= 5) {
        addInt(interp, code);
        addInt(interp, *offset);
        addHex(interp, Tcl_DStringValue(result), Tcl_DStringLength(result));
    }
    Tcl_DStringFree(result);
    return objc > 5 && code != TCL_OK ? TCL_ERROR : TCL_OK;
}

/* lookUp name ?fromValue? */
COMMAND(lookUp) {
    GUARDED(Tcl_Encoding, encoding);
    *encoding = NULL;
    if (objc > 2) {
        Tcl_GetEncodingFromObj(interp, objv[1], encoding);
    } else {
        *encoding = Tcl_GetEncoding(interp, Tcl_GetString(objv[1]));
    }
    if (*encoding == NULL) {
        return TCL_ERROR;
    }
    addText(interp, Tcl_GetEncodingName(*encoding));
    Tcl_FreeEncoding(*encoding);
    return TCL_OK;
}

COMMAND(environment) {
    GUARDED(Tcl_DString, name);
    addText(interp, Tcl_GetEncodingNameFromEnvironment(name));
    addInt(interp, Tcl_DStringLength(name));
    Tcl_DStringFree(name);
    return TCL_OK;
}

/* defaultFolder ?folder? */
COMMAND(defaultFolder) {
    if (objc > 1) {
        Tcl_SetDefaultEncodingDir(Tcl_GetString(objv[1]));
    }
    addText(interp, Tcl_GetDefaultEncodingDir());
    return TCL_OK;
}

/* The encoding "units" stores each Tcl_UniChar as big-endian bytes. It lacks U+FFFF, so that a
 * conversion can fail. */

typedef struct {
    Tcl_Encoding encoding;
    int flags; /* Every flag that the two procedures have been passed. */
    int longestSequence;
    int freed;
} Units;

static Units units;
enum { unitSize = sizeof(Tcl_UniChar), lacking = 0xFFFF };

static int unitsToUtf(ClientData data, const char* source, int length, int flags,
                      Tcl_EncodingState* state UNUSED, char* target, int room, int* read,
                      int* wrote, int* chars) {
    ((Units*)data)->flags |= flags;
    for (*read = *wrote = *chars = 0; *read + unitSize <= length; *read += unitSize, ++*chars) {
        int unit = 0;
        for (int i = 0; i < unitSize; ++i) {
            unit = unit << 8 | (unsigned char)source[*read + i];
        }
        if (room - *wrote < TCL_UTF_MAX) {
            return TCL_CONVERT_NOSPACE;
        }
        if (unit == lacking && (flags & TCL_ENCODING_STOPONERROR) != 0) {
            return TCL_CONVERT_SYNTAX;
        }
        if (unit >= 0xD800 && unit <= 0xDFFF) {
            const char surrogate[] = {'\xED', (char)(0x80 | (unit >> 6 & 63)),
                                      (char)(0x80 | (unit & 63))};
            memcpy(target + *wrote, surrogate, sizeof surrogate);
            *wrote += (int)sizeof surrogate;
        } else {
            *wrote += Tcl_UniCharToUtf(unit == lacking ? '?' : unit, target + *wrote);
        }
    }
    return *read < length ? TCL_CONVERT_MULTIBYTE : TCL_OK;
}

static int unitsFromUtf(ClientData data, const char* source, int length, int flags,
                        Tcl_EncodingState* state UNUSED, char* target, int room, int* read,
                        int* wrote, int* chars) {
    Units* seen = data;
    seen->flags |= flags;
    for (*read = *wrote = *chars = 0; *read < length; ++*chars) {
        if (!Tcl_UtfCharComplete(source + *read, length - *read)) {
            return TCL_CONVERT_MULTIBYTE;
        }
        if (room - *wrote < unitSize) {
            return TCL_CONVERT_NOSPACE;
        }
        Tcl_UniChar unit = 0;
        const int size = Tcl_UtfToUniChar(source + *read, &unit);
        if (unit == lacking && (flags & TCL_ENCODING_STOPONERROR) != 0) {
            return TCL_CONVERT_UNKNOWN;
        }
        const int sequence = (unsigned char)source[*read] >= 0xF0 ? 4 : size;
        seen->longestSequence = sequence > seen->longestSequence ? sequence : seen->longestSequence;
        for (int i = unitSize; i-- > 0;) {
            target[(*wrote)++] = (char)((unit == lacking ? '?' : unit) >> 8 * i);
        }
        *read += size;
    }
    return TCL_OK;
}

static void freeUnits(ClientData data) {
    ++((Units*)data)->freed;
}

COMMAND(defineUnits) {
    GUARDED(Tcl_EncodingType, type); /* The padding after nullSize stays junk. */
    type->encodingName = "units";
    type->toUtfProc = unitsToUtf;
    type->fromUtfProc = unitsFromUtf;
    type->freeProc = freeUnits;
    type->clientData = &units;
    type->nullSize = 2;
    units.encoding = Tcl_CreateEncoding(type);
    return TCL_OK;
}

/* Gives how often the encoding has been freed. */
COMMAND(releaseUnits) {
    Tcl_FreeEncoding(units.encoding);
    addInt(interp, units.freed);
    return TCL_OK;
}

/* Returns the flags and the longest UTF-8 sequence that the procedures of "units" have seen since
 * this command was last called. */
COMMAND(seenByUnits) {
    addInt(interp, units.flags);
    addInt(interp, units.longestSequence);
    units.flags = units.longestSequence = 0;
    return TCL_OK;
}

EXTENSION({"convert", convert}, {"stream", stream}, {"bare", bare}, {"whole", whole},
          {"checked", checked}, {"lookUp", lookUp}, {"environment", environment},
          {"defaultFolder", defaultFolder}, {"defineUnits", defineUnits},
          {"releaseUnits", releaseUnits}, {"seenByUnits", seenByUnits})
