# Fails unless the subjects' scripts call every hand-written adapter, as Tcl 9's trace shows.
#
#     tclsh coverage.tcl SCRIPT EXTENSION ?SCRIPT EXTENSION ...?

set here [file dirname [info script]]
source $here/registry.tcl

set env(TCLSHIM_TRACE) 1
foreach {script extension} $argv {
    set trace [exec sh -c {"$@" 2>&1 >/dev/null} - $env(TCLSH90) $here/run.tcl $script $extension \
        | awk {!seen[$0]++}]
    foreach {- slot} [regexp -all -inline -line {^tclshim: call \w+ \((.*)\)$} $trace] {
        set called($slot) 1
    }
}

# tests/strings covers the services impl32 and compat16. No 8.6 extension can reach the utf32 table,
# which tests/headers covers.
set count 0
set untested {}
foreach row [registryRows] {
    dict with row {}
    if {$service in {bridge stubs} && $table ne "utf32"} {
        incr count
        if {![info exists "called($table $number)"]} {
            lappend untested $name
        }
    }
}
puts "$count adapters, [llength $untested] untested: $untested"
exit [expr {$count == 0 || [llength $untested] > 0}]
