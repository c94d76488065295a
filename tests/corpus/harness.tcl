# What each workload sources first. A workload prints one line per step, the same on every host,
# and exits with 1 if a step failed.
#
#     tclsh8.6 workloads/NAME.tcl           stock Tcl 8.6, the reference
#     tclsh9.0 workloads/NAME.tcl           Tcl 9, with `package require tclshim` and nothing else
#     tclsh8.6 workloads/NAME.tcl -table    Tcl 8.6, with each binary loaded through the shim

set onTcl9 [package vsatisfies [package provide Tcl] 9]
if {$onTcl9} {
    package require tclshim
} elseif {$argv eq "-table"} {
    package require tclshim
    rename load stockLoad
    interp alias {} load {} tclshim::load
}

# The two hosts read \U escapes and source files differently, but decode UTF-8 alike.
set handshake [encoding convertfrom utf-8 \xF0\x9F\xA4\x9D]
set text "a\u00e9\u20ac${handshake}x"
set allBytes [binary format c* [lsearch -all [lrepeat 256 x] x]]
set scratch [exec mktemp -d]
set failures 0

proc hex {bytes} {
    binary encode hex $bytes
}

proc printable {value} {
    # Tcl 9 lists one more option among those of every channel.
    set value [string map [list $::scratch SCRATCH "-eofchar, -profile," -eofchar,] $value]
    set bytes [encoding convertto utf-8 $value]
    binary scan $bytes cu* codes
    join [lmap code $codes {format [expr {$code < 32 || $code > 126 ? {\x%02x} : {%c}}] $code}] ""
}

proc failed {name why} {
    puts "$name: FAILED: $why"
    incr ::failures
}

# Runs a script that must succeed, and give the expected result if there is one.
proc step {name script args} {
    if {[catch {uplevel #0 $script} result options]} {
        failed $name [dict get $options -errorinfo]
    } elseif {[llength $args] && [printable $result] ne [printable [lindex $args 0]]} {
        failed $name "got [printable $result], expected [printable [lindex $args 0]]"
    } else {
        puts "$name: [printable $result]"
    }
}

# Runs a script that must fail with a message that matches the pattern.
proc fails {name script pattern} {
    if {![catch {uplevel #0 $script} message] || ![string match $pattern $message]} {
        failed $name "got [printable $message], expected the error $pattern"
    } else {
        puts "$name: error: [printable $message]"
    }
}

# Runs a script whose right result depends on the host's spelling of characters above U+FFFF.
proc stepByHost {name script on8 on9} {
    step $name [list string equal [uplevel #0 $script] [expr {$::onTcl9 ? $on9 : $on8}]] 1
}

# Each script must raise the error of a command that a recipe has disabled. Tcl 8.6 does not run them.
proc disabled {args} {
    foreach script [expr {$::onTcl9 ? $args : {}}] {
        if {![catch $script message options] ||
            [lrange [dict get $options -errorcode] 0 1] ne {TCLSHIM DISABLED}} {
            failed $script "it is not disabled, and gave: $message"
        }
    }
}

# Whether a script kills the stock Tcl 8.6, as some versions of some extensions do by themselves.
proc crashesStock {script} {
    set shell [expr {[info exists ::env(TCLSH86)] ? $::env(TCLSH86) : "tclsh8.6"}]
    expr {[catch {exec $shell << $script} - options] &&
          [lindex [dict get $options -errorcode] 0] eq "CHILDKILLED"}
}

# Requires a package that may depend on Tcl's private structs. If the shim refuses it, this checks
# that the interpreter still works, prints "refused" and ends the workload.
proc requireOrRefused {package} {
    if {![catch {package require $package} message options]} {
        return
    }
    if {![string match tclshim:* $message]} {
        return -options $options $message
    }
    step refused {
        package require sqlite3
        sqlite3 db :memory:
        oo::class create Sum {method of {a b} {db onecolumn {SELECT $a + $b}}}
        [Sum new] of 40 2
    } 42
    finish
}

# Runs the event loop until a global variable is set, and returns its value.
proc await {variable} {
    upvar #0 $variable value
    if {![info exists value]} {
        set timer [after 60000 [list set ::$variable timeout]]
        vwait ::$variable
        after cancel $timer
    }
    set result $value
    unset value
    return $result
}

proc writeBytes {path bytes} {
    set channel [open $path wb]
    puts -nonewline $channel $bytes
    close $channel
    return $path
}

proc readBytes {path} {
    set channel [open $path rb]
    try {read $channel} finally {close $channel}
}

# What list commands make of a value that has one of an extension's own types. Each command gets a
# fresh value from the script, because the first one converts it.
proc underListCommands {script} {
    lmap command {
        {llength $value} {llength [lindex $value 0]} {llength [lrange $value 0 end]}
        {llength [lreverse $value]} {llength [linsert $value 0 a]} {llength [lappend value a]}
        {llength [lsort $value]} {lsearch $value none} {expr {"none" in $value}}
        {llength [lmap each $value {set each}]} {llength [list {*}$value]}
        {llength [lreplace $value 0 0]} {llength [lset value 0 a]} {string is list $value}
    } {
        set value [uplevel #0 $script]
        eval $command
    }
}

# Starts an X server for this workload alone, which ends with its last client.
proc startDisplay {} {
    set server [open {|env -u LD_PRELOAD timeout 300 Xvfb -displayfd 1 -nolisten tcp -terminate 2>/dev/null}]
    set ::env(DISPLAY) :[gets $server]
    set ::argv {}
}

proc typeOf {value} {
    lindex [split [tcl::unsupported::representation $value]] 3
}

proc finish {} {
    cd /
    file delete -force $::scratch
    puts "finished"
    exit [expr {$::failures > 0}]
}

if {$onTcl9} {
    source [file dirname [info script]]/old_builds.tcl
    hideTcl9Builds
}

# tcllib prefers Trf where it is installed, and it is not in the corpus.
foreach version {2.99 99} {
    package ifneeded Trf $version {error "Trf is hidden"}
}
