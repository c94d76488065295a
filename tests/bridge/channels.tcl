# Cases for opening, configuring, reading and writing channels. The commands are in channels.c.

source [file dirname [info script]]/common.tcl

set path $scratch/file

proc contents {} {
    set file [open $::path rb]
    try {binary encode hex [read $file]} finally {close $file}
}

proc openWith {hex args} {
    set file [open $::path wb]
    puts -nonewline $file [binary decode hex $hex]
    close $file
    set channel [call Tcl_OpenFileChannel $::path r+ 0]
    foreach {option value} $args {
        call Tcl_SetChannelOption $channel $option $value
    }
    return $channel
}

set settings {
    {-encoding utf-8} {-encoding iso8859-1} {-encoding binary} {-enc {}} {-translation binary}
    {-encoding unicode} {-encoding binary -translation crlf} {-translation binary -encoding utf-8}
}
foreach setting $settings {
    # Tcl 9 cannot tell the encoding "binary" from Latin-1, and in Latin-1 it writes one "?" for a
    # surrogate pair. So those settings are tried with fewer texts.
    set texts [list a\n\u00E9 \x00]
    if {[regexp {utf-8|unicode|translation binary} $setting]} {
        lappend texts \u0141\u20ACx $pair
    } elseif {[regexp iso8859-1 $setting]} {
        lappend texts \u0141\u20ACx
    }
    foreach text $texts {
        foreach write {{Tcl_WriteChars $channel $text -1} {Tcl_WriteChars $channel $text -2}
                       {Tcl_WriteObj $channel [joined $text]}} {
            same "[lindex $write 0] <$text> with $setting" {
                set channel [openWith {} {*}$setting]
                set count [lindex [eval call $write] 0]
                close $channel
                # The count is of bytes in the host's UTF form, so it differs for a surrogate pair.
                list [expr {$text eq $pair ? $count > 0 : $count}] [contents]
            }
        }
    }
    foreach hex {61000d000a0062000a00 c3a9ffe90a00 {}} {
        foreach read {{Tcl_Gets $channel start} {Tcl_GetsObj $channel start}
                      {Tcl_ReadChars $channel start -1 0} {Tcl_ReadChars $channel start -5 1}
                      {Tcl_ReadChars $channel start 2 1} {Tcl_ReadChars $channel start 0 0}
                      {Tcl_Read $channel {} 1}} {
            same "$read of $hex with $setting" {
                set channel [openWith $hex {*}$setting]
                list [eval call $read] [eof $channel] [close $channel]
            }
        }
    }
}
same "bytes written as they are" {
    set channel [openWith {} -translation binary]
    list [call Tcl_WriteObj $channel [binary format H* 00ff80]] [call Tcl_Write $channel abc -1] \
        [call Tcl_Write $channel abc -2] [call Tcl_WriteRaw $channel de -1] [close $channel] \
        [contents]
}
same "a long line, and bytes put back" {
    set channel [openWith [string repeat 78 500]0a]
    list [call Tcl_Ungets $channel ab 2 0] [call Tcl_Gets $channel start] [close $channel]
}
same "the wrong direction" {
    set channel [open $path w]
    list [call Tcl_Gets $channel kept] [call Tcl_GetsObj $channel kept] \
        [call Tcl_ReadChars $channel kept 1 1] [close $channel]
}
foreach eofchar [list \x1A {{} {}} [list \x1A {}] {{} z} {b zy} {} "\{" {a b c} \u00E9 {a \u00E9}] {
    same "the end-of-file character <$eofchar>" {
        set channel [openWith 611a62]
        list [lrange [call Tcl_SetChannelOption $channel -eofchar $eofchar] 0 1] \
            [call Tcl_GetChannelOption $channel -eofchar before] [read $channel] [close $channel] \
            [contents]
    }
}
foreach change {
    {} {puts $channel text} {call Tcl_SetChannelOption $channel -eofchar {}}
    {call Tcl_SetChannelOption $channel -eofchar y} {fconfigure $channel -translation binary}
    {call Tcl_SetChannelOption $channel -translation binary} {fconfigure $channel -eofchar {}}
} {
    same "an end-of-file character for output, and then <$change>" {
        set channel [openWith {} -encoding utf-8 -eofchar z]
        eval $change
        list [close $channel] [contents]
    }
}
same "an end-of-file character of a channel that only writes" {
    set channel [call Tcl_OpenFileChannel $path w 0o644]
    list [call Tcl_SetChannelOption $channel -eofchar {a z}] \
        [call Tcl_GetChannelOption $channel -eofchar before] [close $channel] [contents]
}
foreach {option value} {-buffering line -blocking 0 -buffersize 20 -translation {lf crlf}
                        -encoding utf-8 -encoding missing -buffering wrong} {
    same "the option $option $value" {
        set channel [openWith {}]
        list [lindex [call Tcl_SetChannelOption $channel $option $value] 0] \
            [call Tcl_GetChannelOption $channel $option before] [close $channel]
    }
}
foreach size {-1 0 1 5000 99999999} {
    same "a buffer of $size" {
        set channel [openWith {}]
        call Tcl_SetChannelBufferSize $channel $size
        list [call Tcl_GetChannelBufferSize $channel] [close $channel]
    }
}
same "copying" {
    set from [openWith 616263646566]
    set to [open $scratch/copy w+]
    list [call TclCopyChannelOld $from $to 2 NULL] [call TclCopyChannelOld $from $to -1 NULL] \
        [seek $to 0] [read $to] [close $from] [close $to]
}
foreach callback {NULL {lappend copied}} {
    same "copying invalid text between a script's channels, with the callback $callback" {
        close [openWith 61ff62e282ac]
        set from [open $path]
        set to [open $scratch/copy w]
        fconfigure $from -encoding utf-8
        fconfigure $to -encoding iso8859-1
        set copied [lindex [call TclCopyChannel $from $to -1 $callback] 0]
        if {$callback ne "NULL"} {
            vwait copied
        }
        set areStrict [lmap channel [list $from $to] {
            expr {!$isTcl9 || [fconfigure $channel -profile] eq "strict"}
        }]
        close $from
        close $to
        file rename -force $scratch/copy $path
        list $copied $areStrict [contents]
    }
}
same "a file that is not there" {
    string map [list $scratch {}] [list [call Tcl_OpenFileChannel $scratch/missing r 0] \
        [callIn NULL Tcl_OpenFileChannel $scratch/missing r 0] \
        [call Tcl_FSOpenFileChannel $scratch/missing r 0]]
}

# A channel that an extension opens must accept bytes that are invalid in its encoding, however it
# was opened.
proc strayByteThrough {writer reader} {
    fconfigure $writer -translation binary
    puts -nonewline $writer a\xFFb\n
    flush $writer
    call Tcl_SetChannelOption $reader -encoding utf-8
    gets $reader
}
same "a stray byte in a file" {
    strayByteThrough [open $path w] [lindex [call Tcl_FSOpenFileChannel $path r 0] 0]
}
same "a stray byte in a native file" {
    strayByteThrough [open $path w] [lindex [call TclpOpenFileChannel $path 0 0] 0]
}
same "a stray byte from a descriptor" {
    strayByteThrough [open $path w] [call Tcl_MakeFileChannel [descriptorOf [open $path r+]] 2]
}
same "a stray byte in a pipe" {
    lassign [call Tcl_CreatePipe out out 0] code reader writer
    strayByteThrough $writer $reader
}
same "a stray byte from a program" {
    set channel [call Tcl_OpenCommandChannel 1 cat 6]
    call Tcl_Write $channel \x00\n 3
    flush $channel
    call Tcl_SetChannelOption $channel -encoding ascii
    list [string length [gets $channel]] [close $channel]
}
same "a program's arguments" {
    set channel [call Tcl_OpenCommandChannel 2 [list echo $pair] 4]
    list [gets $channel] [close $channel]
}
same "stray bytes in sockets" {
    serve
    set port [lindex [fconfigure $server -sockname] 2]
    set client [call Tcl_OpenTcpClient $port 127.0.0.1 NULL 0 0]
    vwait accepted
    set duplicate [call Tcl_MakeTcpClientChannel [descriptorOf $accepted]]
    list [strayByteThrough $accepted $client] [strayByteThrough $client $duplicate] \
        [fconfigure $accepted -encoding utf-8] [strayByteThrough $client $accepted]
}

# A channel that a script opened is strict in Tcl 9. It must stay so for scripts, and yet be lenient
# for an extension.
proc scriptsChannel {hex args} {
    close [openWith $hex]
    set channel [open $::path r+]
    fconfigure $channel {*}$args
    return $channel
}
proc closeIfStrict {channel} {
    if {$::isTcl9 && [fconfigure $channel -profile] ne "strict"} {
        error "the channel was left lenient"
    }
    close $channel
}
foreach encoding {ascii iso8859-2 utf-8} {
    foreach write {{Tcl_WriteChars $channel a\u20ACb -1} {Tcl_WriteObj $channel a\u20AC\uDC00b}
                   {Tcl_WriteObj $channel [binary format H* 61ff62]}} {
        same "$write to a script's channel in $encoding" {
            set channel [scriptsChannel {} -encoding $encoding]
            list [lindex [eval call $write] 0] [closeIfStrict $channel] [contents]
        }
    }
}
foreach blocking {0 1} {
    foreach read {{Tcl_Gets $channel start} {Tcl_GetsObj $channel start}
                  {Tcl_ReadChars $channel start -1 0} {Tcl_ReadChars $channel \u20AC -1 1}
                  {Tcl_ReadChars $channel start 7 1} {Tcl_ReadChars $channel start 100 0}
                  {Tcl_ReadChars $channel [binary format H* ff] -1 1}} {
        foreach hex {ff610a62 61c3a9ff62e90a6364} {
            same "$read of $hex from a script's channel, blocking $blocking" {
                set channel [scriptsChannel $hex -encoding utf-8 -blocking $blocking]
                list [eval call $read] [tell $channel] [closeIfStrict $channel]
            }
        }
    }
}
same "text that the standard output cannot encode" {
    inProcess {
        fconfigure stdout -encoding ascii
        puts [call Tcl_WriteChars stdout "\u20AC " -1]
    }
}

foreach count {1 2 3 4 7 100} {
    same "characters above U+FFFF, read $count units at a time" {
        set channel [openWith 61f09fa49d62f09fa49df09fa49dc3a963 -encoding utf-8]
        list [readInPieces $channel $count] [close $channel]
    }
    same "the same from a script's channel, $count at a time" {
        set channel [scriptsChannel 61f09fa49d62f09fa49d -encoding utf-8]
        list [readInPieces $channel $count] [closeIfStrict $channel]
    }
    same "bytes, read $count at a time" {
        set channel [openWith 61f09fa49d62f09fa49d -translation binary]
        list [readInPieces $channel $count] [close $channel]
    }
}

foreach mode {r w r+} {
    same "the options of a channel that is opened with $mode" {
        set channel [call Tcl_OpenFileChannel $path $mode 0]
        call Tcl_SetChannelOption $channel -encoding utf-8
        list [call Tcl_GetChannelOption $channel NULL before] \
            [call Tcl_GetChannelOption $channel -eofchar {}] \
            [call Tcl_SetChannelOption $channel -eofchar [list \x1A {}]] \
            [call Tcl_GetChannelOption $channel -eof {}] [close $channel]
    }
}
foreach size {010 0x10 1_0 x} {
    same "a buffer size of $size" {
        set channel [openWith {}]
        list [call Tcl_SetChannelOption $channel -buffersize $size] \
            [call Tcl_GetChannelBufferSize $channel] [close $channel]
    }
}
same "a wrong option" {
    list [call Tcl_BadChannelOption -x {speed parity}] [call Tcl_BadChannelOption -x NULL]
}

for {set number 0} {$number <= 133} {incr number} {
    set compare [expr {$number in {85 86 120 123 124} ? "sameAround 8.6.14" : "same"}]
    {*}$compare "error $number" {
        list [call Tcl_ErrnoMsg $number] [failure {posixError $number}] [errnoId $number]
    }
}
foreach words {
    {Tcl_OpenFileChannel $scratch w 0} {Tcl_OpenFileChannel $path {WRONLY CREAT EXCL} 0}
    {Tcl_OpenCommandChannel 3 [list echo > $scratch] 0} {Tcl_EvalFile $scratch}
} {
    same "the words of a failure of $words" {string map [list $scratch {}] [eval call $words]}
}

same "Tcl's table of channels" {
    set before [lindex [inChannelTable stdout] 1]
    set opened [lmap - [lrepeat 20 {}] {open $path}]
    set inside [inChannelTable [lindex $opened 3]]
    foreach channel $opened {close $channel}
    list [lindex $inside 0] [expr {[lindex $inside 1] - $before}] \
        [expr {[lsort [lrange [inChannelTable stdout] 2 end]] eq [lsort [chan names]]}] \
        [lindex [inChannelTable [lindex $opened 3]] 0]
}
same "an entry that is deleted from Tcl's table of channels" {
    set channel [open $path]
    call Tcl_RegisterChannel $channel
    list [dropFromChannelTable $channel] [chan names $channel]
}
