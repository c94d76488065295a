# Cases for slots of the internal tables. The commands are in internals.c.

source [file dirname [info script]]/common.tcl

namespace eval space {}
foreach isProcedure {0 1} {
    same "a call frame, $isProcedure" {
        list [inFrame space $isProcedure {
            set inner$::isProcedure 1
            list [namespace current] [info level] [inFrame missing 0 {info level}]
        }] [lsort [info vars space::*]]
    }
}
proc twice {word} {
    return $word$word
}
same "invoking through tokens" {invokeThroughTokens twice a$emoji}

set env(TZ) XYZ-3
same "dates" {list [dates 0] [dates 4102444800]}
same "reading a folder" {countEntries $scratch}
same "sockets" {sockets}

same "formatting an integer" {call TclFormatInt {} -9223372036854775808}
same "collapsing backslashes" {call TclCopyAndCollapse 6 {a\x41\nb} {}}
foreach {digits flags} {0 4 5 2 2 3 5 6} {
    same "the digits of a number, $digits $flags" {
        lrange [call TclDoubleDigits 0.125 $digits $flags out out NULL] 0 2
    }
}
same "an extension of a name" {call TclGetExtension a.b/c.d}
same "waiting for a file" {list [call TclUnixWaitForFile 1 4 0] [call TclUnixWaitForFile_ 1 4 0]}
