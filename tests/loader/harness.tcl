# Each test of the loader runs in a new tclsh, because a library is loaded once for each process.
source [file dirname [info script]]/../support/harness.tcl

set extensions $buildDir/tests/loader

# The result of a script in that Tcl, where $dir is the folder of the test extensions.
proc inStock {version script} {
    set prologue [list set dir $::extensions]
    succeed $::tclsh($version) [writeFile script.tcl "$prologue\nputs \[[list eval $script]\]"]
}

proc inShim {version script} {
    inStock $version "package require tclshim\n$script"
}

# What hello.c answers: its major version, and its count of the characters in an emoji and an x.
set old {hello 8 3}
set native {hello 9 2}
