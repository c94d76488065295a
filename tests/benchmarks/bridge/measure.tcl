# Measures what the bridge costs, in Tcl 9. The two sides of each ratio take turns, and each figure
# is the fastest of its rounds.
#
# Usage: tclsh9.0 measure.tcl OLD-WORKLOAD NATIVE-WORKLOAD

lassign $argv oldWorkload nativeWorkload

# Runs the scripts by turns, and returns the least time, in microseconds, that each reports.
proc fastest {rounds args} {
    set best [lrepeat [llength $args] Inf]
    for {set round 0} {$round < $rounds} {incr round} {
        set best [lmap script $args time $best {expr {min($time, [uplevel 1 $script])}}]
    }
    return $best
}

proc heading {title first second} {
    puts [format "\n%-26s %10s %10s %7s" $title $first $second ratio]
}

proc row {name first second} {
    puts [format "%-26s %7.2f us %7.2f us %7.3f" $name $first $second [expr {$first / $second}]]
}

proc compare {first second cases} {
    set totals {0 0}
    foreach {name body} $cases {
        foreach side [list $first $second] {
            $side eval [list proc case {words} $body]
        }
        if {[$first eval {case $words}] ne [$second eval {case $words}]} {
            error "the two sides disagree on $name"
        }
        set timing {lindex [time {case $words} 100] 0}
        set times [fastest 300 {$first eval $timing} {$second eval $timing}]
        row $name {*}$times
        set totals [lmap total $totals time $times {expr {$total + $time}}]
    }
    row "all of them" {*}$totals
}

proc newInterp {} {
    set interp [interp create]
    $interp eval {set words [lmap i [lseq 50] {string cat word [expr {$i * 7919}]}]}
    return $interp
}

# This interpreter is made before the shim is loaded, so it keeps Tcl's own commands.
set stock [newInterp]
package require tclshim
set shimmed [newInterp]
set old [newInterp]
set native [newInterp]
load $oldWorkload Workload $old
load $nativeWorkload Workload $native

heading "A call-heavy extension" "for 8.6" "for Tcl 9"
compare $old $native {
    commands          {for {set i 0} {$i < 50} {incr i} {set sum [add $i 1000]}; return $sum}
    lists             {lists $words}
    "hash tables"     {hashes $words}
    "dynamic strings" {strings $words}
    "own Tcl_ObjType" {points $words}
}

heading "No old extension" "with shim" stock
compare $shimmed $stock {
    "lists and strings" {string length [join [lsort [lmap word $words {string toupper $word}]]]}
    "dictionaries"      {foreach word $words {dict incr seen $word}; dict size $seen}
    "package require"   {foreach word $words {package require Tcl 9}}
}

# Returns the microseconds that a new tclsh takes to run a script, after it has read the package indexes.
proc startUp {tclsh script} {
    exec $tclsh << "catch {package require absent}; puts \[lindex \[[list time $script]] 0]"
}
lassign [fastest 30 {startUp $env(TCLSH9) {package require tclshim; package require sqlite3}} \
                    {startUp $env(TCLSH86) {package require sqlite3}}] withShim inStock86
puts [format "\nRequiring tclshim and SQLite takes %.1f ms. SQLite alone takes %.1f ms in Tcl 8.6." \
    [expr {$withShim / 1000.0}] [expr {$inStock86 / 1000.0}]]
