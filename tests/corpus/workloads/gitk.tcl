# Opens a new repository in gitk, which is run by the command in argv, and prints what it shows.
set shell $argv
source [file join [file dirname [info script]] .. harness.tcl]
startDisplay
set env(HOME) $scratch
cd $scratch
proc git {args} {
    exec git -c user.name=Author -c user.email=author@example.org {*}$args 2>@1
}
git init -q .
set env(GIT_AUTHOR_DATE) [set env(GIT_COMMITTER_DATE) 2021-02-03T04:05:06Z]
foreach {subject line} [list First one "Second $text" caf\xE9] {
    writeBytes file $line\n
    git add file
    git commit -q -m $subject
}

# gitk is a script of wish, which waits for it. This one watches it from the event loop.
writeBytes driver.tcl [string map [list @GITK@ [list [lindex [auto_execok gitk] 0]]] {
    package require Tk
    proc bgerror {message} {
        puts "error: $::errorInfo"
        exit 1
    }
    proc whenShown {} {
        if {![info exists ::ctext] || ![regexp {Branch: \w.*\+caf} [$::ctext get 1.0 end]]} {
            after 50 whenShown
            return
        }
        puts "Tcl [info tclversion], $::numcommits commits"
        foreach id $::displayorder {
            getcommit $id
            puts [lrange $::commitinfo($id) 0 2]
        }
        puts [$::ctext get 1.0 end]
        exit
    }
    after 50 whenShown
    after 60000 {puts "gitk shows no change"; exit 1}
    source @GITK@
}]
step "history" {exec {*}$shell driver.tcl 2>@1}
finish
