source [file join [file dirname [info script]] .. harness.tcl]
package require tls

exec openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 \
    -subj /CN=localhost -set_serial 7 -keyout $scratch/key.pem -out $scratch/cert.pem 2>@1

step "ciphers" {expr {"AES256-SHA256" in [tls::ciphers tls1.2]}} 1

proc accept {channel address port} {
    fconfigure $channel -blocking 0 -translation binary -buffering none
    fileevent $channel readable [list echo $channel]
}
proc echo {channel} {
    if {[catch {puts -nonewline $channel [read $channel]}] || [eof $channel]} {
        catch {close $channel}
        set ::serverClosed 1
    }
}
# Without a callback, whatever this OpenSSL makes of a client's leaving is printed, with an address.
proc tolerate {args} {return 1}
set server [tls::socket -server accept -myaddr 127.0.0.1 -command tolerate \
                -certfile $scratch/cert.pem -keyfile $scratch/key.pem 0]

proc observe {event args} {
    set ::observed($event) 1
    expr {$event eq "verify" ? [lindex $args 3] : 1}
}
proc connect {args} {
    set channel [socket 127.0.0.1 [lindex [fconfigure $::server -sockname] 2]]
    fconfigure $channel -blocking 0 -translation binary -buffering none
    tls::import $channel -command observe {*}$args
    for {set tries 0} {$tries < 5000} {incr tries} {
        try {
            if {[tls::handshake $channel]} break
        } trap {POSIX EAGAIN} {} {} on error {message} {
            if {![string match "*temporarily unavailable*" $message]} {
                close $channel
                error $message
            }
        }
        after 2 {set tick 1}
        await tick
    }
    return $channel
}
proc echoed {bytes} {
    set ::received ""
    fileevent $::client readable [list apply {{length} {
        append ::received [read $::client]
        if {[string length $::received] >= $length} {set ::complete 1}
    }} [string length $bytes]]
    puts -nonewline $::client $bytes
    await complete
    return $::received
}

step "verified handshake" {
    set client [connect -require 1 -cafile $scratch/cert.pem -servername localhost]
    dict filter [tls::status $client] key subject serial
}
step "callbacks" {info exists observed(info)} 1
step "all callbacks" {lsort [array names observed]}
step "echo" {echoed hello} hello
step "text" {encoding convertfrom utf-8 [echoed [encoding convertto utf-8 $text]]} $text
step "many records" {zlib crc32 [echoed [string repeat $allBytes 200]]} \
    [zlib crc32 [string repeat $allBytes 200]]
step "option of the channel below" {lindex [fconfigure $client -peername] 0} 127.0.0.1
step "close" {close $client; await serverClosed} 1
fails "untrusted certificate" {connect -require 1} "*certificate verify failed*"
fails "not a TLS channel" {tls::status stdout} {bad channel "*": not a TLS channel}
fails "missing key" {tls::import [open /dev/null] -certfile $scratch/none} "unable to set certif*"
close $server
# In some versions, a connection whose handshake has failed crashes stock Tcl 8.6 at exit.
foreach channel [chan names sock*] {
    catch {close $channel}
}

finish
