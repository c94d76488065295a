# For the tests that compile their own libraries, because they are about how those are linked.
source [file dirname [info script]]/harness.tcl

set headers(8) [list -I$env(TCL86_INCLUDE)]
set headers(9) [list -I$env(TCL9_DIR)/include]
set stubs(8) [list {*}$headers(8) -DUSE_TCL_STUBS $env(TCL86_STUB_LIBRARY)]
set stubs(9) [list {*}$headers(9) -DUSE_TCL_STUBS $env(TCL9_DIR)/libtclstub.a]

# Compiles C text into a library, or C++ if it links to libstdc++. As in old C, a function need not
# be declared. COUNT is 3 with Tcl 8.6's functions, and 2 with Tcl 9's.
proc library {path text args} {
    file mkdir [file dirname $path]
    set source [writeFile source.[expr {"-lstdc++" in $args ? "cpp" : "c"}] "$text\n"]
    set language [expr {$source eq "source.c" ? "-Wno-error=implicit-function-declaration -Wno-error=int-conversion
        -Wno-error=incompatible-pointer-types" : ""}]
    succeed gcc -shared -fPIC -w {*}$language {-DCOUNT=Tcl_NumUtfChars("\xF0\x9F\xA4\x9Dx", -1)} \
        -I$::sourceDir/tests/loader $source -Wl,--no-as-needed {*}$args -o $path
}

# The text of a function that starts with Tcl_InitStubs, and sets the variable `answer` to a number.
proc starter {function expression {declarations ""}} {
    return "#include <tcl.h>\n$declarations
        int ${function}(Tcl_Interp* interp) {
            if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) return TCL_ERROR;
            Tcl_SetVar2Ex(interp, \"answer\", 0, Tcl_NewWideIntObj($expression), TCL_GLOBAL_ONLY);
            return TCL_OK;
        }"
}

# A test whose script has the same result on stock Tcl 8.6 as on Tcl 9 with tclshim.
proc same {name description script expected} {
    test $name $description \
        [list apply {{script} {list [inStock 8.6 $script] [inShim 9 $script]}} $script] \
        [list $expected $expected]
}
