source [file join [file dirname [info script]] .. harness.tcl]
requireOrRefused Tclx

step "keyed lists" {keylset person name.first $text year 1815; keylget person name.first} $text
step "keyed lists under list commands" {underListCommands {keylset fresh a 1 b 2; set fresh}}
step "loop" {set sum 0; loop i 0 5 {incr sum $i}; set sum} 10
step "strings" {list [crange abcdef 1 end-1] [replicate ab 2] [translit a-c A-C cab]} {bcde abab CAB}
step "lists" {set queue {a b c}; list [lvarpop queue] [lmatch {ab b ac} a*] [union {a b} {c}]} \
    {a {ab ac} {a b c}}
step "pipe" {pipe from to; puts $to through; close $to; gets $from} through
step "scan a file" {
    set context [scancontext create]
    scanmatch $context {^b(.)} {lappend found $matchInfo(submatch0)}
    scanfile $context [open [writeBytes $scratch/lines "ab\nbc\nbd\n"]]
    set found
} {c d}
fails "missing key" {keylget person none} {key "none" not found in keyed list}

finish
