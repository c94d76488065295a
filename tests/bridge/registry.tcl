# The registry, read from its source.

# Each row is a dictionary: table, number, name, and its service on Tcl 9.
proc registryRows {} {
    set rows {}
    foreach table {public utf32 internal platform oo oo-internal tommath} {
        set file [open $::env(TCLSHIM_SOURCE_DIR)/abi/slots/[string map {- _} $table].def]
        foreach line [split [read $file] \n] {
            if {[regexp {^TCLSHIM_(SLOT|PRIVATE|RESERVED)\((.*)\)$} $line -> kind fields]} {
                lassign [split [string map {{, } ,} $fields] ,] number name - - service
                if {$kind ne "SLOT"} {
                    set service [string tolower $kind]
                }
                lappend rows [dict create table $table number $number name $name service $service]
            }
        }
        close $file
    }
    return $rows
}
