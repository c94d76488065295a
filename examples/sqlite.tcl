# Stores an emoji with Debian's SQLite extension, which is built for Tcl 8.6.
#
#   tclsh9.0 examples/sqlite.tcl       fails
#   tclshim run examples/sqlite.tcl    works

if {[catch {package require sqlite3} problem]} {
    puts "  [lindex [package ifneeded sqlite3 [lindex [package versions sqlite3] 0]] 1]: $problem"
    exit 1
}
puts "  Tcl [info patchlevel] loaded [lindex [lsearch -inline -glob [info loaded] *sqlite*] 0]"

set text "\U1F91Dx"
sqlite3 db :memory:
db eval {CREATE TABLE t (text); INSERT INTO t VALUES ($text)}
lassign [db eval {SELECT text, length(text), hex(text) FROM t}] stored length hex

fconfigure stdout -encoding utf-8
puts "  stored \"$stored\": SQLite reports length $length and hex $hex"
