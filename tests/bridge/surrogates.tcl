# Cases for the quirk `surrogates`. The commands are in surrogates.c.

source [file dirname [info script]]/common.tcl

proc routes {text} {
    lassign [chan pipe] input output
    fconfigure $input -encoding utf-8
    fconfigure $output -encoding utf-8
    puts $output $text
    close $output
    try {
        lmap bytes [bytesByEachRoute $text $input] {binary encode hex $bytes}
    } finally {
        close $input
    }
}

expectIn9 "a binary without the quirk" {lsort -unique [routes a$emoji]} 61f09fa49d

# A copy of the extension gets the quirk, and its commands replace those of the original.
if {$isTcl9} {
    lappend ::tclshim::quirks {surrogates */quirky.so}
}
rename bytesByEachRoute original
file copy $extension $scratch/quirky.so
load $scratch/quirky.so Subject

foreach text [list plain \u20AC $emoji a$emoji${emoji}b [string repeat $emoji 100]] {
    same "the bytes of $text" {routes $text}
    expect "$text comes back as it went" {string equal [copyOf $text] $text} 1
}
rename bytesByEachRoute {}
rename original bytesByEachRoute
expectIn9 "another binary beside it" {lsort -unique [routes a$emoji]} 61f09fa49d
