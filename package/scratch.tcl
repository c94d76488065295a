# Prepares a scratch interpreter (see index_reader.hpp), so that an index changes nothing outside
# it. This is no defence against a hostile index: Tcl's own search runs every index unguarded.

# Whatever is missing here leaves a mark, even if the index catches the error.
namespace eval ::tclshim {}
proc unknown {args} {
    set ::tclshim::isInconclusive 1
    error "not in a scratch interpreter"
}
package unknown ::unknown

foreach command {
    after cd chan close exec exit fconfigure fcopy fileevent gets load open read seek socket unload
    update vwait zipfs
} {
    catch {interp hide {} $command}
}
foreach command {
    encoding::dirs encoding::system file::atime file::attributes file::copy file::delete file::link
    file::mkdir file::mtime file::rename file::tempdir file::tempfile
} {
    catch {rename ::tcl::$command {}}
}
foreach command {flush puts tclLog} {
    proc $command args {}
}

# Once unset, the array is no longer tied to the environment of the process.
set command [array get env]
unset env
array set env $command
unset command

namespace eval ::tcl::tm {
    variable paths {}
    proc path {verb args} {
        variable paths
        if {$verb eq "add"} {
            lappend paths {*}$args
        }
        return $paths
    }
    namespace export path
    namespace ensemble create
}
