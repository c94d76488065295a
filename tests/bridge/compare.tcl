# Runs one subject's script on stock Tcl 8.6 and on Tcl 9 with tclshim. Fails unless both finish,
# and print the same cases.
#
#     tclsh compare.tcl SCRIPT EXTENSION

proc casesIn {tclsh} {
    set run [file join [file dirname [info script]] run.tcl]
    if {[catch {exec $tclsh $run {*}$::argv 2>@stderr} output]} {
        puts "$tclsh failed. Its last lines:\n[join [lrange [split $output \n] end-3 end] \n]"
        exit 1
    }
    split $output \n
}

set expected [casesIn $env(TCLSH86)]
set actual [casesIn $env(TCLSH9)]
set differences 0
foreach old $expected new $actual {
    if {$old ne $new && [incr differences] <= 30} {
        puts "8.6: $old\n9:   $new\n"
    }
}
puts "[llength $expected] cases, $differences differ"
exit [expr {$differences > 0 || [llength $expected] == 0}]
