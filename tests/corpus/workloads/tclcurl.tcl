source [file join [file dirname [info script]] .. harness.tcl]
package require TclCurl

set server [open |[list [info nameofexecutable] [file dirname [info script]]/../http_server.tcl] r+]
set site http://127.0.0.1:[gets $server]

set handle [curl::init]
proc fetch {path args} {
    $::handle reset
    $::handle configure -url $::site$path -proxy "" -httpheader Expect: {*}$args
    uplevel #0 [list $::handle perform]
}
step "get" {fetch /hello -bodyvar body -headervar head; list $body $head(Content-Type)} \
    {hello text/plain}
step "information" {
    lmap name {responsecode contenttype sizedownload primaryip} {$handle getinfo $name}
} {200 text/plain 5.0 127.0.0.1}
step "redirect" {
    fetch /moved -followlocation 1 -bodyvar body
    list $body [$handle getinfo redirectcount]
} {hello 1}
step "request headers" {
    fetch /request -customrequest PATCH -httpheader {{X-Word: tea}} -bodyvar body
    set body
} {PATCH tea}
step "post" {fetch /echo -postfields a=\u20ac -bodyvar body; hex $body} 613de282ac
stepByHost "post text above U+FFFF" {fetch /echo -postfields $handshake -bodyvar body; hex $body} \
    eda0beedb49d f09fa49d
step "form" {
    fetch /echo -httppost {name field contents value} -bodyvar body
    regexp {name="field"\r\n\r\nvalue} $body
} 1
step "upload and download files" {
    fetch /echo -upload 1 -infile [writeBytes $scratch/up $allBytes] -infilesize 256 \
        -file $scratch/down
    hex [readBytes $scratch/down]
} [hex $allBytes]
step "callbacks" {
    proc produce {size} {return [lindex [list $::pending [set ::pending ""]] 0]}
    proc consume {bytes} {append ::received $bytes}
    proc progress {args} {set ::progressed 1}
    set pending $allBytes
    fetch /echo -upload 1 -readproc produce -infilesize 256 -writeproc consume \
        -noprogress 0 -progressproc progress
    list [hex $received] $progressed
} [list [hex $allBytes] 1]
step "cookies" {
    fetch /hello -cookiefile /dev/null -bodyvar body
    lrange [split [lindex [$handle getinfo cookielist] 0] \t] end-1 end
} {k v}
# Its removehandle crashes stock Tcl 8.6, so these two handles stay until the end. In some versions
# addhandle does too.
if {![crashesStock {package require TclCurl; [curl::multiinit] addhandle [curl::init]}]} {
    step "multi handle" {
        set multi [curl::multiinit]
        set easy [curl::init]
        set received ""
        $easy configure -url $site/hello -proxy "" -writeproc consume
        $multi addhandle $easy
        $multi perform
        while {[$multi active] != 0} {after 2; $multi perform}
        set received
    } hello
}
step "the companion script" {curl::transfer -url $site/hello -proxy "" -bodyvar body; set body} hello
step "escapes" {list [curl::escape "a b/\u00e9"] [curl::unescape a%20b]} {a%20b%2F%C3%A9 {a b}}
fails "status 404" {fetch /none -failonerror 1 -errorbuffer why} 22
step "its message" {set why} "The requested URL returned error: 404"
fails "unknown option" {$handle configure -nonsense 1} {bad option "-nonsense"*}
$handle cleanup
close $server

finish
