# The script that `tclshim run` gives to tclsh. It turns the shim on, sets the variables as they
# would be for the user's script, and leaves that script to launcher.cpp.
#
# An old program also starts its own tclsh through this script, with the dialect "child". The other
# arguments are then any that tclsh takes, so there may be -encoding, or no script.

apply {{dir launcher encoding dialect args} {
    set restart [list [file normalize [info script]] $dir $launcher "" child]
    set isChild [expr {$dialect eq "child"}]
    if {$isChild && [llength $args] > 2 && [lindex $args 0] eq "-encoding"} {
        set args [lassign $args - encoding]
    }
    set readsInput [expr {$isChild && ([llength $args] == 0 || [string match -* [lindex $args 0]])}]
    if {$readsInput} {
        set script [info nameofexecutable]
    } else {
        set args [lassign $args script]
    }
    if {[catch {
        if {[package provide Tk] ne ""} {
            error "this is a wish, not a tclsh. Let the script call \"package require Tk\""
        }
        package require Tcl 8.6-
        # The launcher comes first, since the shim would spend time on analysing it.
        load $launcher Launcher
        source [file join $dir pkgIndex.tcl]
        package require tclshim
        set ::argv0 $script
        set ::argv $args
        set ::argc [llength $args]
    } message]} {
        puts stderr "tclshim: cannot run in [info nameofexecutable]: $message"
        exit 2
    }
}} {*}$argv
