source [file join [file dirname [info script]] .. harness.tcl]
requireOrRefused Itcl

itcl::class Shape {
    common count 0
    public variable name shape
    constructor {args} {incr count; configure {*}$args}
    destructor {incr count -1}
    method area {} {return 0}
    method describe {} {return "$name [area]"}
    proc count {} {return $count}
}
itcl::class Square {
    inherit Shape
    private variable side 3
    constructor {args} {Shape::constructor {*}$args} {}
    method area {} {expr {$side * $side}}
}
step "virtual method" {Square square -name $text; square describe} "$text 9"
step "introspection" {list [square isa Shape] [square info heritage]} {1 {::Square ::Shape}}
fails "private variable" {square cget -side} {unknown option "-side"}
step "delete" {itcl::delete object square; Shape::count} 0

finish
