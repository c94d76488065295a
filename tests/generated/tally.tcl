# Counts the results of the seeds, prints them, and decides whether the run has passed.

namespace eval tally {
    variable counts {}
    variable seeds 0
    variable failures 0

    # The share of `unknown` and refused extensions is judged only in a run of at least this many
    # seeds. In a smaller one, chance would decide.
    variable largeRun 500
    variable allowedPercent 2
}

# Records a seed that could not be tried, because it is wrong even without tclshim.
proc tally::fault {seed message} {
    variable seeds
    variable failures
    incr seeds
    incr failures
    puts "seed $seed: FAULT OF THE GENERATOR: $message"
}

proc tally::record {seed results} {
    variable counts
    variable seeds
    variable failures
    incr seeds
    foreach result $results {
        lassign $result shell verdict outcome detail
        dict incr counts [list $shell $verdict $outcome]
        set isFailure [expr {$verdict eq "error" || ($verdict eq "works" && $outcome ne "same")}]
        incr failures $isFailure
        if {$isFailure || $verdict ne "works"} {
            set mark [expr {$isFailure ? "FAILED: " : ""}]
            puts "seed $seed: $mark$verdict, $outcome in [dict get $::option(versions) $shell]: $detail"
        }
    }
}

# Prints a table for each Tcl 9. Returns whether the run has passed.
proc tally::report {expectedSeeds} {
    variable counts
    variable seeds
    variable failures
    variable largeRun
    variable allowedPercent
    foreach shell $::option(tcl9) {
        puts [format "\n%-12s %8s %8s %8s" "Tcl [dict get $::option(versions) $shell]" same differs crashes]
        set unproven 0
        foreach verdict {works unknown refused} {
            set row [lmap outcome {same differs crashes} {
                set key [list $shell $verdict $outcome]
                expr {[dict exists $counts $key] ? [dict get $counts $key] : 0}
            }]
            puts [format "%-12s %8d %8d %8d" $verdict {*}$row]
            if {$verdict ne "works"} {
                incr unproven [tcl::mathop::+ {*}$row]
            }
        }
        if {$seeds >= $largeRun && 100 * $unproven > $allowedPercent * $seeds} {
            puts "FAILED: $unproven of $seeds are unknown or refused, which is more than $allowedPercent%"
            incr failures
        }
    }
    if {$seeds != $expectedSeeds} {
        puts "FAILED: only $seeds of $expectedSeeds seeds were tried"
        incr failures
    }
    puts "\n$seeds seeds, $failures failures"
    expr {$failures == 0}
}
