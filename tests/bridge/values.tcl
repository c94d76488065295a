# Cases for lists, dictionaries and Tcl's own Tcl_ObjTypes. The commands are in values.c.

source [file dirname [info script]]/common.tcl

# In Tcl 9 this is an abstract list, whose elements are computed on demand.
proc sequence {} {
    expr {$::isTcl9 ? [lseq 100 104] : [list 100 101 102 103 104]}
}

foreach make {{list a {b c} d} sequence list {string cat {a  b}} {dict create k v} {expr {6 * 7}}
              {expr {1.5 * 1}} {string cat "\{"} {string cat {"a"b}} {lrange {a b c d e} 1 3}} {
    foreach index {-1 0 2 5} {
        same "element $index of \[$make\]" {call Tcl_ListObjIndex [eval $make] $index out}
    }
    same "length of \[$make\]" {call Tcl_ListObjLength [eval $make] out}
    same "elements of \[$make\]" {call Tcl_ListObjGetElements [eval $make] out out}
    same "elements of \[$make\], held" {holdElements [eval $make]}
    same "append to \[$make\]" {call Tcl_ListObjAppendElement [eval $make] x}
    same "append \[$make\]" {call Tcl_ListObjAppendList x [eval $make]}
    same "append nothing to \[$make\]" {call Tcl_ListObjAppendList [eval $make] {}}
    foreach {first count} {-3 1 0 -1 1 1 1 99 99 1 2 2147483647 0 0} {
        same "replace $first $count in \[$make\]" {
            list [call Tcl_ListObjReplace [eval $make] $first $count 2 {x y}] \
                [call Tcl_ListObjReplace [eval $make] $first $count 0 NULL]
        }
    }
    same "size of \[$make\]" {call Tcl_DictObjSize [eval $make] out}
    same "key of \[$make\]" {call Tcl_DictObjGet [eval $make] k out}
    same "walk over \[$make\]" {list [catch {walk [eval $make]} result] $result}
}
foreach count {2 0 -1} {
    same "a new list of $count" {
        list [call Tcl_NewListObj $count {a b}] [call Tcl_NewListObj $count NULL] \
            [call Tcl_SetListObj old $count {a b}] [call Tcl_DbNewListObj $count {a b} here 1] \
            [call Tcl_ConcatObj $count {{a b} { c }}]
    }
}
same "a path of keys" {
    list [call Tcl_DictObjPutKeyList {a {b c}} 2 {a d} e] \
        [call Tcl_DictObjRemoveKeyList {a {b c}} 2 {a b}] \
        [call Tcl_DictObjRemoveKeyList {a {b c}} 2 {x b}]
}
foreach list [list {} { a b} {{a b} c} {"a\n" b} {a\ b} "\{a" {{a}b}] {
    same "the first element of <$list>" {
        call TclFindElement $list [string length $list] out out out out
    }
    same "the first element of <$list>, unmeasured" {
        callIn NULL TclFindElement $list [string length $list] out out NULL NULL
    }
}

foreach {name make} {
    int {expr {6 * 7}} int {expr {2 ** 40}} double {expr {1.5 * 3}} list {list a [pid]}
    dict {dict create a [pid]} bytearray {binary format a a} boolean {expr {1 < 2}}
    wideInt {expr {2 ** 40}} bignum {expr {2 ** 70}} bytecode list cmdName list regexp list
    procbody list nothing list
} {
    same "the type $name" {hasType [eval $make] $name}
}
foreach name {int double boolean bytearray list dict string} {
    set type [call Tcl_GetObjType $name]
    foreach text [list 12 010 1.5 true {a b} "\{" \u20AC 4294967296 18446744073709551615] {
        same "<$text> converted to $name" {call Tcl_ConvertToType [string cat $text] $type}
    }
    expect "$name is listed once" {
        llength [lsearch -all [lindex [call Tcl_AppendAllObjTypes {}] 1] $name]
    } 1
}
same "types listed onto what is no list" {call Tcl_AppendAllObjTypes "\{"}
foreach {kind digits} {double 1.50 int +7 long +7 wide +7 debugDouble 1.50 debugLong +7
                       debugWide +7} {
    expect "a new $kind that is given its string by hand" {numberWithString $kind $digits} $digits
}
foreach kind {int long double boolean} {
    foreach text {12 0x2a 010 1.5 true xyz {}} {
        same "$kind from <$text> on the stack" {list [catch {parseOnStack $kind $text} r] $r}
    }
}
foreach text {12 010 -0x10} {
    same "<$text> is read from the value after conversion" {convertedInteger [string cat $text]}
}
foreach text {12 010 -010 08 00 0x10 0d10 1_0 1_0.5 01.5 { 1_0 }} {
    same "<$text>, read by its type after a script has used it" {
        set value [string range " $text" 1 end]
        catch {expr {$value + 1}}
        list [typedElementsConvert [list $value]] [numberByType $value]
    }
}

# Making every element of this list would take 80 GB.
expectIn9 "elements of a very long sequence" {
    set sequence [lseq 1 2000000000]
    lmap index {0 1999999999 7 0} {lindex [call Tcl_ListObjIndex $sequence $index out] 2}
} {1 2000000000 8 1}
expectIn9 "every element of a sequence, some kept by the thread and the rest by the list" {
    set sequence [lseq 1000]
    set sum 0
    foreach index $sequence {
        incr sum [lindex [call Tcl_ListObjIndex $sequence $index out] 2]
    }
    set sum
} 499500
foreach index {-1 1 2} {
    same "setting element $index" {lrange [call TclListObjSetElement [list a b] $index c] 3 end}
}
