# The script that `tclshim conform` runs in tclsh. It loads the probe like any other extension for
# Tcl 8.6, and sends the command two answers: Tcl's version, and then "loaded" or the error.

proc answer {text} {
    puts "\n= [string map {\n { }} $text]"
    flush stdout
}

# `dir` is the folder of the tclshim package. The command gives none for --without-shim.
lassign $argv probe dir
set load load
if {$dir ne ""} {
    source [file join $dir pkgIndex.tcl]
    package require tclshim
    set load tclshim::load
}

answer [info patchlevel]
if {[catch {$load $probe Probe} message]} {
    answer $message
} else {
    answer loaded
    probe
}
