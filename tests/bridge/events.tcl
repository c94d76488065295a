# Cases for file handlers and fork. The commands are in events.c.

source [file dirname [info script]]/common.tcl

lassign {2 4 8} readable writable exception
lassign {2 8} dontWait fileEvents

# Serves file events, one at a time, until there is none or `limit` have been served. Returns the
# handlers that each called.
proc served {{limit 1}} {
    set calls {}
    for {set ::fired {}} {[llength $calls] < $limit} {set ::fired {}} {
        if {![lindex [call Tcl_DoOneEvent [expr {$::dontWait | $::fileEvents}]] 0]} break
        lappend calls $::fired
    }
    return $calls
}

# Returns the handlers that are called until the event loop is at rest, or "spins" if it never is.
proc settled {} {
    set calls [served 10]
    expr {[llength $calls] == 10 ? "spins" : [concat {*}$calls]}
}

proc release {args} {
    foreach fd $args {
        unwatch $fd
        descriptor close $fd
    }
}

# Each state of a descriptor, as the kind of pair, the end to watch, and what brings it about.
foreach {state kind end prepare} {
    "an empty pipe" pipe reader {}
    "a pipe with data" pipe reader {descriptor write $writer}
    "a pipe with no writer" pipe reader {descriptor move [descriptor open /dev/null] $writer}
    "a pipe with room" pipe writer {}
    "a pipe with no reader" pipe writer {descriptor move [descriptor open /dev/null] $reader}
    "a socket with data" socket reader {
        descriptor write $writer
        call TclUnixWaitForFile $reader $readable -1
    }
    "a socket with urgent data" socket reader {
        descriptor urgent $writer
        call TclUnixWaitForFile_ $reader $exception 20000
    }
    "a regular file" pipe reader {descriptor move [descriptor open $scratch/file] $reader}
} {
    foreach mask {0 2 4 8 6 10 14} {
        same "$state, watched for $mask" {
            lassign [makePair $kind] reader writer
            eval $prepare
            watch [set $end] $mask 1
            set calls [served 10]
            list [lsort -unique [concat {*}$calls]] [expr {[llength $calls] == 10}] \
                [release $reader $writer] [settled]
        }
    }
    same "waiting for $state" {
        lassign [makePair $kind] reader writer
        eval $prepare
        list [lmap {mask time} {2 0 4 0 8 0 2 1 4 1 8 1} {
            call TclUnixWaitForFile [set $end] $mask $time
        }] [release $reader $writer]
    }
}

same "each ready descriptor is an event of its own" {
    set pairs [lmap tag {1 2 3} {
        lassign [makePair pipe] reader writer
        watch $reader $readable $tag
        descriptor write $writer
        list $reader $writer
    }]
    list [served] [release {*}[lindex $pairs 1]] [served 3] \
        [release {*}[lindex $pairs 0] {*}[lindex $pairs 2]] [settled]
}
same "a handler that is replaced" {
    lassign [makePair pipe] reader writer
    watch $writer $readable 1
    list [settled] [watch $writer $writable 2] [served] [release $reader $writer]
}
same "a handler wakes a thread that waits" {
    lassign [makePair pipe] reader writer
    watch $reader $readable 1
    set fired {}
    after 1 [list descriptor write $writer]
    vwait fired
    list $fired [release $reader $writer]
}

foreach {how close} {
    "closed" {descriptor close $reader}
    "closed, with a duplicate left open" {descriptor dup $reader; descriptor close $reader}
    "given to another pipe" {descriptor move [lindex [makePair pipe] 0] $reader}
    "given to a regular file" {descriptor move [descriptor open $scratch/file] $reader}
} {
    same "deleting the handler of a descriptor that was $how" {
        lassign [makePair pipe] reader writer
        watch $reader $readable 1
        descriptor write $writer
        eval $close
        list [unwatch $reader] [settled]
    }
    same "a new handler for the number of a descriptor that was $how" {
        lassign [makePair pipe] reader writer
        lassign [makePair pipe] nextReader nextWriter
        watch $reader $readable 1
        descriptor write $writer
        eval $close
        descriptor move $nextReader $reader
        watch $reader $readable 2
        list [settled] [descriptor write $nextWriter] [served] [release $reader $nextWriter]
    }
}
same "a handler for a descriptor that is not open" {
    list [watch 900 $readable 1] [unwatch 900] [unwatch 901] [settled]
}
same "a handler on the descriptor of a channel" {
    lassign [chan pipe] input output
    puts $output line
    flush $output
    fileevent $input readable {lappend ::fired script}
    watch [descriptor of $input] $readable 1
    list [served 2] [close $input] [settled] [close $output]
}

# Whatever a child does to the handlers that it has inherited, its parent keeps its own.
foreach {what script} {
    "deletes a handler" {unwatch $reader; llength [settled]}
    "closes a channel that has a handler" {close $input; llength [settled]}
    "replaces a handler" {watch $reader $writable 2; llength [settled]}
    "serves an inherited handler" {
        descriptor write $writer
        vwait fired
        descriptor read $reader
    }
    "serves an inherited channel" {
        puts $output line
        flush $output
        vwait fired
        llength $fired
    }
    "makes handlers of its own" {
        watch $writer $writable 2
        fileevent $output writable {lappend ::fired writable}
        llength [lsort -unique [concat {*}[served 4]]]
    }
    "forks again" {expr {[inChild {close $input; unwatch $reader}] + [llength [settled]]}}
} {
    same "a child that $what" {
        lassign [makePair pipe] reader writer
        lassign [chan pipe] input output
        watch $reader $readable 1
        fileevent $input readable {lappend ::fired [gets $input]}
        set fired {}
        set status [inChild $script]
        set afterwards [settled]
        descriptor write $writer
        puts $output parent
        flush $output
        list $status $afterwards [lsort [concat {*}[served 2]]] [release $reader $writer] \
            [close $input] [close $output]
    }
}
same "a child of a thread with no handler of an extension's" {
    inProcess {
        lassign [chan pipe] input output
        fileevent $input readable {set line [gets $input]}
        puts [inChild {close $input; expr 7}]
        puts $output kept
        flush $output
        vwait line
        puts $line
        close $input
    }
}

same "a notifier of the extension's own" {inProcess useOwnNotifier}
