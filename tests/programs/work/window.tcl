# For wish8.6: widgets, events, images and a Tk extension.
package require Tktable
pack [entry .e -textvariable typed] [canvas .c -width 90 -height 60] [table .t -variable cells]
pack [ttk::button .b -text Press -command {lappend pressed [.e get]}]
update
.e insert end "a\u20AC[encoding convertfrom utf-8 \xF0\x9F\xA4\x9D]"
.b invoke
.c create line 0 0 80 50 -tags slope
.t set 1,1 cell
bind .c <Button-1> {lappend pressed %x,%y}
event generate .c <Button-1> -x 3 -y 4
image create photo dot -width 2 -height 1
dot put {{red blue}}
puts [list $tk_version $pressed [.e index end] [.c bbox slope] $cells(1,1) [dot data]]
interp create child
load {} Tk child
puts [child eval {winfo class .}]
interp delete child
after 10 {puts finished; destroy .}
