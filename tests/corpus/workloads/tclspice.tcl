source [file join [file dirname [info script]] .. harness.tcl]
startDisplay
package require Tk 8.6
package require BLT
load [glob /usr/lib/*/libspice.so.0] spice ;# Debian's index names a file that it does not ship.

step "source" {
    writeBytes $scratch/divider.cir [join {
        divider {v1 in 0 dc 0} {r1 in out 1k} {r2 out 0 3k} {.options norefvalue} .end {}
    } \n]
    spice::source $scratch/divider.cir
}
step "sweep" {spice::dc v1 0 4 1; spice::plot_datapoints 0} 5
step "into a vector" {
    blt::vector create out
    spice::vectoblt out out
    lmap volts [out range 0 end] {format %.3f $volts}
} {0.000 0.750 1.500 2.250 3.000}
step "variables" {lsort [spice::plot_variables 0]}
fails "missing vector" {spice::vectoblt out none} *

finish
