# What many subjects share: the commands of call.c, a scratch folder, and a character to try.

set callExtension [file normalize [file dirname $extension]/libadapters_call.so]
load $callExtension Subject
set runCommand [list [info nameofexecutable] [file normalize $argv0]]
set commonScript [file normalize [info script]]

set scratch [exec mktemp -d]
trace add execution exit enter {apply {args {file delete -force $::scratch}}}

# U+1F91D as this Tcl spells it, and as an 8.6 extension does.
set emoji [encoding convertfrom utf-8 \xF0\x9F\xA4\x9D]
set high \uD83E
set low \uDD1D
set halves $high$low

# A case's name is printed, so it must not depend on how this Tcl takes halves.
rename same sameAsNamed
proc same {name script} {
    tailcall sameAsNamed [joined $name] $script
}

proc joined {text} {
    string map [list $::halves $::emoji] $text
}

# Runs a script in a process of its own. Gives how that ended, its output, and its error output.
proc inProcess {body} {
    set file [open $::scratch/process.tcl w]
    puts $file "[list source $::commonScript]\nfile delete \$scratch\n$body"
    close $file
    set status 0
    try {
        exec {*}$::runCommand $::scratch/process.tcl $::extension \
            > $::scratch/output 2> $::scratch/errors
    } trap CHILDSTATUS {- options} - trap CHILDKILLED {- options} {
        # Each Tcl ends a panic with a signal of its own choice.
        set status [string map {SIGABRT panic SIGILL panic SIGTRAP panic} \
            [lindex [dict get $options -errorcode] 2]]
    }
    set errors {}
    foreach line [split [exec cat $::scratch/errors] \n] {
        if {[string match {tclshim: call *} $line]} {
            puts $line ;# For coverage.tcl.
        } else {
            lappend errors $line
        }
    }
    list $status [exec cat $::scratch/output] $errors
}
