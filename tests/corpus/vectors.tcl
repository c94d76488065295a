# The steps that BLT and tkblt share. They leave the vectors x and squares.

step "vectors" {
    blt::vector create x squares
    x set {1 2 3 4}
    squares expr {x * x}
    list [squares range 0 end] $squares(end) [blt::vector expr {sum(squares)}]
} {{1.0 4.0 9.0 16.0} 16.0 30.0}
step "vector in a namespace" {
    namespace eval ::inner {
        blt::vector create own(2)
        set own(0) 0
        set own(1) 5
    }
    list [::inner::own range 0 end] [blt::vector names ::inner::*]
} {{0.0 5.0} ::inner::own}
step "vector on a global variable" {
    set ::shown 0
    apply {{} {blt::vector create mapped; mapped variable shown; mapped set {7 8}}}
    list [array exists ::shown] [mapped range 0 end]
}
step "vector on a variable of a namespace" {
    mapped variable ::inner::shown
    set ::inner::shown(++end) 9
    mapped length
} 3
step "destroy" {blt::vector destroy ::inner::own; info commands ::inner::*} {}

proc drawSquares {graph} {
    pack [blt::graph $graph -width 400 -height 300 -title Squares]
    $graph element create line -xdata x -ydata squares
    $graph marker create text -text peak -coords {4 16}
    update
}

proc postScriptFacts {script} {
    regsub -all -line {^%%(CreationDate|Creator|Title).*$} $script {} script
    list [string range $script 0 9] [string match *Squares* $script] [zlib crc32 [encoding convertto utf-8 $script]]
}
