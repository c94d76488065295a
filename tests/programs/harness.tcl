# Runs a program on the real Tcl 8.6 and under `tclshim exec`.
source [file dirname [info script]]/../support/harness.tcl

set here $sourceDir/tests/programs
set env(HOME) $scratch
unset -nocomplain env(TCLLIBPATH)

# The Tcl 9 of a later Debian needs that release's C library, and so then does the program.
set withLibc [expr {[info exists env(NEEDS_OWN_LIBC)] ? [list $env(TCL9_DIR)/exec] : {}}]

proc onDropIn {command {input ""}} {
    execute [list timeout 60 $::tclshim exec --tcl $::tclsh(9) {*}$::withLibc {*}$command] $input
}

# The Tcl libraries that the dynamic linker starts, in any process, while a command runs.
proc tclsStartedBy {command input resultName} {
    upvar 1 $resultName result
    set debug $::scratch/linker[incr ::linkerRuns]
    set result [onDropIn [list /usr/bin/env LD_DEBUG=libs LD_DEBUG_OUTPUT=$debug {*}$::withLibc {*}$command] $input]
    set text [join [lmap file [glob $debug.*] {readFile $file}]]
    lsort -unique [lmap {- folder name} [regexp -all -inline {calling init: (\S*)/libtcl([89])\.\d\.so} $text] {
        expr {$name == 9 ? "Tcl 9" : [file tail $folder] eq "drop_in" ? "drop-in" : "real 8.6"}
    }]
}

# A test that a command succeeds, prints what matches the pattern, and does just the same on Tcl 9.
proc same {name command pattern {input ""}} {
    test $name "$name works on Tcl 9 as on 8.6" [list apply {{command pattern input} {
        set expected [execute [list timeout 60 {*}$command] $input]
        if {[dict get $expected code] != 0 || ![string match $pattern [dict get $expected out]]} {
            error "on Tcl 8.6 it gave: $expected"
        }
        set tcls [tclsStartedBy $command $input actual]
        expr {$actual eq $expected ? $tcls : "on 8.6: $expected\non Tcl 9: $actual"}
    }} $command $pattern $input] {{Tcl 9} drop-in}
}
