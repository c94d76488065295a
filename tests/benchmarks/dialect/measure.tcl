# Measures what the dialect costs old code, and Tcl 9 code beside it. Each side of a ratio is a
# process of its own. The two take turns, and the least time of each counts.

set here [file dirname [file normalize [info script]]]
set processes 5
set rounds 30

proc ask {worker script} {
    puts $worker "puts \[string map {\\n { }} \[[list eval $script]\]\]; flush stdout"
    flush $worker
    if {[gets $worker answer] < 0} {
        error "a worker has ended"
    }
    return $answer
}

# A side is a tclsh, and what it runs before the workloads of `file`.
proc compare {title file first second} {
    set best {}
    for {set process 0} {$process < $::processes} {incr process} {
        set workers [lmap side [list $first $second] {
            set worker [open |[list [lindex $side 0] 2>@1] r+]
            set workloads [ask $worker "[lindex $side 1]; [list source $::here/$file]; set workloads"]
            set worker
        }]
        dict for {name command} $workloads {
            if {[ask [lindex $workers 0] $command] ne [ask [lindex $workers 1] $command]} {
                error "the two sides disagree on $name"
            }
            set least [expr {[dict exists $best $name] ? [dict get $best $name] : {Inf Inf}}]
            for {set round 0} {$round < $::rounds} {incr round} {
                set least [lmap worker $workers time $least {
                    expr {min($time, [lindex [ask $worker [list time $command 3]] 0])}
                }]
            }
            dict set best $name $least
        }
        lmap worker $workers {close $worker}
    }
    puts "\n$title"
    dict for {name times} $best {
        lappend ratios [expr {double([lindex $times 0]) / [lindex $times 1]}]
        puts [format "%-24s %9.1f us %9.1f us %7.3f" $name {*}$times [lindex $ratios end]]
    }
    puts [format "%-50s %7.3f" "Geometric mean" [expr {[tcl::mathop::* {*}$ratios] ** (1.0 / [llength $ratios])}]]
    puts [format "%-50s %7.3f" Worst [tcl::mathfunc::max {*}$ratios]]
}

set stock86 [list $env(TCLSH86) {}]
set stock9 [list $env(TCLSH9) {}]
set beside [list $env(TCLSH9) {package require tclshim; package require sqlite3; package require tar}]
set old [list $env(TCLSH9) {package require tclshim; tclshim::dialect 8.6}]

compare "Tcl 9 code beside old packages, and in stock Tcl 9" plain.tcl $beside $stock9
compare "tcllib as old code, and in Tcl 8.6" tcllib.tcl $old $stock86
compare "Old code, and Tcl 8.6" plain.tcl $old $stock86
compare "For comparison: stock Tcl 9, and Tcl 8.6" plain.tcl $stock9 $stock86
