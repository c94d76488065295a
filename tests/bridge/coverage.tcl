# Fails unless the subjects' scripts call every hand-written adapter, as Tcl 9's trace shows.
#
#     tclsh coverage.tcl SCRIPT EXTENSION ?SCRIPT EXTENSION ...?

set here [file dirname [info script]]
source $here/registry.tcl

# The trace has millions of lines, so it is buffered. A script passes on that of its own child
# processes in its output.
proc traceOf {args} {
    close [file tempfile output]
    try {
        exec sh -c {stdbuf -e 64K "$@" 2>&1 >"$0"} $output {*}$args | \
            awk {$2 == "call" && !seen[$4 $5]++ {print $1, $2, $3, $4, $5}} - $output
    } finally {
        file delete $output
    }
}

set env(TCLSHIM_TRACE) 1
foreach {script extension} $argv {
    set trace [traceOf $env(TCLSH9) $here/run.tcl $script $extension]
    foreach {- slot} [regexp -all -inline -line {^tclshim: call \w+ \((.*)\)$} $trace] {
        set called($slot) 1
    }
}

# tests/impl32 covers the services impl32 and compat16. No 8.6 extension can reach the utf32 table,
# which tests/stubs covers, or the functions that 8.6 lacks.
set count 0
set untested {}
foreach row [registryRows] {
    dict with row {}
    if {$service in {bridge loader} && $table ne "utf32" && $on8 ne "absent"} {
        incr count
        if {![info exists "called($table $number)"]} {
            lappend untested $name
        }
    }
}
puts "$count adapters, [llength $untested] untested: $untested"
exit [expr {$count == 0 || [llength $untested] > 0}]
