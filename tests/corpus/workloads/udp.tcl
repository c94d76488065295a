source [file join [file dirname [info script]] .. harness.tcl]
package require udp

set receiver [udp_open]
set sender [udp_open]
foreach channel [list $receiver $sender] {
    fconfigure $channel -buffering none -blocking 0 -translation binary
}
fconfigure $sender -remote [list 127.0.0.1 [fconfigure $receiver -myport]]
fileevent $receiver readable [list receive $receiver]

proc receive {channel} {
    set bytes [read $channel]
    if {$bytes ne ""} {set ::packet $bytes}
}
proc echoed {bytes} {
    puts -nonewline $::sender $bytes
    await packet
}
step "datagram" {echoed hello} hello
step "every byte" {hex [echoed $allBytes]} [hex $allBytes]
step "text" {encoding convertfrom utf-8 [echoed [encoding convertto utf-8 $text]]} $text
step "peer" {fconfigure $receiver -peer; lindex [fconfigure $receiver -peer] 0} 127.0.0.1
step "reply" {
    udp_conf $receiver {*}[fconfigure $receiver -peer]
    fileevent $sender readable [list receive $sender]
    puts -nonewline $receiver pong
    await packet
} pong
step "options" {
    fconfigure $sender -ttl 7
    list [fconfigure $sender -ttl] [fconfigure $sender -broadcast] [udp_conf $sender -ttl]
} {7 0 7}
step "all options" {
    lmap name {-myport -remote -peer -ttl} {dict exists [fconfigure $sender] $name}
} {1 1 1 1}
fails "unknown option" {fconfigure $sender -nonsense} {bad option "-nonsense"*}
step "seek" {catch {seek $sender 0}; lrange $errorCode 0 1} {POSIX EINVAL}
fails "port in use" {udp_open [fconfigure $receiver -myport]} "failed to bind socket*"
step "close" {close $sender; close $receiver; chan names sock*} {}

finish
