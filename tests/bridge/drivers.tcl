# Cases for old channel drivers of each version, alone and stacked. The drivers are in drivers.c.

source [file dirname [info script]]/common.tcl

# Returns the script's result or error, and what the drivers were asked to do meanwhile. Channel
# names are masked, because they differ from run to run.
proc observed {script} {
    set ::events {}
    catch {uplevel 1 $script} result
    list [regsub -all {(file|sock|memory)[0-9a-f]+} $result channel] $::events
}

foreach version {1 2 3 4 5} {
    foreach traits {{} halves narrow plain} {
        foreach below [list {} [list [open $scratch/below w+]]] {
            set name "version $version $traits[expr {$below ne {} ? ", stacked" : ""}]"
            same "$name: create" {observed {set channel [device $version $traits {*}$below]}}
            same "$name: accessors" {describe $channel}
            same "$name: write and read" {observed {
                fconfigure $channel -encoding utf-8
                puts $channel "first é\nsecond"
                flush $channel
                seek $channel 0
                list [gets $channel] [tell $channel] [read $channel] [eof $channel]
            }}
            foreach place {{2 start} {-3 end} {1 current} {-99 start} {0 start}} {
                same "$name: seek $place" {observed {seek $channel {*}$place; tell $channel}}
            }
            same "$name: old seek" {
                list [call Tcl_SeekOld $channel 3 0] [call Tcl_TellOld $channel]
            }
            same "$name: truncate" {observed {chan truncate $channel 4; read $channel}}
            same "$name: blocking" {observed {
                fconfigure $channel -blocking 0
                fconfigure $channel -blocking 1
            }}
            foreach colour [list {dark red} [string repeat x 300]$emoji] {
                if {$traits eq "plain"} break
                same "$name: options" {observed {
                    fconfigure $channel -colour $colour
                    list [fconfigure $channel -colour] [dict get [fconfigure $channel] -colour] \
                        [call Tcl_GetChannelOption $channel -colour before]
                }}
            }
            same "$name: no such option" {catch {fconfigure $channel -flavour}}
            if {$below eq ""} {
                same "$name: handle" {call Tcl_GetChannelHandle $channel 4 out}
            }
            same "$name: half close" {observed {catch {close $channel write}}}
            same "$name: close" {observed {close $channel}}
        }
    }
    same "version $version: an error on closing" {observed {
        set channel [device $version {}]
        fconfigure $channel -closeerror 28
        close $channel
    }}
    same "version $version: closed from C" {observed {closeDetached [device $version {}]}}
    same "version $version: on a driver of its own, and taken off" {observed {
        set channel [device $version {} [device 5 {}]]
        puts -nonewline $channel abc
        seek $channel 1
        chan pop $channel
        list [read $channel] [close $channel]
    }}
    same "version $version: events from below" {observed {
        lassign [chan pipe] reader writer
        device $version {} $reader
        puts $writer LINE
        flush $writer
        fileevent $reader readable {set line [gets $reader]}
        vwait line
        close $reader
        close $writer
        set line
    }}
    foreach side {read write {}} {
        same "version $version: both ways to close, <$side> first" {observed {
            set channel [device $version both]
            if {$side ne ""} {
                close $channel $side
            }
            close $channel
        }}
    }
    same "version $version: both ways to close, in a stack" {observed {
        close [device $version both [device $version both]]
    }}
}

same "a position beyond 32 bits" {observed {
    set channel [device 5 {}]
    seek $channel 5000000000
    list [tell $channel] [close $channel]
}}
same "an option of the socket underneath" {
    set server [socket -server {apply {{channel args} {close $channel}}} -myaddr 127.0.0.1 0]
    set port [lindex [fconfigure $server -sockname] 2]
    set client [device 2 {} [socket 127.0.0.1 $port]]
    list [expr {[lindex [fconfigure $client -peername] 2] == $port}] \
        [lindex [dict get [fconfigure $client] -peername] 0] [close $client] [close $server]
}
same "Tcl's own drivers" {
    lmap channel [list [open $scratch/below] [lindex [chan pipe] 0]] {
        # Leave out closeProc and close2Proc: a driver is free to close through either.
        lreplace [describe $channel] 3 4
    }
}
same "a driver with no name" {observed {close [device 2 nameless]}}
same "half of a channel whose driver cannot close that" {observed {
    set channel [device 2 {}]
    list [lrange [call Tcl_CloseEx $channel 4] 0 1] [puts $channel still] [close $channel]
}}
