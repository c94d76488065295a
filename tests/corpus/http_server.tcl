# A web server on loopback. It prints its port, and ends when its standard input does.

proc respond {channel status body args} {
    set head [list "HTTP/1.0 $status" "Content-Length: [string length $body]" {*}$args]
    puts -nonewline $channel "[join $head \r\n]\r\n\r\n$body"
    close $channel
}

proc serve {channel address port} {
    fconfigure $channel -translation binary
    lassign [split [gets $channel]] method path
    set headers {content-length 0 x-word ""}
    while {[regexp {^([^:]+): (.*)\r} [gets $channel] -> name value]} {
        dict set headers [string tolower $name] $value
    }
    set body [read $channel [dict get $headers content-length]]
    switch -- $path {
        /hello {respond $channel "200 OK" hello "Content-Type: text/plain" "Set-Cookie: k=v"}
        /moved {respond $channel "302 Found" "" "Location: /hello"}
        /echo {respond $channel "200 OK" $body}
        /request {respond $channel "200 OK" "$method [dict get $headers x-word]"}
        default {respond $channel "404 Not Found" ""}
    }
}

puts [lindex [fconfigure [socket -server serve -myaddr 127.0.0.1 0] -sockname] 2]
flush stdout
fileevent stdin readable exit
vwait forever
