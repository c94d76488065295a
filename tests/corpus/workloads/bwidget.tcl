source [file join [file dirname [info script]] .. harness.tcl]
startDisplay
package require Tk 8.6
package require BWidget

step "combo box" {
    pack [ComboBox .c -values [list one $text three] -textvariable chosen]
    .c setvalue @1
    list $chosen [.c getvalue]
} [list $text 1]
step "tree" {
    pack [Tree .t -height 3]
    .t insert end root parent -text Parent -open 1
    .t insert end parent child -text $text
    update
    .t selection set child
    list [.t nodes parent] [.t itemcget child -text] [.t selection get]
} [list child $text child]
step "notebook" {
    pack [NoteBook .n]
    foreach page {a b} {
        pack [label [.n insert end $page -text $page].l -text $page]
    }
    .n raise b
    .n compute_size
    update
    list [.n pages] [.n raise]
} {{a b} b}
step "an entry with copies of Tk's bindings" {
    pack [Entry .e -text "$handshake abcd"]
    focus -force .e
    update
    .e icursor 5
    event generate .e <Control-t>
    .e cget -text
}
step "spin box" {
    pack [SpinBox .s -range {0 20 5} -textvariable level]
    .s setvalue first
    .s setvalue next
    set level
} 5
finish
