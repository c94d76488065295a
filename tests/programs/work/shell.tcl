# For tclsh8.6: the language of 8.6, stubs extensions, child interpreters and threads.
puts [list [info tclversion] $tcl_version $argv [file tail $argv0] [string length $env(WORD)] $tcl_platform(threaded)]
puts [list [expr {010 + 1}] [string length \uD83E\uDD1D] [gets stdin] [format %x -1]]
puts [list [interp eval [interp create] {package require Tcl 8.5; expr 010}] [clock format 0 -gmt 1]]
puts [[safe::interpCreate] eval {list [file dirname ~] [file tail ~]}]
puts [[interp create] eval {unset tcl_platform(threaded); array names tcl_platform thr*}]
puts [[interp create] eval {catch {package require none}; package forget {*}[package names]; package names}]
puts [exec [info nameofexecutable] << {puts [expr 011]}]

package require sqlite3
sqlite3 db :memory:
db function twice {string repeat}
puts [db eval {SELECT twice('ab', 2), typeof(1.5)}]

package require Tclx
keylset person name Ada
puts [list $person [keylget person name]]

package require Thread
puts [thread::send [thread::create] {list [info tclversion] [expr 010] [string is integer 5000000000]}]

set pipe [open {|printf "a\nb\n"}]
fileevent $pipe readable {if {[gets $pipe line] < 0} {set done 1} else {puts $line}}
vwait done
close $pipe
puts finished
