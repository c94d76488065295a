# Cases for regular expressions, whose indices must count UTF-16 units. The commands are in
# regexps.c.

source [file dirname [info script]]/common.tcl
set hands [encoding convertfrom utf-8 \xF0\x9F\xA4\x9D]

# Each pattern matches a surrogate pair whole or not at all, because only 8.6's engine can match one
# surrogate of a pair.
set patterns [list {[a-z]+} {(\d)([^x]*)(x)} "($hands)+" {(a)|(b)} {é\s*} {$} {(\d+)?x}]
for {set i 0} {$i < 300} {incr i} {
    set parts [lmap part [lrepeat [random 12] {}] {pick [list a b x 1 22 é € " " $hands $hands]}]
    set text [join $parts ""]
    set skipped [join [lrange $parts 0 [random 4]-1] ""]
    set offset [expr {[string length [encoding convertto unicode $skipped]] / 2}]
    set some [list [pick $patterns] [pick $patterns]]
    same "match $text $offset $some" {match $text $offset {*}$some}
    same "text $text [lindex $some 0]" {matchText $text [lindex $some 0]}
}

expect "indices are UTF-16 units" {match ${hands}a${hands}b 2 {(a)[^b]*(b)}} \
    [list 0 4 a${hands}b 0 1 a 3 4 b]
expect "an offset inside a pair" {match ${hands}a 1 a} {1 2 a}
expect "an offset beyond the end" {match ${hands}a 50 {$}} {0 0 {}}
expect "a byte array" {match [binary format c* {-16 -97 -92 -99 97}] 1 a} {3 4 a}
expect "pointers are into the value" {matchBytes ${hands}ab a} 6162
expect "a match that may yet come" {matchPart $hands${hands}ab abc} {0 4}
foreach index {-1 0 1 2 3} {
    same "internal range $index" {internalRange ${hands}a${hands}b {a[^b]*(b)(c)?} $index}
}

# The two texts have the same number of bytes and are held by the same Tcl_Obj, so neither its
# address nor its length shows the change.
foreach how {string unicode} {
    expect "changed by $how" {matchChanging {\d} $how ${hands}1a a1$hands} {2 3 1 1 2 1}
}
expect "appended to" {matchChanging {\d$} append ${hands}1 ${hands}2} {2 3 1 5 6 2}

# These scans would take hours if the whole string were decoded again for each match.
foreach word [list ab é€ a$hands] {
    expect "a long scan of $word" {
        set words [scanAll [string repeat "$word " 200000] {\S+}]
        list [llength $words] [lsort -unique $words]
    } [list 200000 $word]
}

foreach pattern {*a a\[ (a} {
    same "the error for $pattern" {
        list [call Tcl_RegExpCompile $pattern] [call Tcl_RegExpMatch a $pattern] \
            [call Tcl_GetRegExpFromObj $pattern 3] [call Tcl_RegExpMatchObj a $pattern]
    }
}
