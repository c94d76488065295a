# Shared procedures for the tests that run whole programs. Each test file runs in tclsh8.6, in a
# scratch folder of its own.

package require tcltest 2.5
namespace import tcltest::test
tcltest::configure {*}$argv

# With this encoding, file names, arguments and output are plain bytes, so a test can pass and
# compare any bytes at all.
encoding system iso8859-1

set sourceDir $env(TCLSHIM_SOURCE_DIR)
set buildDir $env(TCLSHIM_BUILD_DIR)
set tclshim $buildDir/tools/tclshim
set tclsh(8.6) $env(TCLSH86)
set tclsh(9) $env(TCLSH9)

# The version of the Tcl 9 under test, such as 9.1.
set tcl9Version [exec $tclsh(9) << {puts [info tclversion]}]

set scratch [exec mktemp -d]
cd $scratch

proc readFile {path} {
    set channel [open $path rb]
    try {read $channel} finally {close $channel}
}

proc writeFile {path bytes {permissions 0o644}} {
    file mkdir [file dirname $path]
    set channel [open $path {WRONLY CREAT TRUNC BINARY} $permissions]
    try {puts -nonewline $channel $bytes} finally {close $channel}
    return $path
}

# Runs a program. Returns a dictionary: its exit code or signal, its output and its errors.
proc execute {command {input ""}} {
    # The program is run through sh, because Tcl's exec would treat some arguments as redirections.
    set words [lmap word $command {string cat ' [string map {' '\\''} $word] '}]
    set code 0
    try {
        exec /bin/sh -c "exec [join $words]" << $input > $::scratch/.out 2> $::scratch/.err
    } trap CHILDSTATUS {- options} - trap CHILDKILLED {- options} {
        set code [lindex [dict get $options -errorcode] 2]
    }
    dict create code $code out [readFile $::scratch/.out] err [readFile $::scratch/.err]
}

# Runs a program that must succeed, and returns its output.
proc succeed {args} {
    set result [execute $args]
    if {[dict get $result code] != 0} {
        error "$args ended with [dict get $result code]:\n[dict get $result out][dict get $result err]"
    }
    string trimright [dict get $result out] \n
}

proc tclshim {args} {
    execute [list $::tclshim {*}$args]
}

proc finish {} {
    set failed [expr {$tcltest::numTests(Failed) > 0 || $tcltest::numTests(Passed) == 0}]
    tcltest::cleanupTests
    cd /
    file delete -force $::scratch
    exit $failed
}
