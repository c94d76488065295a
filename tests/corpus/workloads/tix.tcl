source [file join [file dirname [info script]] .. harness.tcl]
startDisplay
package require Tk 8.6
if {!$onTcl9} {
    lappend auto_path /usr/share/tcltk/tcl8.6 ;# Tix's scripts are there, and this Tcl may not be.
}
package require Tix

step "combo box" {
    pack [tixComboBox .c -label Pick -variable chosen]
    .c insert end one
    .c insert end two
    .c pick 1
    .c cget -value
} two
step "control" {
    pack [tixControl .n -integer true -min 0 -max 10 -step 4 -value 4]
    .n incr
    .n incr
    .n cget -value
} 10
step "notebook" {
    pack [tixNoteBook .b]
    .b add first -label First
    .b add second -label Second
    .b raise second
    update
    list [.b pages] [.b raised]
} {{first second} second}
step "tree" {
    pack [tixTree .t]
    set list [.t subwidget hlist]
    $list add a -text A
    $list add a.b -text $text
    .t autosetmode
    .t close a
    list [$list info children a] [$list info hidden a.b] [$list entrycget a.b -text]
} [list a.b 1 $text]
step "folders" {
    file mkdir $scratch/inner
    pack [tixDirList .d -value $scratch]
    update
    llength [[.d subwidget hlist] info children $scratch]
} 1
finish
