# Checks the stubs tables that an extension is given against the registry. The command is in
# tables.c.

source [file dirname [info script]]/registry.tcl

foreach row [registryRows] {
    dict lappend tables [dict get $row table] $row
}
dict unset tables utf32

dict for {table rows} $tables {
    expectIn9 "no null slot in the $table table" {emptySlots extension $table [llength $rows]} {}

    expectIn9 "every function of the $table table is served" {
        set missingFromHost [emptySlots host $table [llength $rows]]
        lmap row $rows {
            dict with row {}
            regexp {^moved\((\d+)\)$} $service -> number
            set needsHost [regexp {^(host|thunk|text|moved)} $service]
            if {$service eq "absent" || $service eq "private" && $table eq "public" ||
                $needsHost && $number in $missingFromHost} {
                set name
            } else continue
        }
    } {}
}

# The registry may mark a slot as reserved only if 8.6 has no function in it.
expect "8.6 has a public function for each number but two" {
    lmap row [lrange [dict get $tables public] 0 630] {
        expr {[dict get $row service] eq "reserved" ? [dict get $row number] : [continue]}
    }
} [expr {$isTcl9 ? {188 285} : [emptySlots host public 631]}]
