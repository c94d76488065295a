# Defines procedures that use worker.c, and that raise an error at any wrong answer.

package require tclshim

set emoji [encoding convertfrom utf-8 \xF0\x9F\xA4\x9D]

proc workerPath {kind} {
    return $::env(TCLSHIM_BUILD_DIR)/tests/reliability/libworker_$kind.so
}

proc loadWorker {kind} {
    tclshim::load [workerPath $kind] Subject
}

proc check {actual expected} {
    if {$actual ne $expected} {
        error "got \"$actual\", not \"$expected\""
    }
}

# Ten operations, on values that no earlier round has had.
proc round {number} {
    set counter [counter $number]
    check [isCounter $counter] 1
    check [llength [append counter " x"]] 2
    check [llength [counter $number]] 1
    set size [string length $number]
    check [units $::emoji$number] [expr {2 + $size}]
    check [tclshim::string length $::emoji$number] [expr {1 + $size}]
    check [bytes \u20AC$number] [expr {1 + $size}]
    check [isAbsolute ~/$number] 1
    check [digest "$::emoji [string repeat {$word } 40]$number"] "0122 2 [expr {245 + $size}]"
    watch local
    set local $number
    check $::mirror $number
    set channel [sink]
    puts $channel $number
    flush $channel
    check [fconfigure $channel -total] [expr {$size + 1}]
    close $channel
}

proc work {first count} {
    for {set number $first} {$number < $first + $count} {incr number} {
        round $number
    }
}

# Keeps a Tcl_Obj of each of tclshim's Tcl_ObjTypes in ::kept.
proc keepValues {} {
    set ::kept [list $::emoji[pid] [pid]$::emoji \u20AC[pid] ~/[pid]]
    units [lindex $::kept 0]
    tclshim::string index [lindex $::kept 1] 1
    bytes [lindex $::kept 2]
    isAbsolute [lindex $::kept 3]
}

# Does the same, and also leaves everything of the extension's that Tcl must clear away at the end.
proc keepEverything {} {
    keepValues
    set ::counter [counter 1]
    watch ::watched
    puts -nonewline [sink] unflushed
}
