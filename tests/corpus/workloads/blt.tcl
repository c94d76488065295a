source [file join [file dirname [info script]] .. harness.tcl]
startDisplay
package require Tk 8.6
package require BLT

source [file dirname [info script]]/../vectors.tcl
step "graph" {
    drawSquares .g
    list [.g axis limits y] [.g element closest {*}[.g transform 3 9] found] $found(index)
}
step "PostScript" {postScriptFacts [.g postscript output]}
step "tree" {
    set tree [blt::tree create]
    set node [$tree insert root -label $text -data {size 3}]
    $tree insert $node -label leaf -tags green
    $tree set $node list(key) value
    $tree trace create $node size w {apply {args {lappend ::traced [lrange $args 1 end]}}}
    $tree set $node size 4
    list [$tree path [$tree find -name leaf]] [$tree get $node list(key)] $traced
}
step "array under list commands" {underListCommands {$tree set $node fresh(a) 1; $tree get $node fresh}}
step "bgexec" {
    blt::bgexec ::status -output ::output -onerror {lappend ::errors} \
        sh -c {echo out; echo err >&2; exit 2} &
    list [lindex [await status] 0] $output $errors
}
step "bgexec that waits" {blt::bgexec ::status printf waited} waited
step "bgexec that is killed" {
    unset status
    blt::bgexec ::status sleep 60 &
    set status stop
    while {$status eq "stop"} {vwait status}
    lindex $status 0
} KILLED
if {$onTcl9} { ;# On Tcl 8.6, BLT writes into the wrong fields of the interpreter here.
    set sum [blt::vector expr {sum(x) + [string length "]"; expr {2}] * "[string length abc]"}]
    if {$sum != 16 || ![catch {blt::vector expr {1 + [list}} message] || $message ne "missing close-bracket"} {
        failed "command in a vector expression" "got $sum"
    }
}

finish
