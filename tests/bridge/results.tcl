# Cases for the interpreter's result and for evaluating scripts. results.c has the commands, and
# defines each step. "The field" is interp->result.

source [file dirname [info script]]/common.tcl

set steps {static volatile dynamic owned null itself value append appendList element reset free print
    point give dstring take restore discard state eval evalValue usage readString readValue readField}
set texts [list {} a {b c} #d \{ $pair [string repeat x 200] [string repeat y 201]]

proc outcome {args} {
    set result [steps {*}$args]
    list $result $seen [freedResults]
}

foreach first $steps {
    foreach second $steps {
        same "$first, then $second" {outcome $first one $second {two 2}}
    }
}
for {set case 0} {$case < 3000} {incr case} {
    set words {}
    for {set count [random 4]} {$count >= 0} {incr count -1} {
        lappend words [pick $steps] [pick $texts]
    }
    same [regsub -all {[xy]{99}} $words ~] {outcome {*}$words}
}

createStringSteps
set long [string repeat x 300]
set traced 0
trace add variable traced write {apply {args {stringSteps print inner}}}

# Sequences of steps that leave at least three bytes in interp->result, for the edits below.
set shows {
    {script {list a b}} {script {set ::long}} {script {string repeat y 300}} {script {lrepeat 99 ab}}
    {script {expr {1000 + 1}}} {volatile abc} {staticRoom abc} {dynamicRoom abc}
    {element abc} {value abc readString {}} {compiled {set ::long} readString {}}
}
foreach command {steps stringSteps} {
    foreach show $shows {
        foreach edit {{overprint 42} {cut 0} {cut 2} {mark 1}} {
            foreach then {{} {append more} {readField {}} {readValue {}} {number x}
                          {counted {list q}} {compiled {list q}} {get missing}} {
                same "$command $show, $edit, $then" {
                    list [$command {*}$show {*}$edit {*}$then] $seen [string map {x {}} $long]
                }
            }
        }
    }
    foreach words {
        {staticRoom {} overprint late} {dynamicRoom {} overprint late} {dynamicRoom abc extend def}
        {static abc repoint {}} {script {list a b} repoint {}} {script {list a b} repoint mine}
        {script {set ::long} mark 250} {script {set ::long} cut 250 element e}
        {overprint abc counted {list q}} {overprint abc script {list q}} {overprint abc script {}}
        {number x overprint mine} {number x repoint mine} {script {list a} number x overprint a}
        {script {list a} compiled list} {volatile abc set traced} {script {set ::long} set traced}
        {script {list a} reset {} overprint abc number x}
    } {
        same "$command $words" {list [$command {*}$words] [string map {x {}} $long]}
    }
}
same "a run of elements" {
    list [steps element $long element a element #b mark 250 element c] \
        [steps element $long element a cut 250] [steps element $long extend {} element a readField {}] $seen
}
same "a value that was fetched first" heldValue

same "an error written in the field" {
    catch {failInField "it $pair broke" "\n    (in $pair)"} message options
    list $message [dict get $options -errorcode] [lrange [split $::errorInfo \n] 0 2]
}
same "an error code" {
    list [call Tcl_SetErrorCode A {b c} $pair] [call Tcl_SetErrorCode]
}
same "halves in two calls" {call Tcl_AppendResult a $high $low}
same "an error in the background" {
    interp bgerror {} {lappend ::reported}
    failInBackground broken
    update
    list [lindex $reported 0] [dict get [lindex $reported 1] -code]
}
same "an exception in the background" {
    raiseInBackground stopped
    update
    lindex $reported 2
}
createInCallback
foreach script {list {list a} {error wrong} {stringSteps script {set ::long}}} {
    same "a write in a callback after <$script>" {list [inCallback $script] [list]}
}
foreach words {
    {overprint abc number x} {overprint abc get missing} {overprint abc compiled {list q}}
    {overprint abc compiled list} {overprint abc set traced} {repoint abc set traced append d}
    {print abc set traced} {give abc set traced} {give abc number x} {overprint abc state other}
} {
    same "a string command's first write: $words" {list [stringSteps {*}$words] [freedResults]}
}
same "an empty constant is no buffer" {
    list [steps point {} print one] [steps point {}] [failure {failInField two {}}] [list]
}

set scripts [list {} {list a b} "string length \{" "\n\nerror {it broke} {} {MY CODE}" break \
    {return -level 0 -code 7 seven} "string equal $pair \$::emoji" "string cat a$pair" \
    {string repeat x 300} {info level} {catch {set local}}]
proc inProcedure {args} {
    set local 1
    {*}$args
}
foreach script $scripts {
    foreach {function more} {
        Tcl_Eval {} Tcl_GlobalEval {} Tcl_EvalEx {-1 0} Tcl_EvalEx {-2 0x20000} Tcl_VarEval {{ ;}}
        Tcl_RecordAndEval 0 Tcl_RecordAndEval 0x10000
    } {
        same "$function $more <$script>" {inProcedure call $function $script {*}$more}
    }
    same "in parts <$script>" {evalParts { } $script}
    set script [joined $script]
    foreach function {Tcl_EvalObj Tcl_GlobalEvalObj} {
        same "$function <$script>" {inProcedure call $function $script}
    }
}
same "a counted script" {call Tcl_EvalEx {list a b} 6 0}
same "halves in two parts" {evalParts "string cat $high" $low}
foreach expression [list {} 1+1 1/0 "{$pair} eq \$emoji" "{$pair}"] {
    same "the expression <$expression>" {call Tcl_ExprString $expression}
}
same "a command of words" {
    list [call Tcl_EvalObjv 3 {list a b} 0] [call Tcl_EvalObjv 0 {} 0] \
        [call Tcl_EvalObjv 1 missing 0x80000]
}
same "substitution" {list [call Tcl_SubstObj {$emoji[list a]\t} 7] [call Tcl_SubstObj {$a\t} 4]}
same "a variable's name, parsed" {
    set ::v(key) found
    list [call Tcl_ParseVar {$::v(key) rest} out] [call Tcl_ParseVar {$ x} out] \
        [call Tcl_ParseVar {$missing} NULL]
}
same "the result of Tcl_Eval is unshared" {set ::word hello; list [appendInPlace {set ::word}] $::word}
same "the result's value outlasts a string result" keepResultValue
foreach function {long double boolean} {
    same "the field after a failed $function expression" {fieldAfterFailure $function {$missing}}
}
same "the field after a failed Tcl_Init" {
    inProcess {
        set script {error unusable}
        call TclSetPreInitScript $script
        puts [fieldAfterFailure init {}]
    }
}
foreach {step text} [list append more log "first\nsecond" log "first\n$pair"] {
    same "the options of an error in the field, after $step" {
        set options [errorOptionsAfter $step $text]
        list [dict get $options -errorinfo] [dict get $options -errorline]
    }
}
same "the information of an error in the field" {dict get [errorOptionsAfter nothing {}] -errorinfo}
sameAround 8.6.17 "its line" {dict get [errorOptionsAfter nothing {}] -errorline}
