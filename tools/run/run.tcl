# The script that `tclshim run` gives to tclsh. It turns the shim on, sets the variables as they
# would be for the user's script, and leaves that script to launcher.cpp.

apply {{dir launcher encoding script args} {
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
