# Turns a seed into a plan: a dictionary of every choice that the C text, the build and the script
# depend on. All proportions are here. A choice is excluded only where it would be wrong in Tcl 8.6.
#
# A plan has one or two modules, `one` and `two`, each a source file. Module `one` declares the
# Tcl_ObjTypes. A "use" is the set of commands with which one module stores and compares one of them.
# A single module may have a "plain helper": a library that sets and tests typePtr for it, and that
# never calls Tcl.

namespace eval choices {
    namespace import ::random::*
}

proc choices::plan {seed} {
    random::seed $seed
    set language [weighted {c 75 c++ 25}]
    set layout [weighted {single 77 twoFiles 4 twoExtensions 11 helper 8}]
    set count [weighted [expr {$layout eq "single" ? {1 66 2 27 3 7} : {1 90 2 10}}]]
    set linkage [weighted {stubs 90 imports 5 libtcl 5}]
    set hasPlainHelper [expr {$layout eq "single" && [chance 4]}]

    set types {}
    set uses {}
    foreach id [lrange {a b c} 0 $count-1] {
        set type [type $id $language $layout]
        dict set types $id $type
        if {$layout in {single twoExtensions} || [chance 30]} {
            lappend uses [use $type one $linkage $count $hasPlainHelper]
        }
        if {$layout ne "single"} {
            lappend uses [use $type two $linkage $count 0]
        }
    }
    set binding [weighted {needed 70 global 30}]
    set hasChildInterp [chance 10]
    set hasThread [expr {$layout eq "single" && [chance [threadPercent $types]]}]
    set build [build $language]
    variables language layout linkage hasPlainHelper binding hasChildInterp hasThread build types uses
}

# Returns how often an extension with these types also runs in a second thread.
proc choices::threadPercent {types} {
    set percent 4
    foreach type [dict values $types] {
        if {[dict get $type isPerThread]} {
            # A constructor fills in only the copy of the thread that loads the library.
            if {[dict get $type when] eq "constructor"} {
                return 0
            }
            set percent 60
        }
    }
    return $percent
}

# How one Tcl_ObjType is declared, filled in and shared, and what its procedures do.
proc choices::type {id language layout} {
    set onlyCpp [expr {$language eq "c" ? {new inline template} : {}}]
    set sharing none
    if {$layout ne "single"} {
        set excluded [expr {$language eq "c++" && $layout eq "twoExtensions" ? {} : "header"}]
        set sharing [weighted {symbol 35 getter 22 assocData 15 registry 28 header 50} $excluded]
    }
    set storage [switch $sharing {
        header {one {inline template}}
        symbol {weighted {exported 80 ckalloc 7 malloc 4 new 5 thread 6} $onlyCpp}
        default {
            weighted {static 50 exported 17 local 4 ckalloc 8 malloc 4 calloc 2 new 14 thread 3
                      threadData 3 inline 14 template 12} $onlyCpp
        }
    }]
    set shape [weighted {alone 58 array 11 recordStart 12 recordMiddle 14 records 5}]

    set isAllocated [expr {$storage in {ckalloc malloc calloc new threadData}}]
    set filling [weighted {initializer 68 fields 17 assignment 5 memcpy 5 fromTcl 5} \
                     [expr {$isAllocated ? "initializer" : ""}]]
    if {$sharing eq "header"} {
        set filling initializer
    }
    set excluded {}
    if {$filling eq "fromTcl" || $storage in {ckalloc threadData}} {
        lappend excluded constructor
    }
    if {$sharing eq "symbol"} {
        lappend excluded lazily
    }
    set when [weighted {init 58 lazily 24 constructor 18} $excluded]
    if {$filling eq "initializer"} {
        set when never
    }
    set isConst [expr {$filling eq "initializer" && [chance 50]}]

    set hasFree [chance 65]
    set hasDup [chance 65]
    set hasUpdate [chance 82]
    set hasFromAny [chance 60]
    set representation [weighted {longValue 50 twoPtrValue 20 allocated 55 tclObj 20} \
                            [expr {$hasFree && $hasDup ? "" : "allocated tclObj"}]]
    # A copy of Tcl's "double" may go on using Tcl's updateStringProc.
    set original [one {double list dict string}]
    set inheritsUpdate [expr {$filling eq "fromTcl" && $hasUpdate && [chance 40]}]
    if {$inheritsUpdate} {
        set original double
        set representation doubleValue
    }
    set isRewritten [expr {!$isConst && $hasUpdate && !$inheritsUpdate && [chance 7]}]

    set index [expr {$shape in {array records} ? [below 3] : 0}]
    set hasNeighbours [chance 80]
    set isRegistered [expr {$sharing eq "registry" || [chance 25]}]
    set dupTakes [one {address source}]
    # The types of an array share their procedures. Naming one of them would change a duplicate's
    # type, and so show where each Tcl happens to duplicate a Tcl_Obj.
    if {$shape in {array records}} {
        set dupTakes source
    }
    set labelledBy [weighted {literal 40 name 20 position 90} \
                        [expr {$shape eq "alone" || $sharing eq "header" ? "position" : ""}]]
    set freeClearsType [chance 35]
    set printsCounts [chance 60]
    set isPerThread [expr {$storage in {thread threadData}}]
    variables id sharing storage shape index filling when isConst original hasFree hasDup hasUpdate \
        hasFromAny inheritsUpdate isRewritten representation hasNeighbours isRegistered dupTakes \
        labelledBy freeClearsType printsCounts isPerThread
}

# How one module reaches a Tcl_ObjType, which Tcl_Objs it gives it to, and how it recognises it.
proc choices::use {type module linkage typeCount hasPlainHelper} {
    dict with type {}
    set name $id[dict get {one 1 two 2} $module]

    # Each route leads to the Tcl_ObjType from the one before it.
    set routes [some [weighted {0 34 1 56 2 10}] {
        pointer 14 constructedPointer 4 table 8 getter 10 callback 6 method 6 clientData 12
        hashTable 7 registry 11 assocData 5 otherValue 8 lookalike 6
    }]
    set storing [weighted {inline 50 setter 22 callback 10 memcpy 4 template 6 otherModule 25} \
                     [expr {$module eq "two" && $sharing in {symbol getter} ? "" : "otherModule"}]]
    if {$hasPlainHelper} {
        set storing otherModule
    }
    set converting [weighted {byHand 55 convertToType 35 setFromAnyProc 10} \
                        [expr {$hasFromAny ? "" : "convertToType setFromAnyProc"}]]
    set reading [weighted {getString 60 bytesFirst 30 updateStringProc 10}]
    set inlining [weighted {free 60 never 20 always 20}]
    set making [expr {$hasUpdate ? [weighted {empty 45 integer 30 double 10 string 15}] : "string"}]

    set excluded [expr {$storing eq "otherModule" ? "" : "otherModule"}]
    if {$shape ne "array"} {
        lappend excluded index
    }
    if {!$hasFree && !$hasDup && !$hasFromAny && (!$hasUpdate || $inheritsUpdate)} {
        lappend excluded procedure
    }
    set comparing [weighted {address 36 route 26 otherValue 9 name 11 namePointer 4 procedure 10
                             hashKey 3 index 60 otherModule 60} $excluded]

    set excluded {}
    if {!$hasUpdate} {
        lappend excluded number changed
    }
    if {$linkage ne "stubs"} {
        lappend excluded method
    }
    set targets [some [expr {$typeCount == 1 && $sharing eq "none" ? 2 : 1}] {
        argument 16 duplicate 7 listElement 5 listElements 4 dictValue 4 dictSearch 2 variable 6
        evalResult 3 evalExResult 3 keptInStatic 6 keptOnHeap 5 trace 4 timer 3 idle 1 method 4
        number 5 changed 5 newInList 4 newInDict 2 newInVariable 3 newAsArgument 3 newAsList 2
        interpResult 3 literal 4 duplicateByHand 2 nreCallback 2 deleteProc 1 hashKey 2
        shortLivedType 1
    } $excluded]
    set knowsTclTypes [weighted {no 85 byAddress 9 byName 6}]
    set isOneCommand [chance 35]
    set scriptSeed [below 1000000000]
    dict merge [dict create type $id] [variables name module routes storing converting reading \
        inlining making comparing targets knowsTclTypes isOneCommand scriptSeed]
}

# The compiler is a number, so that the other choices do not depend on which compilers there are.
proc choices::build {language} {
    set flags [weighted {-O0 18 -O1 16 -O2 36 -O3 17 -Os 13}]
    foreach {percent flag} {
        22 -flto
        25 -fvisibility=hidden
        15 -fno-plt
        20 -Wl,-z,now
        12 -Wl,-Bsymbolic
        15 -fcf-protection
        15 -fstack-protector-strong
        10 -fno-omit-frame-pointer
        10 {-ffunction-sections -fdata-sections -Wl,--gc-sections}
        6 -fno-semantic-interposition
        5 -Wl,-z,norelro
        5 -Wl,-z,noseparate-code
        4 -Wl,-z,pack-relative-relocs
        12 -march=x86-64-v3
        45 -s
    } {
        if {[chance $percent]} {
            lappend flags {*}$flag
        }
    }
    dict create compiler [below 60] flags $flags \
        hasExceptions [expr {$language eq "c++" && [chance 20]}]
}

# Returns a dictionary of the caller's variables that have these names.
proc choices::variables {args} {
    set result {}
    foreach name $args {
        dict set result $name [uplevel 1 [list set $name]]
    }
    return $result
}
