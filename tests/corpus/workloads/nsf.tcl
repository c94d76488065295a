source [file join [file dirname [info script]] .. harness.tcl]
requireOrRefused nx

nx::Class create Counter {
    :property {count:integer 0}
    :public method add {{by:integer 1}} {incr :count $by}
}
nx::Class create Doubling {
    :public method add {{by 1}} {next [expr {2 * $by}]}
}
step "method" {Counter create counter -count 5; counter add} 6
step "mixin" {counter object mixins add Doubling; counter add 2} 10
fails "checked parameter" {Counter new -count x} {expected integer but got "x"*}
step "destroy" {counter destroy; Counter info instances} {}

finish
