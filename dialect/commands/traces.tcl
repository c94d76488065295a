# `trace variable`, `trace vdelete` and `trace vinfo`, which Tcl 9 has dropped. They name each
# operation by its first letter, so a callback is wrapped in `callBack`, which shortens the name.
# The command `stock` is Tcl's own `trace`.

proc ::tclshim::internal::traces::run {subcommand args} {
    set stock [namespace which stock]
    switch -glob -- $subcommand {
        va* {
            lassign $args name letters command
            uplevel 1 [list $stock add variable $name [operations $letters] [wrapped $command]]
        }
        vi* {
            lmap trace [uplevel 1 [list $stock info variable {*}$args]] {
                lassign $trace operations command
                set letters [lmap operation {read write unset array} {
                    expr {$operation in $operations ? [string index $operation 0] : ""}
                }]
                list [join $letters ""] [unwrapped $command]
            }
        }
        i* {
            lmap trace [uplevel 1 [list $stock info {*}$args]] {
                lset trace 1 [unwrapped [lindex $trace 1]]
            }
        }
        default {
            lassign [lrange $args end-2 end] name operations command
            if {[string match vd* $subcommand]} {
                set operations [operations $operations]
            }
            # As in 8.6, either form removes a trace that either added.
            set info [list $stock info variable $name]
            set before [uplevel 1 $info]
            uplevel 1 [list $stock remove variable $name $operations [wrapped $command]]
            if {[uplevel 1 $info] eq $before} {
                uplevel 1 [list $stock remove variable $name $operations $command]
            }
        }
    }
}

proc ::tclshim::internal::traces::operations {letters} {
    if {![regexp {^[rwua]+$} $letters]} {
        throw {TCL OPERATION TRACE BADOPS} "bad operations \"$letters\": should be one or more of rwua"
    }
    string map {r {read } w {write } u {unset } a {array }} $letters
}

proc ::tclshim::internal::traces::wrapped {command} {
    list [namespace which callBack] $command
}

proc ::tclshim::internal::traces::unwrapped {command} {
    if {[string match "[namespace which callBack] *" $command]} {
        return [lindex $command 1]
    }
    return $command
}

proc ::tclshim::internal::traces::callBack {command name element operation} {
    if {$command ne ""} {
        uplevel 1 "$command [list $name $element [string index $operation 0]]"
    }
}
