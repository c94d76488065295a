# Workloads of Tcl's own commands, which mean the same in both Tcls.

namespace eval plain {
    variable words {}
    variable count 0
    for {set i 0} {$i < 500} {incr i} {
        lappend words word[expr {$i * 7919}]
    }
    variable text [join $words]

    proc fibonacci {n} {
        expr {$n < 2 ? $n : [fibonacci [expr {$n - 1}]] + [fibonacci [expr {$n - 2}]]}
    }
    oo::class create Counter {
        variable sum
        method add {n} {incr sum $n}
    }
}

set plain::workloads {
    arithmetic {
        for {set i 0; set h 1} {$i < 5000} {incr i} {set h [expr {($h * 33 + int($i / 2.0)) & 0xFFFFFF}]}
        return $h
    }
    procedures {fibonacci 16}
    methods {
        set counter [Counter new]
        for {set i 0} {$i < 2000} {incr i} {set sum [$counter add $i]}
        $counter destroy
        return $sum
    }
    lists {
        foreach word [lsort $words] {lappend found [lsearch -exact [lrange $words 0 20] $word]}
        llength $found
    }
    dictionaries {
        foreach round {1 2 3 4} {foreach word $words {dict incr seen $word; set byName($word) $round}}
        dict size $seen
    }
    "qualified variables" {
        for {set i 0} {$i < 5000} {incr i} {set ::plain::count $i}
    }
    "string index" {
        for {set i 0; set n 0} {$i < [string length $text]} {incr i} {
            if {[string index $text $i] eq " "} {incr n}
        }
        return $n
    }
    "string range, first" {
        for {set at 0} {[set end [string first " " $text $at]] >= 0} {set at [incr end]} {
            append all [string toupper [string range $text $at $end]]
        }
        string length $all
    }
    "format, scan" {
        for {set i 0} {$i < 1000} {incr i} {incr sum [scan [format %04x $i] %x]}
        return $sum
    }
    binary {
        for {set i 0} {$i < 1000} {incr i} {binary scan [binary format Ia2 $i ab] I n; incr sum $n}
        return $sum
    }
    "regular expressions" {
        foreach word $words {regexp {d(\d\d?)} $word - digits; append all [regsub o $digits 0]}
        string length $all
    }
    channels {
        set channel [file tempfile]
        foreach word $words {puts $channel $word}
        seek $channel 0
        while {[gets $channel line] >= 0} {incr lines}
        close $channel
        return $lines
    }
    eval {
        for {set i 0} {$i < 300} {incr i} {eval "set n \[string length x$i\]"}
        return $n
    }
}
dict for {name body} $plain::workloads {
    proc "plain::run $name" {} "variable words; variable text; $body"
    lappend workloads $name [list "plain::run $name"]
}
