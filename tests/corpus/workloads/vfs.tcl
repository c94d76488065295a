source [file join [file dirname [info script]] .. harness.tcl]
package require vfs

# A file system whose files are the entries of the array `files`, and which records each call.
proc handler {operation root relative actual args} {
    global files
    set ::called($operation) 1
    set exists [expr {$relative eq "" || [info exists files($relative)]}]
    if {!$exists && !($operation eq "open" && [lindex $args 0] eq "w")} {
        vfs::filesystem posixerror $::vfs::posix(ENOENT)
    }
    switch -- $operation {
        stat {
            if {$relative eq ""} {return {type directory mode 511 size 0}}
            list type file mode 420 size [string length $files($relative)] mtime 1000000000
        }
        open {
            set channel [vfs::memchan]
            fconfigure $channel -translation binary
            if {[lindex $args 0] eq "w"} {return [list $channel [list store $channel $relative]]}
            puts -nonewline $channel $files($relative)
            seek $channel 0
            list $channel
        }
        matchindirectory {
            lassign $args pattern types
            if {![vfs::matchFiles $types]} return
            lmap name [array names files $pattern] {file join $actual $name}
        }
        deletefile {unset files($relative)}
        fileattributes {lindex {-colour red} [llength $args]}
        utime {set ::times $args}
    }
}
proc store {channel name} {
    seek $channel 0
    set ::files($name) [read $channel]
}

set files(script.tcl) {expr {6 * 7}}
set mount $scratch/mount
step "mount" {vfs::filesystem mount $mount handler; vfs::filesystem info} $mount
step "file system" {file system $mount/script.tcl} {tclvfs handler}
step "stat" {
    file stat $mount/script.tcl status
    list $status(type) $status(size) $status(mtime) [file isdirectory $mount]
} {file 12 1000000000 1}
step "exists" {list [file exists $mount/script.tcl] [file exists $mount/none]} {1 0}
step "source" {source $mount/script.tcl} 42
step "write" {writeBytes $mount/$text $allBytes; hex $files($text)} [hex $allBytes]
step "read" {hex [readBytes $mount/$text]} [hex $allBytes]
step "glob" {lsort [glob -tails -directory $mount *]} [list $text script.tcl]
step "glob finds the mount" {glob -types d -tails -directory $scratch *} mount
step "attributes" {file attributes $mount/script.tcl} {-colour red}
step "set the time" {file mtime $mount/script.tcl 5; lindex $times 1} 5
step "copy out" {file copy $mount/script.tcl $scratch/out; readBytes $scratch/out} {expr {6 * 7}}
step "delete" {file delete $mount/$text; array names files} script.tcl
step "cd" {cd $mount; try {list [pwd] [file size script.tcl]} finally {cd /}} [list $mount 12]
fails "missing file" {open $mount/none} "*no such file or directory"
step "operations" {lsort [array names called]}
step "unmount" {vfs::filesystem unmount $mount; file exists $mount/script.tcl} 0

# One deflated member, in the layout of the ZIP specification.
proc zipOf {name bytes} {
    set packed [zlib deflate $bytes]
    set common [binary format sssssiiiss 20 0 8 0 33 [zlib crc32 $bytes] [string length $packed] \
                    [string length $bytes] [string length $name] 0]
    set member PK\3\4$common$name$packed
    set entry PK\1\2[binary format sa*sssii 20 $common 0 0 0 0 0]$name
    string cat $member $entry PK\5\6 \
        [binary format ssssiis 0 0 1 1 [string length $entry] [string length $member] 0]
}
step "zip archive" {
    package require vfs::zip
    vfs::zip::Mount [writeBytes $scratch/a.zip [zipOf folder/member $allBytes]] $scratch/zip
    list [glob -tails -directory $scratch/zip */*] [hex [readBytes $scratch/zip/folder/member]]
} [list folder/member [hex $allBytes]]
vfs::unmount $scratch/zip
step "namespaces as folders" {
    package require vfs::ns
    namespace eval ::shelf {proc book {} {return pages}}
    vfs::ns::Mount ::shelf $scratch/ns
    glob -tails -directory $scratch/ns *
} book
vfs::unmount $scratch/ns

finish
