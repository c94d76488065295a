source [file join [file dirname [info script]] .. harness.tcl]
package require Tclx

step "a command that exists is kept" {lassign {a b} first} b
step "keyed lists" {keylset person name.first $text year 1815; keylget person name.first} $text
step "keyed lists under list commands" {underListCommands {keylset fresh a 1 b 2; set fresh}}
step "keys" {keyldel person year; list [keylkeys person] [keylkeys person name]} {name first}
step "loop" {set sum 0; loop i 0 5 {incr sum $i}; set sum} 10
step "strings" {list [crange abcdef 1 end-1] [replicate ab 2] [translit a-c A-C cab]} {bcde abab CAB}
step "lists" {set queue {a b c}; list [lvarpop queue] [lmatch {ab b ac} a*] [union {a b} {c}]} \
    {a {ab ac} {a b c}}
step "pipe" {pipe from to; puts $to through; close $to; gets $from} through
step "scan a file" {
    set context [scancontext create]
    scanmatch $context {^b(.)} {lappend found $matchInfo(submatch0) $matchInfo(subindex0)}
    scanfile $context [open [writeBytes $scratch/lines "ab\nbc\nbd\n"]]
    set found
} {c {1 1} d {1 1}}
fails "missing key" {keylget person none} {key "none" not found in keyed list}
step "fork and select" {
    pipe from to
    flush stdout
    if {[set child [fork]] == 0} {
        after 1 {set ::ready 1}
        vwait ::ready
        puts $to $text
        exit 5
    }
    list [expr {[lindex [select [list $from] {} {} 60] 0] eq $from}] [gets $from] [lrange [wait $child] 1 end]
} [list 1 $text {EXIT 5}]
step "signal trap" {
    signal trap SIGUSR1 {set ::signal %S}
    kill SIGUSR1 [pid]
    await signal
} SIGUSR1
step "a signal leaves the error as it was" {
    signal trap SIGUSR2 {catch {error inner {} INNER}}
    catch {error outer {} OUTER}
    kill SIGUSR2 [pid]
    update
    set errorCode
} OUTER
fails "signal error" {signal error SIGHUP; kill SIGHUP [pid]; update} "SIGHUP signal received"
step "try_eval" {
    try_eval {error $text {} CODE} {list $errorResult $errorCode} {set cleaned 1}
} [list $text CODE]
step "try_eval keeps the error across its finally" {
    catch {try_eval {error first {} FIRST} {} {catch {error second}}} message options
    list $message [dict get $options -errorcode] [lrange [split [dict get $options -errorinfo] \n] 0 4]
}
step "library" {
    set first {set ::from [info script]; proc whence {} {set ::from}}
    writeBytes $scratch/own.tlib "$first\n\nerror damaged\n"
    writeBytes $scratch/own.tndx \
        "first 0 [string length $first] whence\nsecond [expr {[string length $first] + 1}] 14 broken\n"
    loadlibindex $scratch/own.tlib
    list [whence] [file tail [info script]]
} [list $scratch/own.tlib tclx.tcl]
step "error in a library" {catch broken; regexp -inline {\(file .*?\)} $errorInfo}
step "its own scripts" {
    mkdir -path $scratch/tree/inner
    write_file $scratch/tree/inner/written a b
    for_file line $scratch/tree/inner/written {lappend lines $line}
    list $lines [intersect3 {a b} {b c}] [fmod 7 4] [lmap path [recursive_glob $scratch/tree w*] {file tail $path}]
} {{a b} {a b c} 3.0 written}
disabled {cmdtrace on} {profile on}

finish
