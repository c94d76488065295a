# The Tcl script that uses a plan's extensions.
#
# It prints only what Tcl 8.6 and a rebuild for Tcl 9 agree on. They differ in which commands
# duplicate a value or make it a list, so identities and counts are printed only after simple steps.

namespace eval script {
    namespace import ::random::*

    variable prologue {
        fconfigure stdout -buffering line

        # In Tcl 9, the argument is the folder of tclshim's package.
        if {$argc} {
            source [set dir [lindex $argv 0]]/pkgIndex.tcl
            package require tclshim
        }

        # Returns a new value that starts with the number, and has one of Tcl's own types or none.
        proc foreign {kind n} {
            switch $kind {
                words {string range "$n plain words " 0 end-1}
                list {list $n in {a list}}
                dict {dict create $n entry}
                integer {expr {$n + 100}}
                double {expr {$n + 0.5}}
                bytes {binary format a* "$n bytes"}
            }
        }

        # Frees some Tcl_Objs, so that the next ones are not fresh memory.
        proc recycle {} {
            for {set i 0} {$i < 20} {incr i} {
                lappend junk [string repeat x $i]
            }
        }
    }

    # Uses of the value `v` that make Tcl 9 look for list procedures in its Tcl_ObjType.
    variable listProbes {
        {llength $v}
        {lindex $v 0}
        {lindex $v end}
        {lindex [list $v] 0 0}
        {lrange $v 0 0}
        {lreverse $v}
        {foreach word $v {append all <$word>}; set all}
        {lmap word $v {string length $word}}
        {expr {"written" in $v}}
        {expr {"x" ni $v}}
        {lsort $v}
        {lsearch $v *s}
        {join $v +}
        {list {*}$v}
        {lassign $v first; set first}
        {linsert $v 1 new}
        {lreplace $v 0 0 new}
        {set copy $v; lappend copy more; list $copy $v}
        {set copy $v; lset copy 0 new; list $copy $v}
    }

    # Uses that regenerate its string, duplicate it or give it another of Tcl's types.
    variable otherProbes {
        {string length $v}
        {string range $v 1 end}
        {string cat < $v >}
        {string is list $v}
        {set copy $v; append copy !; list $copy $v}
        {concat $v $v}
        {dict get [dict create $v found] $v}
        {binary encode hex $v}
        {regexp -inline {\d+} $v}
    }
}

proc script::text {plan} {
    variable prologue
    set lines [c::unindented $prologue]
    lappend lines "" [list set start [start $plan]] {eval $start}
    foreach use [dict get $plan uses] {
        random::seed [dict get $use scriptSeed]
        lappend lines "" {*}[exercise $plan $use]
    }
    set last [dict get [lindex [dict get $plan uses] end] name]
    dict for {id type} [dict get $plan types] {
        if {[dict get $type isRewritten]} {
            set name [dict get [lindex [usesOf $plan $id] 0] name]
            lappend lines [step "$id rewritten" \
                "set v \[$name.new 5\]; $id.rewrite; list \[llength \$v\] \$v \[$name.new 6\]"]
        }
    }
    if {[dict get $plan hasChildInterp]} {
        lappend lines {interp create child} {child eval $start} \
            [step child "set v \[child eval $last.new 8\]; list \[$last.is \$v\] \[llength \$v\] \$v"] \
            [step "child deleted" "set v \[child eval $last.new 9\]; interp delete child; lrange \$v 0 end"]
    }
    # This value is still alive at exit.
    lappend lines "set survivor \[$last.new 10\]"
    # This comes last, as the extension may be left with pointers to the thread's own Tcl_ObjTypes.
    if {[dict get $plan hasThread]} {
        set body "set v \[$last.new 11\]; list \[$last.is \$v\] \[llength \$v\] \[lreverse \[$last.new 12\]\]"
        lappend lines "puts \[thread.eval {[join [list {*}[aliases $plan] $body] {; }]}\]"
    }
    lappend lines {puts done}
    return [join $lines \n]\n
}

# Returns the script that loads the extensions from the current folder, in any interpreter.
proc script::start {plan} {
    set lines [lmap module [build::extensions $plan] {
        set global [expr {$module eq "one" && [build::isGlobal $plan] ? "-global " : ""}]
        string cat "load $global" {[pwd]/lib} $module.so " " [string totitle $module]
    }]
    return "\n    [join [list {*}$lines {*}[aliases $plan]] "\n    "]\n"
}

# Returns the lines that give each subcommand the name that it would have as a command.
proc script::aliases {plan} {
    lmap use [dict get $plan uses] {
        if {![dict get $use isOneCommand]} continue
        set name [dict get $use name]
        set commands {new is kind}
        foreach target [dict get $use targets] {
            lappend commands {*}[dict keys [targetPart $target commands $name]]
        }
        string cat "foreach command {$commands} {interp alias {} $name.\$command {} $name \$command}"
    }
}

proc script::usesOf {plan id} {
    lmap use [dict get $plan uses] {
        if {[dict get $use type] ne $id} continue
        set use
    }
}

# Returns a line that prints the result of a body. Its variables are freed when it ends.
proc script::step {title body} {
    return "recycle; puts \"$title: \[apply {{} {$body}}\]\""
}

proc script::exercise {plan use} {
    variable listProbes
    variable otherProbes
    set name [dict get $use name]
    set id [dict get $use type]
    set type [dict get $plan types $id]
    set names [lmap other [dict get $plan uses] {dict get $other name}]
    set identities [join [lmap other $names {string cat "\[$other.is \$v\]"}]]
    set foreign [lmap kind {words list dict integer double bytes} {list foreign $kind}]
    set own [lmap other $names {string cat $other.new}]
    if {[c::hasSibling $type]} {
        lappend own $id.sibling
    }

    set lines {}
    if {[dict get $type printsCounts]} {
        lappend lines [step "$name counts" [string map [list @ $name % $id] [join {
            {set before [%.counts]} {set v [@.new 1]} {string cat < $v >} {set copy $v}
            {append copy !} {unset v copy} {lmap now [%.counts] then $before {expr {$now - $then}}}
        } {; }]]]
    }
    foreach target [list new {*}[dict get $use targets]] {
        set body [expr {$target eq "new" ? "$name.new \$n" : [targetPart $target script $name]}]
        lappend lines [list proc $name-$target {n value} $body]
        set probes [list [one $listProbes] [one $otherProbes] [one $listProbes] [one $listProbes]]
        foreach probe $probes source [list [one $foreign] $name.new [one $foreign] [one $own]] {
            set n [expr {10 + [below 80]}]
            set make "set v \[$name-$target $n \[$source $n\]\]"
            # Passing the value to the extension first might repair it, so half are used at once.
            if {[chance 50]} {
                lappend lines [step "$name $target" "$make; $probe"]
            } else {
                lappend lines [step "$name $target" "$make; list $identities \[$probe\]"]
            }
        }
        lappend lines [step "$name $target shimmers" \
            "set v \[$name-$target 3 \[foreign words 3\]\]; list $identities \[llength \$v\] $identities \$v"]
    }
    if {[c::hasSibling $type]} {
        foreach n {3 4 5} {
            lappend lines [step "$name sibling" "set v \[$id.sibling $n\]; list $identities \[[one $listProbes]\]"]
        }
    }
    if {[dict get $use knowsTclTypes] ne "no"} {
        lappend lines [step "$name kinds" [string map [list @ $name] \
            {lmap v [list [foreign list 1] [foreign dict 2] [foreign double 3] [@.new 4]] {@.kind $v}}]]
    }
    # With a dupIntRepProc, each duplicate is one more to free, so the difference is the same in any Tcl.
    if {[dict get $type printsCounts] && [dict get $type hasFree] && [dict get $type hasDup]} {
        lappend lines [step "$name freed" "lassign \[$id.counts\] frees dups; expr {\$frees - \$dups}"]
    }
    return $lines
}
