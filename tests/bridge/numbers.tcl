# Cases for reading and making numbers, booleans and indices. They need only call.c.

source [file dirname [info script]]/common.tcl

set texts [list 0 1 -1 +7 { 12 } 010 -017 +010 { 010 } 00 08 0089 010.5 09e1 0o17 0O17 0x1F 0X1f \
    0b101 0d10 0D1 1_000 0x_1 1__0 _ {} { } - 0x 1e3 1.5 -0.0 .5 Inf -inf NaN nan(1) abc {a b} \
    {1 2} "\{" true Yes off o of tr 2147483647 2147483648 4294967295 4294967296 -2147483648 \
    -2147483649 -4294967295 -4294967296 9223372036854775807 9223372036854775808 \
    18446744073709551615 18446744073709551616 -9223372036854775808 -9223372036854775809 \
    -18446744073709551615 -18446744073709551616 0xFFFFFFFFFFFFFFFF 01777777777777777777777 \
    02000000000000000000000 1e400 [string repeat 9 400] [string repeat x 60] \
    [string repeat \u20AC 30] 1\x00 \u0661 "\t5\n" 08x 0888.]

# Returns the text in a new Tcl_Obj, which has not been parsed as a number yet.
proc fresh {text} {
    string range " $text" 1 end
}

foreach text $texts {
    foreach reader {Int Long WideInt Double Boolean} {
        same "$reader from <$text>" {call Tcl_Get${reader}FromObj [fresh $text] out}
        same "$reader from <$text>, with no interpreter" {
            callIn NULL Tcl_Get${reader}FromObj [fresh $text] out
        }
        same "$reader from <$text>, which a script has used" {
            set value [fresh $text]
            catch {expr {$value + 1}}
            callIn NULL Tcl_Get${reader}FromObj $value out
        }
    }
    foreach reader {Int Double} {
        same "$reader from the text <$text>" {call Tcl_Get$reader $text out}
    }
    same "Boolean from the text <$text>" {lrange [call Tcl_GetBoolean $text out] 0 2}
}

foreach expression {7 -2**31 2**32 2**63 2**64-1 2**64 -2**64+1 1.5 -0.0 1e300*1e300 1==1} {
    foreach reader {Int Long WideInt Double Boolean} {
        same "$reader from the result of $expression" {
            call Tcl_Get${reader}FromObj [expr "($expression) * 1"] out
        }
    }
}

foreach number {0 1 -5 2147483647 -2147483648} {
    foreach kind {Int Boolean Long} {
        same "new $kind $number" {call Tcl_New${kind}Obj $number}
        same "set $kind $number" {call Tcl_Set${kind}Obj {a b} $number}
    }
    same "debugging forms of $number" {
        list [call Tcl_DbNewBooleanObj $number here 1] [call Tcl_DbNewLongObj $number here 1]
    }
}

foreach index {0 3 -1 -7 010 end end-2 end+1 end-20 1+2 5-9 { 4} 4294967295 e x 1.5 end-x {}} {
    same "the index <$index>" {call TclGetIntForIndex $index 9 out}
}
foreach {index expected} {3 3 end 9 end-2 7 1+2 3 -7 -1 99999999999 2147483647} {
    expectIn9 "8.7's index $index" {lindex [call Tcl_GetIntForIndex $index 9 out] 2} $expected
}
expectIn9 "8.7's index, only checked" {call Tcl_GetIntForIndex end 9 NULL} {0 end}

foreach real {0.1 1e21 1e-7 100 -0.0 Inf} {
    same "printing $real" {call Tcl_PrintDouble $real {}}
}
foreach expression {{} 1+1 1.9 -1.9 2**63 2**64-1 2**64 1e30 {"a"} {"true"} 1/0} {
    foreach kind {Long Double Boolean} {
        same "$kind of the expression $expression" {lrange [call Tcl_Expr$kind $expression out] 0 1}
        same "$kind of the expression $expression, as a value" {
            lrange [call Tcl_Expr${kind}Obj $expression out] 0 2
        }
    }
}
