# The tests that every installed tree must pass, whether Meson or the .deb installed it.
source [file dirname [info script]]/../support/harness.tcl

# Hide the build folder's package, so that tclsh can find only the installed one.
unset env(TCLLIBPATH)

# This script uses an old extension, and ends by printing where the shim was loaded from.
writeFile job.tcl {
    package require sqlite3
    sqlite3 db :memory:
    set text \U1F91Dx
    puts [db eval {SELECT length($text), hex($text)}]
    regexp -line { (/.*)/[^/]*/libtclshim\.so$} [read [open /proc/self/maps]] -> packages
    puts $packages
}

# Tests the tree below `prefix`. The Tcl package should be in a subfolder of `packages`.
proc testInstalled {name prefix packages} {
    set command $prefix/bin/tclshim
    test "$name run" {the command runs Debian's SQLite extension in Tcl 9} -body {
        succeed $command run --tcl $::tclsh(9) job.tcl
    } -result "2 F09FA49D78\n$packages"

    test "$name package" {a plain Tcl 9 finds the package} -body {
        writeFile plain.tcl {package require tclshim; source job.tcl}
        succeed env TCLLIBPATH=[list $packages] $::tclsh(9) plain.tcl
    } -result "2 F09FA49D78\n$packages"

    test "$name exec" {the drop-in finds the package beside it} -body {
        succeed $command exec --tcl $::tclsh(9) /usr/bin/tclsh8.6 job.tcl
    } -match glob -result "2 *\n[string map {[ \\[ ] \\]} $packages]"

    test "$name conform" {the probe and its cases are there} -body {
        succeed $command conform --tcl $::tclsh(8.6)
    } -match glob -result {*with the shim conforms*}
}
