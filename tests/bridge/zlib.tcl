# Cases for the zlib functions, which must read any Tcl_Obj as bytes. They need only call.c.

source [file dirname [info script]]/common.tcl

set raw 1
set finalize 4

foreach data [list {} abc \x00\xFF \u0141\u20AC a${emoji}b] {
    same "deflating <$data>" {call Tcl_ZlibDeflate $raw $data 6 NULL}
    same "a stream of <$data>" {
        lassign [call Tcl_ZlibStreamInit 16 $raw 6 NULL out] code stream
        list [call Tcl_ZlibStreamSetCompressionDictionary $stream $data] \
            [call Tcl_ZlibStreamPut $stream $data $finalize] \
            [call Tcl_ZlibStreamGet $stream $data -1] [call Tcl_ZlibStreamClose $stream]
    }
}
set deflated [zlib deflate abc]
set raised [join [lmap byte [split $deflated {}] {format %c [expr {[scan $byte %c] + 256}]}] {}]
foreach data [list $deflated $raised junk] {
    foreach hint {0 -1 2} {
        same "inflating <$data>, expecting $hint" {call Tcl_ZlibInflate $raw $data $hint NULL}
    }
}
same "check sums" {
    list [call Tcl_ZlibCRC32 0 abc 3] [call Tcl_ZlibAdler32 1 abc 3] [call Tcl_ZlibCRC32 0 NULL 0]
}
