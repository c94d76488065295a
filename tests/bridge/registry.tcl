# The registry, read from its source.

# Each row is a dictionary: table, number, name, its service on Tcl 9, and on8 for that on 8.6.
proc registryRows {} {
    set rows {}
    foreach table {public utf32 internal platform oo oo-internal tommath} {
        set file [open $::env(TCLSHIM_SOURCE_DIR)/abi/slots/[string map {- _} $table].def]
        foreach line [split [read $file] \n] {
            if {[regexp {^TCLSHIM_(SLOT|PRIVATE|RESERVED)\((.*)\)$} $line -> kind fields]} {
                lassign [split [string map {{, } ,} $fields] ,] number name - on8 service
                if {$kind ne "SLOT"} {
                    set service [string tolower $kind]
                }
                lappend rows [dict create table $table number $number name $name service $service \
                    on8 $on8]
            }
        }
        close $file
    }
    return $rows
}
