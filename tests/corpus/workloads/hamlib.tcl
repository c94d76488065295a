source [file join [file dirname [info script]] .. harness.tcl]
# Debian puts this package where no Tcl looks.
lappend auto_path {*}[glob /usr/lib/*/tcl8.6/Hamlib]
package require hamlib

rig_set_debug $RIG_DEBUG_NONE
Rig rig $RIG_MODEL_DUMMY
step "open" {rig open; rig cget -error_status} 0
step "model" {set caps [rig cget -caps]; list [$caps cget -mfg_name] [$caps cget -model_name]} \
    {Hamlib Dummy}
step "frequency" {rig set_freq $RIG_VFO_A 145550000; rig get_freq $RIG_VFO_A} 145550000.0
step "mode" {
    rig set_mode $RIG_MODE_USB 2400
    lassign [rig get_mode] mode width
    list [rig_strrmode $mode] $width
} {USB 2400}
step "level" {rig set_level $RIG_LEVEL_AF 0.5; rig get_level_f $RIG_LEVEL_AF} 0.5
step "information" {rig get_info} "Nothing much (dummy)"
step "a struct" {
    channel memory
    memory configure -channel_num 3 -freq 7.1e6
    list [memory cget -channel_num] [memory cget -freq]
} {3 7100000.0}
step "locator" {longlat2locator 2.35 48.85 3}
step "distance" {lmap value [qrb 0 0 90 0] {expr {round($value)}}}
step "a linked variable" {string match "Hamlib 4.*" $hamlib_version} 1
fails "a read-only variable" {set hamlib_version 1} "*read-only*"
step "rotator" {
    Rot rotator $ROT_MODEL_DUMMY
    rotator open
    rotator get_position
} {0.0 0.0}
fails "wrong type" {rig set_freq $RIG_VFO_A high} *
rig close

finish
