# What must hold for every installed tree, however it was made.
source [file dirname [info script]]/../support/harness.tcl

# Only what is installed may be found.
unset env(TCLLIBPATH)

# The main job. It ends by printing where the shim came from.
writeFile job.tcl {
    package require sqlite3
    sqlite3 db :memory:
    set text \U1F91Dx
    puts [db eval {SELECT length($text), hex($text)}]
    regexp -line { (/.*)/[^/]*/libtclshim\.so$} [read [open /proc/self/maps]] -> packages
    puts $packages
}

# `packages` is the folder that should hold the Tcl package's own.
proc testInstalled {name prefix packages} {
    set command $prefix/bin/tclshim
    test "$name run" {the command runs Debian's SQLite extension in Tcl 9} -body {
        succeed $command run --tcl $::tclsh(9) job.tcl
    } -result "2 F09FA49D78\n$packages"

    test "$name package" {a plain Tcl 9 finds the package} -body {
        writeFile plain.tcl {package require tclshim; source job.tcl}
        succeed env TCLLIBPATH=[list $packages] $::tclsh(9) plain.tcl
    } -result "2 F09FA49D78\n$packages"

    test "$name conform" {the probe and its cases are there} -body {
        succeed $command conform --tcl $::tclsh(8.6)
    } -match glob -result {*with the shim conforms*}
}
