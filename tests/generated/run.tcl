# Generates small Tcl 8.6 extensions that define Tcl_ObjTypes, and holds tclshim to its verdicts: an
# extension for which `tclshim check` says `works` must do in Tcl 9 what it does in Tcl 8.6.

set usage {usage: tclsh8.6 run.tcl --build FOLDER --tcl9 SHELL [OPTION...]

  --build FOLDER      the folder in which tclshim was built
  --tcl9 SHELL        a Tcl 9 to run in; may be repeated
  --seeds FIRST-LAST  the seeds to try (1-60)
  --show SEED         try one seed, and print its choices, files, commands and output
  --jobs COUNT        how many seeds to try at once (1)
  --compilers A,B     the C compilers, which must also compile C++ (gcc,clang)
  --cache FOLDER      keep the files and Tcl 8.6's output there, and use them again
  --tcl86 SHELL       the Tcl 8.6 to compare with (this one)
  --include FOLDER    where its tcl.h is (/usr/include/tcl8.6)
  --stubs LIBRARY     its stub library (-ltclstub8.6)
  --rebuild FOLDER    test the generator too: each extension, rebuilt for the Tcl 9 that
                      tools/setup/tcl9.sh put there, must agree with Tcl 8.6 without tclshim}

set here [file dirname [file normalize [info script]]]
foreach part {random choices targets c_modules c_types c_uses build script trial tally} {
    source $here/$part.tcl
}

proc fail {message} {
    puts stderr $message
    exit 2
}

# Commands run in a seed's folder, so a relative path would not do.
proc program {name} {
    set path [lindex [auto_execok $name] 0]
    if {$path eq ""} {
        fail "cannot find the program $name"
    }
    file join [pwd] $path
}

proc readOptions {arguments} {
    global option
    array set option {
        build "" tcl9 {} seeds 1-60 show 0 jobs 1 compilers gcc,clang cache "" rebuild ""
        include /usr/include/tcl8.6 stubs -ltclstub8.6
    }
    set option(tcl86) [info nameofexecutable]
    foreach {flag value} $arguments {
        set name [string range $flag 2 end]
        if {![string match --* $flag] || ![info exists option($name)] || $value eq ""} {
            fail $::usage
        }
        switch $name {
            tcl9 {lappend option(tcl9) [program $value]}
            tcl86 {set option(tcl86) [program $value]}
            build - cache - include - rebuild {set option($name) [file normalize $value]}
            show {array set option [list show 1 seeds $value-$value]}
            default {set option($name) $value}
        }
    }
    if {$option(build) eq "" || $option(tcl9) eq "" || ![regexp {^[1-9]\d*$} $option(jobs)]
            || ![regexp {^([1-9]\d*)-([1-9]\d*)$} $option(seeds) - option(first) option(last)]
            || $option(first) > $option(last)} {
        fail $::usage
    }
}

# Adds to the options what they imply, and what the machine has.
proc completeOptions {} {
    global option
    set option(tclshim) [program $option(build)/tools/tclshim]
    set option(package) $option(build)/package
    set option(compilers) [lmap compiler [split $option(compilers) ,] {program $compiler}]
    foreach compiler $option(compilers) {
        dict set option(versions) $compiler [exec $compiler --version]
    }
    foreach shell [list $option(tcl86) {*}$option(tcl9)] {
        dict set option(versions) $shell [exec $shell << {puts [info patchlevel]}]
    }
    set option(headers86) [dict create include $option(include) stubLibrary $option(stubs) library -ltcl8.6]
    if {$option(rebuild) ne ""} {
        set option(headers9) [dict create include $option(rebuild)/include \
                                  stubLibrary $option(rebuild)/libtclstub.a library {}]
        set option(rebuildShell) [lindex [glob -directory $option(rebuild)/bin tclsh9*] 0]
    }
    set processor [trial::readFile /proc/cpuinfo]
    set option(unusableFlags) {}
    foreach feature {avx2 bmi2 fma movbe} {
        if {![regexp "\\m$feature\\M" $processor]} {
            set option(unusableFlags) -march=x86-64-v3
        }
    }
}

# Tries a seed, and returns the command that tallies it.
proc attempt {seed} {
    try {
        list tally::record $seed [trial::run $seed]
    } trap GENERATOR message {
        list tally::fault $seed $message
    }
}

# A worker is this script in another process. It reads the options and then seeds, one a line, and
# answers each seed with a line. Both are in hexadecimal, as they may have newlines in them.
proc work {} {
    array set ::option [binary decode hex [gets stdin]]
    while {[gets stdin seed] > 0} {
        puts [binary encode hex [attempt $seed]]
        flush stdout
    }
}

proc runWorkers {} {
    set ::nextSeed $::option(first)
    for {set ::workers 0} {$::workers < $::option(jobs)} {incr ::workers} {
        set worker [open |[list [info nameofexecutable] $::here/run.tcl --worker 2>@ stderr] r+]
        fconfigure $worker -buffering line
        puts $worker [binary encode hex [array get ::option]]
        fileevent $worker readable [list collect $worker]
        handOut $worker
    }
    while {$::workers > 0} {
        vwait ::workers
    }
}

# An empty line ends the worker.
proc handOut {worker} {
    puts $worker [expr {$::nextSeed <= $::option(last) ? $::nextSeed : ""}]
    incr ::nextSeed
}

# A worker that dies has said why on standard error, and the tally misses its seed.
proc collect {worker} {
    if {[gets $worker line] < 0} {
        catch {close $worker}
        incr ::workers -1
    } else {
        {*}[binary decode hex $line]
        handOut $worker
    }
}

if {$argv eq "--worker"} {
    work
    exit
}
readOptions $argv
completeOptions
fconfigure stdout -buffering line
set isTemporary [expr {$option(cache) eq ""}]
if {$isTemporary} {
    set option(cache) [exec mktemp -d]
}
file mkdir $option(cache)
if {$option(show)} {
    dict for {key value} [choices::plan $option(first)] {
        puts "$key: $value"
    }
    {*}[attempt $option(first)]
    puts "The files are kept in $option(cache)/$option(first)-*"
} else {
    runWorkers
    if {$isTemporary} {
        file delete -force $option(cache)
    }
}
exit [expr {![tally::report [expr {$option(last) - $option(first) + 1}]]}]
