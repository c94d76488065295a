# What many subjects' scripts share: the commands of call.c, a scratch folder, and a character above
# U+FFFF to test with.

set callExtension [file normalize [file dirname $extension]/libadapters_call.so]
load $callExtension Subject
set runCommand [list [info nameofexecutable] [file normalize $argv0]]
set extension [file normalize $extension]
set commonScript [file normalize [info script]]

set scratch [exec mktemp -d]
trace add execution exit enter {apply {args {file delete -force $::scratch}}}

# U+1F91D. $emoji has it in this Tcl's own UTF form. $pair has it as a surrogate pair, which is how
# an 8.6 extension writes it.
set emoji [encoding convertfrom utf-8 \xF0\x9F\xA4\x9D]
set high \uD83E
set low \uDD1D
set pair $high$low

# A case's name is printed and compared, and the two Tcls print a surrogate pair differently. So
# `same` is wrapped to replace $pair in the name with $emoji.
rename same sameAsNamed
proc same {name script} {
    tailcall sameAsNamed [joined $name] $script
}

proc joined {text} {
    string map [list $::pair $::emoji] $text
}

# Runs a script in a process of its own. Returns how the process ended, its output, and its error
# output.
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
        } elseif {![string match {tclshim: return *} $line]} {
            lappend errors $line
        }
    }
    list $status [exec cat $::scratch/output] $errors
}
