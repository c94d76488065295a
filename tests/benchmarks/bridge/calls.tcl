# Measures what single calls cost an old extension in Tcl 9. Each loop of calls.c runs in a build for
# Tcl 8.6 and in a build for Tcl 9 by turns, and the least CPU time of each counts. The last column
# is the ratio for a build for 8.6 that also allocates a Tcl_ObjType at run time.
#
# Usage: tclsh9.0 calls.tcl BUILD-FOR-8.6 BUILD-FOR-TCL-9 BUILD-FOR-8.6-WITH-ALLOCATED-TYPE

package require tclshim
lassign $argv oldBuild nativeBuild guardedBuild

set rounds 100
set callsPerRound 20000

proc interpWith {build} {
    set interp [interp create]
    load $build Calls $interp
    return $interp
}

# Returns a dictionary that gives, for each loop, the nanoseconds that one call takes in `old` and in
# `native`. A round runs every loop, so that a busy moment cannot spoil all the rounds of one loop.
proc measure {old native} {
    set names [$native eval calls::names]
    set best [concat {*}[lmap name $names {list $name {Inf Inf}}]]
    for {set round 0} {$round < $::rounds} {incr round} {
        foreach name $names {
            lassign [$old eval [list calls::run $name $::callsPerRound]] oldTime oldSum
            lassign [$native eval [list calls::run $name $::callsPerRound]] nativeTime nativeSum
            if {$oldSum != $nativeSum} {
                error "the two builds disagree on $name"
            }
            dict set best $name [lmap time [list $oldTime $nativeTime] least [dict get $best $name] {
                expr {min($least, double($time) / $::callsPerRound)}
            }]
        }
    }
    return $best
}

proc ratiosOf {times} {
    dict map {name pair} $times {tcl::mathop::/ {*}$pair}
}

proc geometricMean {ratios} {
    expr {[tcl::mathop::* {*}[dict values $ratios]] ** (1.0 / [dict size $ratios])}
}

proc worst {ratios} {
    tcl::mathfunc::max {*}[dict values $ratios]
}

set native [interpWith $nativeBuild]
set times [measure [interpWith $oldBuild] $native]
set guardedTimes [measure [interpWith $guardedBuild] $native]
set ratios [ratiosOf [dict remove $times typePtr]]
set guardedRatios [ratiosOf [dict remove $guardedTimes typePtr]]

puts [format "%-26s %10s %10s %7s %15s" Call "for 8.6" "for Tcl 9" ratio "allocated type"]
dict for {name pair} [dict remove $times typePtr] {
    puts [format "%-26s %7.1f ns %7.1f ns %7.2f %15.2f" $name {*}$pair \
        [dict get $ratios $name] [dict get $guardedRatios $name]]
}
foreach {title summary} {"Geometric mean" geometricMean Worst worst} {
    puts [format "%-48s %7.2f %15.2f" $title [$summary $ratios] [$summary $guardedRatios]]
}

lassign [dict get $guardedTimes typePtr] guarded plain
puts [format "\nStoring and testing a typePtr: %.1f ns for Tcl 9, %.1f ns for 8.6, %.1f ns with guards" \
    $plain [lindex [dict get $times typePtr] 0] $guarded]
