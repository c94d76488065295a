# Shared procedures for the tests of extensions that are built with tclshim's headers and stub
# library. No test runs `package require tclshim` in this interpreter, because each extension must
# load the package by itself.
package require tcltest
namespace import tcltest::test
tcltest::configure {*}$argv

set isTcl9 [package vsatisfies [package provide Tcl] 9]
set hands [encoding convertfrom utf-8 \xF0\x9F\xA4\x9D]

proc extension {name} {
    file join $::env(TCLSHIM_BUILD_DIR) tests stubs lib$name.so
}

proc example {name} {
    file join $::env(TCLSHIM_BUILD_DIR) examples lib$name.so
}

# Loads a test extension, and moves its commands to a namespace of its name.
proc loadAs {name} {
    set before [info commands ::*]
    load [extension $name] Subject
    foreach command [info commands ::*] {
        if {$command ni $before && [info procs $command] eq ""} {
            rename $command ::$name$command
        }
    }
}

# Runs a script in a new process of this Tcl. Returns all that it prints, even if it fails.
proc outputOf {script} {
    catch {exec [info nameofexecutable] << $script 2>@1} output
    return $output
}

proc finish {} {
    set isGood [expr {$::tcltest::numTests(Failed) == 0 && $::tcltest::numTests(Passed) > 0}]
    tcltest::cleanupTests
    exit [expr {!$isGood}]
}
