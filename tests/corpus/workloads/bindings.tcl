# The bindings of Tk 8.6, whose scripts get string indices from its C code.
source [file join [file dirname [info script]] .. harness.tcl]
startDisplay
package require Tk 8.6

proc press {widget args} {
    focus -force $widget
    update
    foreach event $args {
        event generate $widget $event
    }
}

foreach class {entry ttk::entry spinbox} {
    pack [$class .e]
    step "$class: transposing" {
        .e insert 0 "$handshake abcd"
        .e icursor 5
        press .e <Control-t>
        .e get
    }
    step "$class: moving by words" {
        .e delete 0 end
        .e insert 0 "$handshake$handshake one two $handshake three"
        .e icursor 0
        set events {<<NextWord>> <<NextWord>> <<NextWord>> <<LineEnd>> <<PrevWord>> <<PrevWord>>}
        lmap event $events {press .e $event; .e index insert}
    }
    step "$class: cutting a word" {
        .e icursor end
        press .e <<SelectPrevWord>> <<Cut>>
        list [clipboard get] [.e get]
    }
    destroy .e
}
step "text: moving by words" {
    pack [text .t -height 2]
    .t insert end "$handshake one $handshake two three"
    .t mark set insert end
    lmap event {<<PrevWord>> <<PrevWord>> <<NextWord>>} {press .t $event; .t get insert end-1c}
}
step "the program's own binding" {
    bind .t <<Ask>> {set answer [format %%x -1]}
    press .t <<Ask>>
    expr {$answer eq [format %x -1]}
} 1
step "an old package's bindings" {
    writeBytes $scratch/pkgIndex.tcl {package ifneeded binder 1 [list source $dir/binder.tcl]}
    writeBytes $scratch/binder.tcl [join [list {package require Tcl 8.5; package provide binder 1} \
        [string cat {bind .t <<Old>> } \{ {lappend answers [format %%x -2] %W $tcl_version} \}] \
        [string cat {bind .t <<Quoted>> } \" {lappend answers \[expr 010\] $::tcl_platform(platform)} \"] \
        {bind .t <<Copy>> [bind .t <<Old>>]}] \n]
    lappend auto_path $scratch
    package require binder
    press .t <<Old>> <<Quoted>> <<Copy>>
    set answers
} {fffffffffffffffe .t 8.6 8 unix fffffffffffffffe .t 8.6}
step "colours" {list [tk::Darken #8040c0 50] [tk_setPalette gray70] [. cget -background]}
finish
