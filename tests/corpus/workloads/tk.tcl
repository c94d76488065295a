source [file join [file dirname [info script]] .. harness.tcl]
startDisplay
package require Tk
package require Tktable
package require tkpng

step "button" {
    pack [button .b -text $text -command {incr pressed}]
    update
    .b invoke; .b invoke
    list [.b cget -text] $pressed
} [list $text 2]
step "entry" {
    pack [ttk::entry .e -textvariable typed]
    set typed abc
    .e insert 1 \u20ac
    list $typed [.e index end]
} [list a\u20acbc 4]
step "text" {
    pack [text .t -undo 1 -width 20 -height 3]
    .t insert end "one\ntwo \u00e9 three"
    .t edit separator
    .t delete 1.0 1.2
    .t edit undo
    list [.t search -regexp {\u00e9 t\w+} 1.0] [.t get 1.0 1.end] [.t count -chars 1.0 end]
} {2.4 one 16}
step "canvas" {
    pack [canvas .c -width 2c -height 40]
    .c create rectangle 1 2 010 20.5 -tags box
    .c move box 1 1
    lreplace [.c coords box] 2 2
} {2.0 3.0 21.5}
step "a leading zero, which is octal in some releases of Tk 8.6" {lindex [.c coords box] 2}
step "distances" {lmap size [list 3 2.6 [expr {2 + 2}] [expr {9 / 2.0}]] {winfo pixels . $size}} {3 3 4 5}
step "events" {
    bind .c <Button-1> {set clicked %x,%y}
    update
    event generate .c <Button-1> -x 3 -y 4
    set clicked
} 3,4
step "a window by its number" {winfo pathname [winfo id .c]} .c
step "embedding" {
    pack [frame .f -container 1]
    update
    winfo class [toplevel .inner -use [winfo id .f]]
} Toplevel
step "clipboard" {clipboard clear; clipboard append $text; clipboard get} $text
step "list commands on Tk's values" {underListCommands {.t index end}}
step "a dialog that removes traces in the old form" {
    tk fontchooser configure -font {Courier 10} -command {set chosen}
    tk fontchooser show
    update
    .__tk__fontchooser.ok invoke
    list [info exists chosen] [tk fontchooser configure -visible]
} {1 0}
fails "bad option" {.b configure -width wide} {expected integer but got "wide"}

step "Tktable" {
    pack [table .table -variable cells -rows 3 -cols 3]
    set cells(1,1) \u00e9
    .table set 0,0 x
    .table activate 1,1
    .table insert active 0 zz
    update
    list $cells(0,0) [.table curvalue] [.table index end]
} [list x zz\u00e9 2,2]
step "tkpng" {
    image create photo drawn -width 4 -height 4
    drawn put #102030 -to 0 0 2 2
    drawn write $scratch/drawn.png -format png
    [image create photo -file $scratch/drawn.png] get 1 1
} {16 32 48}

finish
