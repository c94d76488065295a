source [file dirname [info script]]/../support/harness.tcl

# The output of a script in a new tclsh that has the procedures of work.tcl. It must end well, and
# print no error.
proc working {version script} {
    set prologue [list source $::sourceDir/tests/reliability/work.tcl]
    set outcome [execute [list $::tclsh($version) [writeFile script.tcl $prologue\n$script]]]
    if {[dict get $outcome code] != 0 || [dict get $outcome err] ne ""} {
        error $outcome
    }
    string trimright [dict get $outcome out]
}
