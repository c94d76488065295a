# Builds extensions from extensions/, and asks `tclshim check` about them.
source [file dirname [info script]]/../support/harness.tcl
package require json

set include86 $env(TCL86_INCLUDE)
set tcl9 $env(TCL9_DIR)
set shimHeader [list -I$sourceDir/abi/include -I$buildDir/abi/include -isystem $include86]

# For each way of linking to Tcl: the compiler's flags, and then the linker's.
set ways [dict create \
    stubs    [list [list -DUSE_TCL_STUBS -I$include86] $env(TCL86_STUB_LIBRARY)] \
    copied   [list [list -DUSE_TCL_STUBS -I$include86] $sourceDir/tests/analysis/extensions/own_stubs.c] \
    imports  [list -I$include86 {}] \
    libtcl   [list -I$include86 -ltcl8.6] \
    stubs9   [list [list -DUSE_TCL_STUBS -I$tcl9/include] $tcl9/libtclstub.a] \
    imports9 [list -I$tcl9/include {}] \
    shim16   [list $shimHeader $buildDir/stubs/library/libtclshimstub.a] \
    shim32   [list [list -DTCL_UTF_MAX=4 {*}$shimHeader] $buildDir/stubs/library/libtclshimstub.a]]

set builds {}
foreach compiler {gcc clang} {
    foreach level {-O0 -O1 -O2 -O3} {
        lappend builds [list $compiler $level]
    }
}

# Compiles a file of extensions/, or one with a path of its own. Returns the library's path.
proc build {source way {command {gcc -O2}} args} {
    lassign [dict get $::ways $way] flags libraries
    set library $::scratch/lib[file rootname [file tail $source]][incr ::buildCount].so
    succeed env -u LD_PRELOAD {*}$command -shared -fPIC -w {*}$flags \
        [file join $::sourceDir/tests/analysis/extensions $source] {*}$args {*}$libraries -o $library
    return $library
}

# Builds an extension whose Probe_Init does the given work.
proc probe {way body {declarations ""} args} {
    set source [writeFile $::scratch/probe.c [string cat "#include <tcl.h>\n$declarations\n" \
        "int Probe_Init(Tcl_Interp* interp) {\n$body\nreturn TCL_OK;\n}\n"]]
    build $source $way {gcc -O2} {*}$args
}
set initStubs {if (!Tcl_InitStubs(interp, "8.6-", 0)) return TCL_ERROR;}

proc stripped {library} {
    succeed strip -o $library.stripped $library
    return $library.stripped
}

# The JSON report, with the exit code as one more key.
proc report {args} {
    set result [tclshim check --json {*}$args]
    dict replace [json::json2dict [dict get $result out]] code [dict get $result code]
}

# The values of some keys in the report on one binary.
proc about {library keys args} {
    set binary [lindex [dict get [report {*}$args $library] binaries] 0]
    lmap key $keys {
        if {$key in {value_types helpers reasons}} {
            dict get $binary $key
        } else {
            list {*}[dict get $binary $key]
        }
    }
}

# The options with which check judges for the Tcl that runIn runs.
proc optionsFor {version withShim} {
    list --tcl-version [expr {$version == 9 ? $::tcl9Version : $version}] \
        {*}[lrepeat [expr {!$withShim}] --without-shim]
}

# "EXIT-CODE: REASONS" for the default target, or the one that the options name.
proc verdictOf {library args} {
    set report [report {*}$args $library]
    string cat [dict get $report code] ": " \
        [join [dict get [lindex [dict get $report binaries] 0] reasons] "; "]
}

# Runs a script in a Tcl, with the shim or without it.
proc runIn {version withShim script} {
    set prelude [expr {$withShim ? "package require tclshim\n" : ""}]
    execute [list $::tclsh($version) [writeFile $::scratch/script.tcl $prelude$script]]
}

proc without {names others} {
    lmap name $names {
        if {$name in $others} continue
        set name
    }
}
