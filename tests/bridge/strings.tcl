# Cases for strings, byte arrays, dynamic strings and list quoting. The commands are in strings.c.

source [file dirname [info script]]/common.tcl

expect "the frame tells halves from a character" {
    expr {[printable $pair] eq [printable $emoji]}
} [expr {!$isTcl9}]

set texts [list {} a abc \u00E9\u20AC \uD55C $pair]
foreach size {1 2 3 7 8 9 10 11 16 300} {
    lappend texts [string repeat x $size]$pair $pair[string repeat x $size]
}
lappend texts $pair$pair a${high}b $low$high $high$pair$low
foreach text $texts {
    foreach length {-1 -2 0} {
        same "new <$text> $length" {call Tcl_NewStringObj $text $length}
        same "new for debugging <$text> $length" {call Tcl_DbNewStringObj $text $length here 1}
        same "set <$text> $length" {call Tcl_SetStringObj [list a b] $text $length}
        same "append <$text> $length" {call Tcl_AppendToObj [list a b] $text $length}
        same "append limited <$text> $length" {call Tcl_AppendLimitedToObj x $text $length 999 NULL}
    }
    same "append strings <$text>" {call Tcl_AppendStringsToObj start $text {} $text}
    same "append <$text> to itself" {appendSelf $text}
    same "split <$text>" {call Tcl_SplitList "a {$text} b\\n" out out}
    same "merge <$text>" {call Tcl_Merge 3 [list #a $text "b c"]}
    same "concatenate <$text>" {call Tcl_Concat 3 [list " a " $text {}]}
}
same "a counted pair" {call Tcl_NewStringObj ${pair}x 6}
same "a pair cut in two" {call Tcl_NewStringObj $pair 3}
same "no text" {
    list [call Tcl_NewStringObj NULL 0] [call Tcl_NewStringObj NULL -1] \
        [call Tcl_SetStringObj old NULL 0] [call Tcl_SetStringObj old NULL -1] \
        [call Tcl_AppendToObj old NULL 0] [call Tcl_AppendToObj old NULL -1]
}
foreach limit {0 2 3 5 9 10} {
    foreach ellipsis {NULL {}} {
        same "limited to $limit with <$ellipsis>" {
            call Tcl_AppendLimitedToObj > ab\u20AC\u20AC\u20AC\u20AC -1 $limit $ellipsis
        }
    }
}

same "halves in two calls" {call Tcl_AppendToObj a$high ${low}b -1}
same "halves in two values" {call Tcl_AppendObjToObj a$high ${low}b}
same "halves in two strings" {call Tcl_AppendStringsToObj a $high $low}
same "halves in a va_list" {appendList a $high $low}
same "halves in two limited calls" {call Tcl_AppendLimitedToObj a$high $low -1 9 NULL}
same "a half after a value made of units" {
    call Tcl_AppendToObj [string index a$high 1] $low -1
}
same "appending bytes to bytes" {
    call Tcl_AppendObjToObj [binary format H* 00ff] [binary format H* eda0]
}
same "a string written into the fields" {string length [installString [expr {6 * 7}] 042]}
foreach length {0 2} {
    same "cut to $length" {call Tcl_SetObjLength abcdef $length}
    same "attempt to cut to $length" {call Tcl_AttemptSetObjLength [list a b] $length}
}

set values [list {} abc \x00\xFF \u0141\u20AC a${emoji}b $high [expr {6 * 7}] [list a \u0100] \
    [binary format H* 00ff80] [string repeat \u4E2D 300]]
foreach value $values {
    same "the bytes of <$value>" {editBytes $value}
    same "the bytes of <$value>, cut" {editBytes $value [expr {min(1, [string length $value])}]}
    same "<$value> keeps its text" {
        lassign [call Tcl_GetByteArrayFromObj $value out] - value length
        list $value $length [string equal $value [string cat $value]] [string toupper $value]
    }
    same "<$value> grows" {
        string length [lindex [call Tcl_SetByteArrayLength $value 1000] 1]
    }
}
foreach length {3 0 -1} {
    same "new bytes, $length" {call Tcl_NewByteArrayObj \x00\xFFa $length}
    same "new bytes for debugging, $length" {call Tcl_DbNewByteArrayObj \x00\xFFa $length here 1}
    same "set bytes, $length" {call Tcl_SetByteArrayObj \u20AC \x00\xFFa $length}
}
same "room for bytes" {string length [lindex [call Tcl_NewByteArrayObj NULL 5] 0]}

set elements [list {} a #a {a b} \{ \} \\ a\\ {"} \$x \[ \] \; "\n" { } "a\\\n" \u00E9 $pair \
    [string repeat x 190] [string repeat \{ 150] [string repeat "a\]" 3000]]
for {set case 0} {$case < 1500} {incr case} {
    set operations {}
    for {set count [random 8]} {$count >= 0} {incr count -1} {
        set operation [pick {text element element element self open close length free}]
        lappend operations $operation [pick [expr {
            $operation eq "length" ? {-1 0 1 199 200 201 500} :
            $operation in {text element} ? $elements : {-}}]]
    }
    # Cutting inside a character makes bytes that no Tcl promises to keep.
    if {![regexp {[^ -~\n].*(self|length)} $operations]} {
        same "dynamic string $case: [string range $operations 0 80]" {build {*}$operations}
    }
}
same "a dynamic string starts empty" {call Tcl_DStringInit out}
same "a counted append" {call Tcl_DStringAppend ab cdef 2}
foreach text [list {} short a$pair [string repeat x 300] [string repeat x 300]$pair] {
    expectIn9 "a dynamic string becomes a value" {call Tcl_DStringToObj $text} \
        [list [joined $text] {}]
}

foreach element $elements {
    if {[string length $element] < 100} {
        same "quoting <$element>" {
            lassign [call Tcl_ScanCountedElement $element -1 out] size flags
            list $size [call Tcl_ConvertElement $element {} $flags] \
                [call Tcl_ConvertCountedElement $element -1 {} [expr {$flags | 1}]] \
                [call Tcl_ConvertElement $element {} [expr {$flags | 8}]]
        }
    }
}

foreach words {
    {Tcl_AppendElement NULL} {Tcl_DStringAppendElement a NULL} {Tcl_GetVar NULL 512}
    {Tcl_OpenFileChannel NULL r 0} {Tcl_TranslateFileName NULL {}} {Tcl_EvalEx NULL 0 0}
    {Tcl_PkgRequire NULL a 0}
} {
    same "a null string is an empty one: $words" {call {*}$words}
}
