source [file join [file dirname [info script]] .. harness.tcl]
requireOrRefused Expect

log_user 0
set timeout 60
step "spawn" {expr {[spawn -noecho sh -c {read line; echo "got <$line>"; exit 3}] > 0}} 1
step "match" {
    send "caf\u00e9 42\r"
    expect -re {got <(\S+) (\d+)>} {list $expect_out(1,string) $expect_out(2,string)}
} "caf\u00e9 42"
step "end of file" {expect eof {string cat ended}} ended
step "exit status" {lindex [wait] 3} 3
fails "missing program" {spawn -noecho $scratch/none} "*no such file or directory"

finish
