# What `tclshim conform` gives tclsh as its script. It loads the probe as any extension for Tcl 8.6
# is loaded, and says so in two answers: Tcl's version, then "loaded" or why not.

proc answer {text} {
    puts "\n= [string map {\n { }} $text]"
    flush stdout
}

# Without a folder for the package, the shim stays off.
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
