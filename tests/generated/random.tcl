# Random choices from a seed. The generator is SplitMix64, so that a seed means the same extension
# on every machine and in every release of Tcl.

namespace eval random {
    variable state 0
    namespace export below chance one weighted some
}

proc random::seed {seed} {
    variable state $seed
}

# Returns an integer from 0 up to, but not including, the limit.
proc random::below {limit} {
    variable state
    set mask 0xFFFFFFFFFFFFFFFF
    set state [expr {($state + 0x9E3779B97F4A7C15) & $mask}]
    set bits [expr {(($state ^ $state >> 30) * 0xBF58476D1CE4E5B9) & $mask}]
    set bits [expr {(($bits ^ $bits >> 27) * 0x94D049BB133111EB) & $mask}]
    expr {($bits ^ $bits >> 31) % $limit}
}

proc random::chance {percent} {
    expr {[below 100] < $percent}
}

proc random::one {items} {
    lindex $items [below [llength $items]]
}

# Returns a key of a dictionary whose values are weights. The excluded keys are never returned.
proc random::weighted {weights {excluded {}}} {
    set weights [dict remove $weights {*}$excluded]
    set left [below [tcl::mathop::+ {*}[dict values $weights]]]
    dict for {key weight} $weights {
        if {[incr left -$weight] < 0} {
            return $key
        }
    }
}

# Returns several different keys, each chosen as by `weighted`.
proc random::some {count weights {excluded {}}} {
    set keys {}
    while {[llength $keys] < $count} {
        lappend keys [weighted $weights [concat $excluded $keys]]
    }
    return $keys
}
