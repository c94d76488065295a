# Cases for creating and inspecting commands, for math functions, and for parsing arguments. The
# commands are in commands.c.

source [file dirname [info script]]/common.tcl

proc attempt {script} {
    if {[catch {uplevel 1 $script} result options]} {
        return [list $result [dict get $options -errorcode]]
    }
    return $result
}

takeDeleted
foreach kind {strings values nre} {
    foreach name [list plain ::made::inside $pair] {
        set command [joined $name]
        same "the $kind command $name" {
            list [create $kind $name 1] [$command list] [inspect $name] \
                [callDirectly strings $command list] [callDirectly values $command list] \
                [call Tcl_DeleteCommand $name] [takeDeleted]
        }
    }
    foreach second {strings values} {
        foreach tag {1 2} {
            same "$kind, then $second with the tag $tag" {
                create $kind twice 1
                create $second twice $tag
                list [takeDeleted] [twice list] [inspect twice] [rename twice {}] [takeDeleted]
            }
        }
    }
}
same "a command that deletes itself" {create values once 3; list [once vanish] [takeDeleted]}
same "a command that yields" {
    create nre later 4
    list [coroutine paused later {yield first; list second}] [paused]
}
same "no such command" {inspect missing}

set makers {
    {create strings target 1} {create values target 1} {create nre target 1}
    {proc target args {list procedure $args}} {interp alias {} target {} list alias}
    {namespace eval group {proc list {} {return member}; namespace export *
        namespace ensemble create -command ::target}}
}
foreach make $makers {
    foreach changes {nothing wrap {wrap restore} strings} {
        same "[lrange $make 0 1], changed by $changes" {
            eval $make
            foreach how $changes {
                change target $how
            }
            list [target list] [inspect target] [callDirectly strings target list] \
                [callDirectly values target list] [rename target {}] [takeDeleted]
        }
    }
}
foreach changes {wrap {wrap restore}} {
    same "a built-in command, changed by $changes" {
        foreach how $changes {
            change lsort $how
        }
        set answer [list [lsort {b a}] [inspect lsort] [callDirectly values lsort {d c}]]
        change lsort restore
        lappend answer [lsort {f e}]
    }
}
foreach make [lrange $makers 0 2] {
    same "$make, with another deletion" {
        eval $make
        list [change target deletion] [rename target {}] [takeDeleted]
    }
}
same "one of Tcl's own commands" {
    list [inspect join] [callDirectly strings join {a b} $emoji] [change join wrap] \
        [eval [list join {a b}]] [change join restore] [eval [list join {a b}]]
}

foreach type {0 1 2 3} {
    createFunction echo $type
    # 8.6's Tcl_GetMathFuncInfo looks in the wrong place for these answers, and returns junk.
    expectIn9 "a function of type $type" {inspectFunction echo} [list 2 1 5 $type 2]
    foreach arguments {
        1,2 1.9,2 13,0 -0.5,0 -1.5,0 -2.5,0 2**40,0 2**63,0 2**70,0 1e30,0 Inf,0 {"a",0} {1,"b"}
        {"010",0} 1 1,2,3
    } {
        same "a function of type $type, given $arguments" {attempt {expr "echo($arguments)"}}
    }
}
same "functions that are not an extension's" {
    list [inspectFunction sin] [attempt {inspectFunction missing}]
}
same "the names of functions" {
    list [call Tcl_ListMathFuncs ec*] [lsort [lindex [call Tcl_ListMathFuncs ?os*] 0]] \
        [expr {"echo" in [lindex [call Tcl_ListMathFuncs NULL] 0]}]
}

foreach slot {plain strided} {
    foreach flags {0 1 2 0x20 0x7e} {
        foreach word {apple ap b {} cherry} {
            same "choosing <$word>, $slot, $flags" {attempt {choose $slot $flags [string cat $word]}}
        }
    }
}
foreach words {{} {a -number 5 b} {-num 5} -number {-sum 1} {a -- -number} -help -other
               {-number 010} {-number 4294967295} {-number 1_0} -num {-ratio 010} {-ratio x}} {
    same "the options <$words>" {attempt {parseOptions {*}$words}}
}
sameAround 8.6.15 "an option with a handler" {attempt {parseOptions -sum 1 2}}
same "usage" {
    list [call Tcl_WrongNumArgs 2 {a {b c}} $pair] [call Tcl_WrongNumArgs 0 NULL NULL]
}
foreach first [list {object method} {} \{ #a {a\b} {"a} a\\ plain] {
    same "usage with <$first> as the first word" {
        list [call Tcl_WrongNumArgs 1 [list $first] NULL] \
            [call Tcl_WrongNumArgs 2 [list $first $first] {{a} b}] \
            [call Tcl_WrongNumArgs 0 NULL $first]
    }
}
same "usage through an ensemble" {
    namespace ensemble create -command {two words} -map {{sub command} ::call}
    {two words} {sub command} Tcl_WrongNumArgs 2 {call {a b}} usage
}
same "a trace of commands" {underTrace {list a [inspect list]}}
same "functions that match a pair" {
    proc ::tcl::mathfunc::f$emoji {} {}
    call Tcl_ListMathFuncs f$pair*
}
