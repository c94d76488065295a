# Cases for the parsing functions and Tcl_EvalTokens. The commands are in parser.c.

source [file dirname [info script]]/common.tcl

set many [string repeat {$a(b$c)[d]\n} 40]
foreach {kinds texts} [list \
    {command nested} [list {} "# note\n  set a {b c}; next" {a "b $c" [d] \x41 {*}$e {*}{f g}} {a] b} \
        "a \{" {a "b} {a [b} {a {b}c} {a "b"c} {a $b(} "a \\\n b" "é $many" [string repeat {w } 500]] \
    expression [list 1+2 {$a ? f(1, [b]) : "c$d"} 1+ {} (1 [string repeat 1+ 100]1] \
    braces [list {{a b} c} "{a\\\n b}" "\{a" {{}}] \
    quotes [list {"a $b" c} {""} {"a} "\"$many\""] \
    variable [list {$a b} {${a b}} {$a(b$c)} {$} {$a(} "\$x($many)"]] {
    foreach kind $kinds {
        foreach text $texts {
            foreach {length times} {-1 1 -2 1 -1 2 -1 25 3 1 0 1} {
                if {$length <= [string length $text]} {
                    same "$kind <[string range $text 0 30]> $length $times" {
                        parse $kind $text $length $times
                    }
                }
            }
        }
    }
}

set b 1
set c 2
set a(b2) 3
proc d {} {return 4}
foreach how {standard value} {
    foreach text [list {} {a $b [d]} $many {$missing} {[break]} {[error no]} $pair] {
        same "substituting, $how, in <[string range $text 0 30]>" {
            list [catch {substitute $how "\"$text\""} result] $result
        }
    }
}
foreach script [list {} "a \{" {a "b"} "a \\\n" $pair] {
    same "whether <$script> is complete" {call Tcl_CommandComplete $script}
}
