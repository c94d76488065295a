# Each case lays out a few files in a fresh folder, and runs its main script in a fresh Tcl 9.

package require tcltest 2.5
tcltest::configure {*}$argv

# Pieces of scripts, which a file can use as @NAME@.
set pieces {
    @GUARD@ {if {![package vsatisfies [package provide Tcl] 8.5]} return}
    @OLD@ {[list load $dir/libprobe.so Probe]}
    @NEW@ {[list load $dir/libtcl9probe.so Probe]}
    @SOURCE@ {[list source $dir/init.tcl]}
    @SHIM@ {package require tclshim; lappend auto_path [pwd]/lib}
    @SEEN@ {[string index [package provide Tcl] 0][string index [info tclversion] 0]}
}

# `files` maps each name to its bytes. A name that ends in .so gets that build of probe.cpp.
proc layOut {folder files} {
    foreach {name bytes} $files {
        set path $folder/$name
        file mkdir [file dirname $path]
        if {[file extension $name] eq ".so"} {
            file copy $::env(TCLSHIM_BUILD_DIR)/tests/dialect/[file tail $name] $path
        } else {
            set channel [open $path wb]
            puts -nonewline $channel [string map $::pieces $bytes]
            close $channel
        }
    }
}

proc runMain {files main variables {shell {}}} {
    if {$shell eq ""} {
        set shell $::env(TCLSH9)
    }
    set folder [file normalize [exec mktemp -d]]
    try {
        layOut $folder [list {*}$files main.tcl $main]
        cd $folder
        string map [list $folder/ ""] [exec env {*}$variables $shell main.tcl 2>@1]
    } finally {
        cd /
        file delete -force $folder
    }
}

# The main script must print `expected`, and nothing else on either stream.
proc scenario {name files main expected {variables {}}} {
    tcltest::test $name {} -body [list runMain $files $main $variables] -result $expected
}

proc finish {} {
    set failed [expr {$tcltest::numTests(Failed) > 0 || $tcltest::numTests(Passed) == 0}]
    tcltest::cleanupTests
    exit $failed
}
