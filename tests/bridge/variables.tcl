# Cases for variables, traces and linked variables. The commands are in variables.c.

source [file dirname [info script]]/common.tcl

set global 1
set appends 4
set asElement 8
set leaveError 0x200
set all 0x70

foreach name [list plain array(key) $pair a($pair) ::missing::name] {
    same "the variable $name" {
        list [call Tcl_GetVar $name $leaveError] [call Tcl_SetVar $name a$pair $leaveError] \
            [call Tcl_SetVar $name {b c} [expr {$appends | $asElement}]] \
            [call Tcl_GetVar $name 0x400] [call Tcl_GetVar2 $name NULL 0] \
            [call Tcl_GetVar2Ex $name NULL 0] \
            [call Tcl_ObjGetVar2 [joined $name] NULL 0] \
            [call Tcl_UnsetVar $name $leaveError] [call Tcl_UnsetVar $name $leaveError]
    }
}
same "two names" {
    list [call Tcl_SetVar2 two $pair $pair 0] [array get two] [call Tcl_GetVar2Ex two $pair 0] \
        [call Tcl_SetVar2Ex two $pair new 0] [call Tcl_UnsetVar2 two $pair 0] [array size two]
}
same "a word that has been a boolean" {
    set truth [string cat tr ue]
    if {$truth} {list [call Tcl_GetVar2Ex truth NULL 0] [call Tcl_ObjGetVar2 truth NULL 0]}
}
same "a link to a caller's variable" {
    set ::$emoji outer
    apply {{} {
        list [call Tcl_UpVar 1 $::pair $::pair 0] [set $::emoji] \
            [lrange [call Tcl_UpVar 9 a b 0] 0 1] \
            [call Tcl_UpVar2 #0 two key local 0]
    }}
}

lassign [tracers] tracer commandTracer
takeEvents
foreach name [list traced($pair) $pair] {
    same "traces on $name" {
        set variable [joined $name]
        call Tcl_TraceVar $name $all $tracer 7
        call Tcl_TraceVar2 $name NULL $all $tracer 8
        set $variable 1
        set found [list [call Tcl_VarTraceInfo $name 0 $tracer 0] \
            [call Tcl_VarTraceInfo2 $name NULL 0 $tracer 8] \
            [call Tcl_VarTraceInfo $name 0 $tracer 7]]
        call Tcl_UntraceVar $name $all $tracer 8
        set $variable
        call Tcl_UntraceVar2 $name NULL $all $tracer 7
        unset $variable
        list $found [takeEvents]
    }
}
same "traces on an element that is reached by upvar" {
    call Tcl_TraceVar2 reached key $all $tracer 7
    call Tcl_TraceVar2 reached NULL $all $tracer 8
    apply {{} {upvar #0 reached(key) local; set local 1; set local; unset local}}
    takeEvents
}
same "a trace that is set through a link, and found by the element's own name" {
    apply {{} {upvar #0 reached(other) local; call Tcl_TraceVar local 0x20 $::tracer 9; set local 1}}
    set reached(other) 2
    list [call Tcl_VarTraceInfo2 reached other 0 $tracer 0] [takeEvents] \
        [call Tcl_UntraceVar reached(other) 0x20 $tracer 9] [set reached(other) 3] [takeEvents]
}
same "traces on an element of an array that is reached by upvar" {
    call Tcl_TraceVar2 reached key $all $tracer 7
    apply {{} {upvar #0 reached local; set local(key) 1; unset local(key); unset local}}
    takeEvents
}
same "an array that ends with its procedure, whose caller has a link of the same name" {
    set reached(key) 1
    apply {{} {
        upvar #0 reached(key) local
        apply {{} {set local(own) 1; call Tcl_TraceVar2 local own 0x40 $::tracer 7}}
    }}
    takeEvents
}
same "a trace that refuses" {
    call Tcl_TraceVar refusing 0x20 $tracer 2
    list [failure {set refusing 1}] [takeEvents]
}
same "a trace where there can be none" {call Tcl_TraceVar2 ::missing::name key $all $tracer 7}
same "traces in an interpreter that is deleted" {
    interp create child
    child eval {namespace eval space {variable inner 1}; array set table {key 1}; proc p {} {}}
    callIn child Tcl_TraceVar lasting 0x41 $tracer 1
    child eval {set lasting 1; unset lasting}
    callIn child Tcl_TraceVar space::inner 0x40 $tracer 7
    callIn child Tcl_TraceVar2 table key 0x40 $tracer 7
    callIn child Tcl_TraceCommand p 0x6000 $commandTracer 0
    child eval {rename p q}
    interp delete child
    lsort [takeEvents]
}

foreach {type size} {1 4 2 8 3 4 4 8 5 8 6 1 7 1 8 2 9 2 10 4 11 8 12 8 13 4 0x81 4 0x8b 8} {
    foreach value {0 -1 200 70000 4294967295 5000000000 1.5 yes 010 09 1_0 {} + - 0x . 1e 2.5e-
                   1e39 -4294967295} {
        same "a link of type $type, set to $value" {
            set value [string range " $value" 1 end] ;# In 8.6, an earlier type would matter.
            withLink $pair $type $size {list [catch {set $emoji $value} message] $message}
        }
    }
}
same "a linked variable that is unset" {
    withLink linked 1 4 {set linked 0x5; list $linked [unset linked] $linked [set linked 6]}
}
same "a variable that is linked twice" {
    withLink linked 1 4 {lrange [call Tcl_LinkVar linked {} 1] 0 2}
}
same "a link whose namespace is deleted" {
    namespace eval doomed {}
    withLink doomed::linked 1 4 {namespace delete doomed; info exists doomed::linked}
}
same "a link where there can be none" {lrange [call Tcl_LinkVar ::missing::name {} 1] 0 2}

foreach {place run} {
    "a namespace" {namespace eval ::space}
    "a procedure" {apply {{script} {eval $script} ::space}}
} {
    foreach name {outer outers(key) own other::inner ::outer new} {
        same "$name, named in $place" {
            namespace eval ::space {variable own space}
            namespace eval ::other {variable inner other}
            set outer global
            set own global
            set outers(key) global
            set answers [{*}$run [string map [list NAME $name] {
                list [call Tcl_GetVar NAME 0] [call Tcl_ObjGetVar2 NAME NULL 0] \
                    [call Tcl_TraceVar NAME 0x20 $::tracer 7] [call Tcl_SetVar NAME a 0] \
                    [call Tcl_VarTraceInfo NAME 0 $::tracer 0] \
                    [call Tcl_UntraceVar NAME 0x20 $::tracer 7] \
                    [call Tcl_ObjSetVar2 NAME NULL b 4] [list $::outer $::own $::outers(key)] \
                    [call Tcl_UnsetVar NAME 0]
            }]]
            list $answers [llength [takeEvents]] [info exists outer] [info vars ::space::*] \
                [namespace delete ::space]
        }
    }
}

foreach words {
    {Tcl_GetVar2 tcl_platform threaded 1} {Tcl_GetVar tcl_platform(threaded) 0x201}
    {Tcl_GetVar2Ex ::tcl_platform threaded 0} {Tcl_ObjGetVar2 tcl_platform threaded 0x200}
    {Tcl_GetVar tcl_precision 1} {Tcl_GetVar2 tcl_platform missing 0x201}
} {
    same $words {list [call {*}$words] [lindex [apply {{words} {call {*}$words}} $words] 0]}
}
expectIn9 "scripts do not see those variables" {info exists tcl_platform(threaded)} 0
same "parsing a name with a pair" {
    set parsed($emoji) found
    call Tcl_ParseVar "\$parsed($pair) and the rest" out
}
