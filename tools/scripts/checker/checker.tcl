# The script that `tclshim check --scripts` gives to tclsh. Loading the extension does all the work.

if {[catch {load [lindex $argv 0] Checker} message]} {
    puts $message
    exit 2
}
