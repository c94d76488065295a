# Runs one subject's script in this Tcl, and prints a line for each of its cases.
#
#     tclsh run.tcl SCRIPT EXTENSION
#
# Tcl 8.6 runs the script as stock Tcl, and Tcl 9 loads tclshim first. The script states its cases
# with the procedures below, and compare.tcl compares what the two Tcls print.

set isTcl9 [package vsatisfies [package provide Tcl] 9]

# Returns the text in printable ASCII, with other characters as the \xNN bytes of their UTF-8. A
# character above U+FFFF then looks the same from both Tcls.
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

# A case in which both Tcls must give the same result for the script. An error that the script does
# not catch ends the run, so that a mistake in the test cannot pass as agreement.
proc same {name script} {
    puts "[printable $name]: [printable [uplevel 1 $script]]"
}

# Like `same`, for an answer that changed in `release`, a patch release of 8.6. tclshim answers as
# the release that it was built with. So the case is left out if that release and the 8.6 to compare
# with are on opposite sides of the change.
proc sameAround {release name script} {
    set isNewer [lmap version [list $::env(TCL86_BUILT_WITH) $::referenceRelease] {
        package vsatisfies $version $release
    }]
    if {[tcl::mathop::== {*}$isNewer]} {
        tailcall same $name $script
    }
}
set referenceRelease [exec $env(TCLSH86) << {puts [info patchlevel]}]

# A case in which the script must give the expected result, in both Tcls.
proc expect {name script expected} {
    set result [uplevel 1 $script]
    if {$result ne $expected} {
        error "$name gave\n    [printable $result]\nand not\n    [printable $expected]"
    }
    puts "[printable $name]: as expected"
}

# Like `expect`, but the script runs only in Tcl 9. It is for what 8.6 lacks or gets wrong.
proc expectIn9 {name script expected} {
    if {$::isTcl9} {
        tailcall expect $name $script $expected
    }
    puts "[printable $name]: as expected"
}

# Returns the message and error code of a script that must fail.
proc failure {script} {
    if {[catch {uplevel 1 $script} message options] != 1} {
        error "no error from: $script"
    }
    list $message [dict get $options -errorcode]
}

# The seed is fixed, so that both Tcls make the same random choices.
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
