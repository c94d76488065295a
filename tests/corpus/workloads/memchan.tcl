source [file join [file dirname [info script]] .. harness.tcl]
package require Memchan

set channel [memchan -initial-size 16]
fconfigure $channel -translation binary
step "write" {
    puts -nonewline $channel [string repeat $allBytes 100]
    flush $channel
    list [tell $channel] [fconfigure $channel -length]
} {25600 25600}
step "seek" {
    seek $channel 258
    set found [hex [read $channel 2]]
    seek $channel -2 end
    lappend found [hex [read $channel]] [tell $channel]
} {0203 feff 25600}
fails "seek before the start" {seek $channel -1} "*invalid argument"
fails "read-only option" {fconfigure $channel -length 1} *
step "copy" {
    seek $channel 0
    set copy [memchan]
    fconfigure $copy -translation binary
    fcopy $channel $copy
} 25600
step "a transformation on top" {
    set packed [memchan]
    fconfigure $packed -translation binary
    zlib push gzip $packed
    puts -nonewline $packed $allBytes
    chan pop $packed
    seek $packed 0
    hex [zlib gunzip [read $packed]]
} [hex $allBytes]
step "text in a fifo" {
    set queue [fifo]
    fconfigure $queue -encoding utf-8
    puts $queue $text
    flush $queue
    list [fconfigure $queue -length] [gets $queue]
} [list 12 $text]
step "events on a pair of fifos" {
    lassign [fifo2] near far
    fileevent $far readable {set line [gets $far]; fileevent $far readable {}}
    puts $near across
    flush $near
    await line
} across
step "null" {set sink [null]; puts $sink gone; flush $sink; read $sink} {}
step "zero" {hex [read [zero] 4]} 00000000
step "random" {
    set noise [random]
    fconfigure $noise -translation binary
    string length [read $noise 100]
} 100
step "share with a child" {
    interp create child
    interp share {} $queue child
    child eval "puts $queue shared; flush $queue"
    interp delete child
    gets $queue
} shared
step "close" {
    foreach each [list $channel $copy $packed $queue $near $far] {close $each}
    list [chan names mem*] [chan names fifo*]
} {{} {}}
fails "usage" {memchan -nonsense} "wrong # args*"

finish
