source [file join [file dirname [info script]] .. harness.tcl]
proc sleep {args} {string cat mine}
package require Expect

log_user 0
set timeout 30
step "a command that exists is kept" {list [sleep] [info commands exp_sleep]} {mine exp_sleep}
step "spawn" {expr {[spawn -noecho sh -c {read line; echo "got <$line>"; exit 3}] > 0}} 1
step "match" {
    send "caf\u00e9 42\r"
    expect -re {got <(\S+) (\d+)>} {list $expect_out(1,string) $expect_out(2,string)}
} "caf\u00e9 42"
step "end of file" {expect eof {string cat ended}} ended
step "exit status" {lindex [wait] 3} 3
fails "missing program" {spawn -noecho $scratch/none} "*no such file or directory"

# The program prints a file and then waits, as one that shows a prompt does.
proc spawnPrinting {text} {
    set file [writeBytes $::scratch/printed [encoding convertto utf-8 $text]]
    spawn -noecho sh -c {cat "$0"; read line} $file
    set ::spawn_id $spawn_id
}
proc hangUp {} {
    exp_close
    wait
}
proc matched {} {
    lmap key [lsort [array names ::expect_out {[0-9]*}]] {string cat $key=$::expect_out($key)}
}
foreach {kind pattern} [list -gl "b*${handshake}y" -ex "${handshake}y" -re "(b+) (\\S+)y" -nocase "BB"] {
    step "pattern $kind" {
        spawnPrinting "$text bb ${handshake}y> "
        array unset expect_out
        expect -indices $kind $pattern {} timeout {error timeout}
        hangUp
        matched
    }
}
step "prompt that ends above U+FFFF" {
    spawnPrinting "ready $handshake"
    expect -ex $handshake {hangUp; set expect_out(buffer)} timeout {error timeout}
} "ready $handshake"
step "null and timeout" {
    spawnPrinting "a\0b"
    remove_nulls 0
    set seen {}
    expect -ex a ;# Expect searches for a null beyond its input, so there must be one already.
    expect null {lappend seen null}
    expect -timeout 0 never {} timeout {lappend seen timeout}
    hangUp
    set seen
} {null timeout}
step "full buffer" {
    spawnPrinting [string repeat x 10000]
    expect full_buffer {hangUp; regexp {^x+$} $expect_out(buffer)}
} 1
step "send above U+FFFF" {
    spawn -noecho sh -c {head -n 1 | od -An -tx1}
    send "$text\r"
    expect eof
    wait
    regexp -all -inline {\m[0-9a-f]{2}\M} $expect_out(buffer)
} {61 c3 a9 e2 82 ac f0 9f a4 9d 78 0a}
step "expect_before and exp_continue" {
    spawnPrinting "one two one end"
    set count 0
    expect_before one {incr count; exp_continue}
    expect end
    expect_before
    hangUp
    set count
} 2
step "expect_background" {
    spawnPrinting "$text\n"
    expect_background -re {(.*)\r\n} {set ::line $expect_out(1,string)}
    set seen [await line]
    expect_background
    hangUp
    set seen
} $text
step "interact" {
    spawn -noecho sh -c {echo typed; exec sleep 60}
    set user $spawn_id
    spawn -noecho sh -c {read line; echo "answer to $line"; exec sleep 60}
    interact -u $user -o -re {answer to (\w+)} {
        set seen $interact_out(1,string)
        return
    }
    hangUp
    set spawn_id $user
    hangUp
    set seen
} typed
step "trap" {
    trap {set ::signal [trap -name]} SIGUSR1
    exec kill -USR1 [pid]
    await signal
} USR1
step "fork" {
    lassign [chan pipe] from to
    flush stdout
    if {[fork] == 0} {
        spawnPrinting "in the child>"
        expect "child>" {puts $to $expect_out(buffer)}
        close $to
        exit
    }
    close $to
    set seen [gets $from]
    spawnPrinting "in the parent>"
    expect "parent>" hangUp
    list $seen $expect_out(buffer)
} {{in the child>} {in the parent>}}
step "the prompt shows the level" {
    set levels [lmap prompt [list [prompt1] [apply {{} prompt1}]] {scan $prompt expect%d}]
    expr {[lindex $levels 1] - [lindex $levels 0]}
} 1
step "the debugger is off" {list [debug] [exp_debug 0]} {0 0}
disabled {debug 1} {exp_debug -now}

finish
