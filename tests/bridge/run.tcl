# Runs one subject's script in this Tcl, and prints a line for each of its cases.
#
#     tclsh run.tcl SCRIPT EXTENSION
#
# Tcl 8.6 stays stock. Tcl 9 gets tclshim first.

set isTcl9 [package vsatisfies [package provide Tcl] 9]

# Text in ASCII, with a character above U+FFFF the same from both Tcls.
proc printable {text} {
    if {![regexp {[^ -~]} $text]} {
        return $text
    }
    set printable ""
    set bytes [encoding convertto {*}[expr {$::isTcl9 ? {-profile tcl8} : {}}] utf-8 $text]
    binary scan $bytes cu* codes
    foreach code $codes {
        append printable [format [expr {$code < 32 || $code > 126 ? {\x%02X} : {%c}}] $code]
    }
    return $printable
}

# Both Tcls must give the same code and result for the script. It may raise an error only if it
# catches it, so that a mistake in the test cannot pass as agreement.
proc same {name script} {
    puts "[printable $name]: [printable [uplevel 1 $script]]"
}

# The same, for an answer that changed in a patch release of 8.6. tclshim answers as the release that
# it was built with, so the case is left out where the Tcl to compare with is on the other side.
proc sameAround {release name script} {
    set isNewer [lmap version [list $::env(TCL86_BUILT_WITH) $::referenceRelease] {
        package vsatisfies $version $release
    }]
    if {[tcl::mathop::== {*}$isNewer]} {
        tailcall same $name $script
    }
}
set referenceRelease [exec $env(TCLSH86) << {puts [info patchlevel]}]

# The script must give this result.
proc expect {name script expected} {
    set result [uplevel 1 $script]
    if {$result ne $expected} {
        error "$name gave\n    [printable $result]\nand not\n    [printable $expected]"
    }
    puts "[printable $name]: as expected"
}

# The same, for what Tcl 8.6 has no counterpart of.
proc expectIn9 {name script expected} {
    if {$::isTcl9} {
        tailcall expect $name $script $expected
    }
    puts "[printable $name]: as expected"
}

# The message and error code of a script that must fail.
proc failure {script} {
    if {[catch {uplevel 1 $script} message options] != 1} {
        error "no error from: $script"
    }
    list $message [dict get $options -errorcode]
}

# Seeded, and the same in both Tcls.
expr {srand(622)}
proc random {limit} {
    expr {int(rand() * $limit)}
}
proc pick {choices} {
    lindex $choices [random [llength $choices]]
}

lassign $argv script extension
if {$isTcl9} {
    package require tclshim
}
load $extension Subject
source -encoding utf-8 $script
