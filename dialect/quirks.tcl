# The built-in quirks: facts that cannot be learnt from an index or a binary. A user may set or
# change the variable at any time. The first word of a row is its kind:
#
#     folder PATH        packages for 8.6 are here, where Tcl 9 does not look
#     modules PATH       the same for modules: a folder with site-tcl, 8.6, 8.5 and so on below it
#     stock PATTERN      these packages are left to Tcl 9's own search
#     old PATTERN        the scripts of these packages are for Tcl 8, though nothing shows it
#     trust PATTERN      these files are loaded whatever the analysis says of them
#     patch NAME SCRIPT  runs in each interpreter in which an old binary provides this package
#
# Thread's tsv::lset is replaced because it keeps its own data in a field of each nested list's
# internal representation, and Tcl 9 uses that field.
namespace eval ::tclshim {}
if {![info exists ::tclshim::quirks]} {
    set ::tclshim::quirks {
        {folder /usr/lib/tcltk/tcl8.6}
        {folder /usr/share/tcltk/tcl8.6}
        {folder /usr/lib/x86_64-linux-gnu/tcl8.6}
        {folder /usr/lib/aarch64-linux-gnu/tcl8.6}
        {folder /usr/lib64/tcl8.6}
        {modules /usr/lib/tcl8}
        {modules /usr/lib/tcltk/tcl8}
        {modules /usr/share/tcltk/tcl8}
        {modules /usr/local/lib/tcl8}
        {stock http}
        {stock msgcat}
        {stock opt}
        {stock platform}
        {stock platform::shell}
        {stock tcltest}
        {patch Thread {
            namespace eval ::tsv {}
            proc ::tsv::lset {array key index indexOrValue args} {
                lock $array {
                    ::set list [get $array $key]
                    set $array $key [::lset list $index $indexOrValue {*}$args]
                }
            }
        }}
    }
}
