# Cases for hash tables, whose order and statistics must be 8.6's. The commands are in
# hash_tables.c.

source [file dirname [info script]]/common.tcl

foreach kind {string word array value custom scattered bare} {
    foreach count {0 1 11 12 13 47 48 200 3500} {
        set keys {}
        for {set i 0} {$i < $count} {incr i} {
            set number [random [expr {$count * 4}]]
            lappend keys [expr {
                $kind in {word array bare} ? $number * [pick {1 8 -16 4294967297}] :
                [pick [list {} key \u00E9\u20AC [string repeat long 20]]]}][expr {
                $kind in {word array bare} ? "" : $number}]
        }
        same "$count $kind keys" {exercise $kind {*}$keys}
    }
}
same "an empty key" {list [exercise string {} a] [exercise value {} a {}]}
expect "a deleted table panics" {
    regexp {^panic .*Tcl_FindHashEntry on (a )?deleted table} [inProcess useDeleted]
} 1
