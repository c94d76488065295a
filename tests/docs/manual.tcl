# Reads the manual: README.md and docs/*.md.
source [file dirname [info script]]/../support/harness.tcl

set pages [glob -tails -directory $sourceDir README.md docs/*.md]

# Returns a page's fenced blocks. Each is a dictionary with the keys `line`, `language`, `text` and
# `directive`, which holds the words of the <!-- test: ... --> comment before the block.
proc blocksOf {page} {
    set blocks {}
    set directive {}
    set number 0
    foreach line [split [readFile $::sourceDir/$page] \n] {
        incr number
        if {[info exists block]} {
            if {[string trim $line] eq "```"} {
                lappend blocks $block
                unset block
            } else {
                dict append block text [string range $line [string length $indent] end] \n
            }
        } elseif {[regexp {^( *)```(\S*)} $line -> indent language]} {
            set block [dict create line $number language $language text {} directive $directive]
            set directive {}
        } elseif {[regexp {<!-- test: (.*) -->} $line -> words]} {
            set directive [split $words]
        }
    }
    if {[info exists block]} {
        error "$page:[dict get $block line]: this block has no end"
    }
    return $blocks
}

# Returns a page without its fenced blocks.
proc proseOf {page} {
    regsub -all {```.*?```} [readFile $::sourceDir/$page] {}
}
