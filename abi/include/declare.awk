# Writes a public header from the registry.
#
#     awk -v header=tclshimDecls.h|tclshim87.h -f declare.awk public.def utf32.def variants.def
#
# tclshimDecls.h has the layout of the two tables, and what each name means with TCL_UTF_MAX=4.
# tclshim87.h has the names that Tcl 8.6 lacks.

# Splits a row into field[1..count] and its parameter list. Gives the count.
function parse(row,    count) {
    sub(/\), (\([A-Za-z0-9:]+\))+\)$/, "))", row)  # The attributes are of no use here.
    match(row, /, \(.*\)\)$/)
    parameters = substr(row, RSTART + 2, RLENGTH - 3)
    row = substr(row, 1, RSTART - 1)
    sub(/^[A-Z_]*\(/, "", row)
    count = split(row, field, ", ")
    sub(/^\(\)$/, "(void)", parameters)
    gsub(/Tcl_ObjInternalRep/, "union &", parameters)
    sub(/Tcl_ObjInternalRep/, "union &", field[count])
    return count
}

function pointer(result, name) {
    return result " (*" name ")" parameters
}

function define(name, value) {
    return "#define " name " " value "\n"
}

function widen(name, value) {
    sub(/^Tcl(shim)?_?/, "Tcl_", name)
    wideNames = wideNames "#undef " name "\n" define(name, value)
}

function introduce(name, value) {
    newNames = newNames "#ifndef " name "\n" define(name, value) "#endif\n"
}

/^#ifndef TCLSHIM_WITHOUT_87/ { isNew = 1 }

/^TCLSHIM_RESERVED/ && isNew {
    gsub(/[^0-9]/, "")
    newSlots = newSlots "    void (*slot" $0 ")(void);\n"
}

/^TCLSHIM_SLOT/ {
    count = parse($0)
    number = field[1]; name = field[2]; unit = field[3]; result = field[count]
    member = "    " pointer(result, "slot" number) ";\n"
    if (FILENAME ~ /utf32\.def$/) {
        utf32Slots = utf32Slots member
        if (unit == "utf32") {
            introduce(name, "(tclshimStubsPtr->slot" number ")")
            widen(name, "(tclshimStubsPtr->slot" number ")")
        }
    } else if (isNew) {
        newSlots = newSlots member
        value = "(((const Tclshim_PublicStubs*)tclStubsPtr)->slot" number ")"
        introduce(name, value)
        if (unit == "utf32") {
            widen(name, value)
        }
    } else {
        oldCount = number + 1
        unitOf[number] = unit
        nameOf[number] = name
        typeOf[number] = pointer(result, "")
    }
}

/^TCLSHIM_VARIANT/ {
    count = parse($0)
    number = field[2]; name = field[3]
    slot = ")((const Tclshim_PublicStubs*)tclStubsPtr)->old[" number "])"
    if (field[1] == "tcl86" && unitOf[number] == "none") {
        widen(name, "((" typeOf[number] slot)  # One slot for both widths, which 8.6 cuts to 16 bits.
    } else if (field[1] == "tcl87" && name != nameOf[number] && name ~ /^Tcl_/) {
        introduce(name, "((" pointer(field[count], "") slot)
    }
}

END {
    print "/* Generated from tclshim's slot registry. Include tclshim.h, not this. */"
    print "#pragma GCC system_header\n"
    if (header == "tclshim87.h") {
        printf "%s", newNames
        exit
    }
    print "#ifdef __cplusplus\nextern \"C\" {\n#endif\n\nunion Tcl_ObjInternalRep;\n"
    start = "typedef struct {\n    int magic;\n    const void* hooks;"
    print start "\n    void (*old[" oldCount "])(void);\n" newSlots "} Tclshim_PublicStubs;\n"
    print start "\n" utf32Slots "} Tclshim_Stubs;\n"
    print "extern __attribute__((visibility(\"hidden\"))) const Tclshim_Stubs* tclshimStubsPtr;\n"
    print "#ifdef __cplusplus\n}\n#endif\n"
    print "#ifdef TCLSHIM_UTF32\n" wideNames "#endif"
}
