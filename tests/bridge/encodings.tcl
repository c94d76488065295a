# Cases for conversions to and from encodings. The commands are in encodings.c.

set start 1
set all 3
set stopOnError 4
set noTerminate 8
set charLimit 16
set noSpace -4

proc bytes {hex} {
    binary decode hex $hex
}

# Makes a conversion's output, in hexadecimal, comparable between the two Tcls. If the output is
# Tcl's text, each surrogate pair is rewritten as 4 bytes.
proc comparable {way hex} {
    set text ""
    while {$way eq "in" && [regexp {^((?:..)*?)eda(.)(..)edb(.)(..)(.*)$} $hex -> before a b c d hex]} {
        scan "$a $b $c $d" {%x %x %x %x} a b c d
        set code [expr {0x10000 + ($a << 16 | ($b & 63) << 10 | $c << 6 | $d & 63)}]
        append text $before [format %02x%02x%02x%02x [expr {0xF0 | $code >> 18}] \
            {*}[lmap shift {12 6 0} {expr {0x80 | $code >> $shift & 63}}]]
    }
    return $text$hex
}

# Makes one call, and returns the parts of its answer that must be the same in both Tcls. That is
# everything that does not depend on the UTF form.
proc once {way encoding hex args} {
    lassign [convert $way $encoding [bytes $hex] {*}$args] code read wrote chars output after
    list $code $read $chars [comparable $way $output] [string range $after 0 1]
}

proc streamed {way encoding hex args} {
    lassign [stream $way $encoding [bytes $hex] {*}$args] code read pieces
    list $code $read [comparable $way [join $pieces ""]]
}

proc complete {way encoding hex args} {
    lassign [whole $way $encoding [bytes $hex] {*}$args] output terminator
    list [comparable $way $output] $terminator
}

proc sample {parts} {
    set hex ""
    for {set count [random 7]} {$count > 0} {incr count -1} {
        append hex [pick $parts]
    }
    return $hex
}

defineUnits
expect "freed once, with its client data" releaseUnits 1
defineUnits

set plain {41 7a 0a c080 c3a9 e282ac e38182 efbfbf}
set surrogates {eda0beedb49d eda080edb080 edafbfedbfbf eda0be41 edb49d}
set stray {8041 9f41 a941 ff c341 e28241 c18141 e0808041}
set inputs [dict create \
    utf-8 [concat $plain $surrogates {00 f09fa49d f48fbfbf f0908080}] \
    unicode {4100 0000 e900 ac20 3ed81ddd 3ed84100 1ddd ffff} \
    units {0041 0000 00e9 20ac d83edd1d d83e0041 dd1d ffff} \
    iso8859-1 {41 00 80 e9 ff} \
    ascii {41 00 80 9f e9} \
    iso8859-15 {41 80 a4 e9} \
    shiftjis {41 82a0 88a0 b1 80 8241 8280 eb41 ff} \
    euc-jp {41 a4a2 8eb1 85 8e41 a441} \
    iso2022-jp {41 1b244224221b2842 0a} \
    identity {41 00 80 c080 ff f09fa49d}]

dict for {encoding parts} $inputs {
    # In iso2022-jp, the two Tcls differ on the control characters that stray bytes stand for.
    set texts [concat $plain $surrogates]
    if {$encoding ni {units iso2022-jp}} {
        lappend texts {*}$stray
    }
    for {set i 0} {$i < 60} {incr i} {
        set flags [pick [list $all [expr {$all | $stopOnError}]]]
        set external [sample $parts]
        set text [sample $texts]
        foreach {way hex} [list in $external out $text] {
            set name "$way $encoding $hex $flags"
            same "once $name" {once $way $encoding $hex $flags 100}
            same "whole $name" {complete $way $encoding $hex}
            # The smallest buffers that are enough on 8.6, and some that are a little larger.
            set room [expr {($encoding eq "iso2022-jp" ? 7 : $way eq "in" ? 4 : 5) + [random 4]}]
            set feed [expr {$way eq "out" || $encoding eq "utf-8" ? 1000 : 1 + [random 5]}]
            same "stream $name $room $feed" {
                streamed $way $encoding $hex [expr {$flags & $stopOnError}] $room $feed
            }
        }
    }
}

# Tcl 9 has dropped the control characters U+0080 to U+009F from many tables. Patch releases of both
# Tcls differ on U+009F in cp864.
set namesIn9 [exec $env(TCLSH9) << {puts [encoding names]}]
foreach encoding [lsort [exec $env(TCLSH86) << {puts [encoding names]}]] {
    if {$encoding ni $namesIn9 || [regexp {^(iso2022|utf-|unicode)} $encoding]} {
        continue
    }
    set codes {}
    for {set code 0x80} {$code < ($encoding eq "cp864" ? 0x9F : 0xA0)} {incr code} {
        lappend codes [format %x $code]
    }
    foreach flags [list $all [expr {$all | $stopOnError}]] {
        same "control characters to $encoding $flags" {
            lmap code $codes {once out $encoding 41c2${code}c2${code}42 $flags 40}
        }
        same "control characters from $encoding $flags" {
            lmap code $codes {once in $encoding ${code}4141 $flags 40}
        }
    }
}

# Try each small size of buffer, and then each small limit on the number of characters.
foreach {way encoding hex} {
    in utf-8 41c3a9e282ac42 in unicode 4100e900ac204200 in iso8859-1 41e942 in cp1252 41804280
    in units 004120ac0042 in identity 41424344 out utf-8 41c3a9e282ac42 out unicode 41e282ac42
    out unicode eda0beedb49d41 out iso8859-1 41c3a9e282ac out shiftjis 41e3818242
    out units 41eda0beedb49d out cp1252 41c281c28142c28d
} {
    for {set room 2} {$room < 12} {incr room} {
        same "room $room $way $encoding" {once $way $encoding $hex $all $room}
        if {$way eq "in"} {
            same "unterminated $room $encoding" {
                lrange [once in $encoding $hex [expr {$all | $noTerminate}] $room] 0 3
            }
        }
    }
}
foreach {encoding hex} {utf-8 41c3a942e282ac unicode 4100e9004200 iso8859-1 41e942 utf-8 f09fa49d41} {
    foreach limit {0 1 2 3 4} {
        same "limit $limit $encoding $hex" {
            lrange [once in $encoding $hex [expr {$all | $charLimit}] 40 $limit] 0 3
        }
    }
}

expect "the example of TIP 622" {
    lrange [once in utf-8 f09fa49d [expr {$all | $noTerminate}] 3] 0 3
} [list $noSpace 1 1 eda0be]
expect "a one-character buffer takes a pair in two steps" {
    stream in utf-8 [bytes f09fa49d41] $noTerminate 3 100
} {0 5 {eda0be edb49d 41}}
expect "so does one 16-bit unit" {
    stream out unicode [bytes f09fa49d41] 0 4 100
} {0 5 {3ed8 1ddd 4100}}
expect "a pair becomes UTF-8" {complete out utf-8 eda0beedb49d} {f09fa49d 00}
expect "either spelling gets two fallbacks" {
    list [complete out ascii eda0beedb49d] [complete out ascii f09fa49d]
} {{3f3f 00} {3f3f 00}}
expectIn9 "text comes in the host's spelling" {whole in unicode [bytes 3ed81ddd]} {f09fa49d 00}
expectIn9 "no room even for the terminator" {
    list [convert in utf-8 A $all 0] [convert out unicode A $all 1]
} {{-4 0 0 0 {} {}} {-4 0 0 0 {} a5}}
expectIn9 "an encoding that 8.6 lacks" {complete out utf-32le 41eda0beedb49d 7 4} \
    {410000001df90100 00000000}

foreach hex $stray {
    same "stray $hex" {once in utf-8 41$hex $all 40}
    same "stray $hex stops" {lrange [once in utf-8 41${hex}41 [expr {$all | $stopOnError}] 40] 1 3}
}
foreach {way encoding hex} {
    in utf-8 41e282 in unicode 410042 in unicode 41003ed8 in shiftjis 4182 out utf-8 41e282
} {
    foreach flags [list $start $all [expr {$all | $stopOnError}]] {
        set compare [expr {$encoding eq "utf-8" ? "same" : "sameAround 8.6.14"}]
        {*}$compare "cut short $way $encoding $hex $flags" {once $way $encoding $hex $flags 40}
    }
}
foreach {way encoding hex} {
    in utf-8 c3a900 in unicode 410000410000 in units 004141000000 out unicode 41c3a900
    out system 41c3a900 in system 41c3a900 in utf-8 {}
} {
    foreach length {-1 -7} {
        same "terminated $way $encoding $length" {bare $way $encoding [bytes $hex] $length}
        if {$hex ne ""} {
            same "terminated whole $way $encoding $length" {complete $way $encoding $hex $length}
        }
    }
}
expectIn9 "8.6 reads past this one" {once out iso8859-1 41c3 $all 40} {0 2 2 41c3 00}
expect "two NULs end 16-bit text" {complete out unicode 41 1 2} {4100 0000}

foreach {way encoding part} {
    in utf-8 41f09fa49dc3a9 in unicode 41003ed81ddd in units 0041d83edd1d in ascii 4180
    out utf-8 41eda0beedb49d out unicode 41c3a9 out iso2022-jp 41e38182
} {
    same "long $way $encoding" {
        set output [lindex [whole $way $encoding [bytes [string repeat $part 3000]]] 0]
        zlib crc32 [string map {eda0beedb49d f09fa49d} $output]
    }
}

# Tcl 9's own commands and channels must be able to use an encoding that an old extension defined.
set hands [encoding convertfrom utf-8 [bytes f09fa49d]]
set unitsOfText d83edd1d0041000a00e9d83edd1dd83edd1d000a0042
set text "${hands}A\n\u00e9$hands$hands\nB"
seenByUnits
expect "script decodes" {string equal [encoding convertfrom units [bytes $unitsOfText]] $text} 1
expect "script encodes" {binary encode hex [encoding convertto units $text]} $unitsOfText
expect "callbacks see old flags and halves" {
    lassign [seenByUnits] flags longest
    list [expr {$flags & ~31}] $longest
} {0 3}
expectIn9 "the strict profile is STOPONERROR" {
    list [catch {encoding convertto units \uffff}] [catch {encoding convertfrom units \xff\xff}] \
        [encoding convertfrom -profile tcl8 units \xff\xff]
} {1 1 ?}
expect "a lenient caller stays lenient" {
    seenByUnits
    list [complete in units ffff] [lindex [seenByUnits] 0]
} {{3f 00} 3}

foreach size {1 3 10 4096} {
    set file [file tempfile]
    fconfigure $file -encoding units -translation lf
    puts -nonewline $file [string repeat $text 50]
    seek $file 0
    fconfigure $file -buffersize $size
    expect "gets with a buffer of $size" {list [gets $file] [gets $file]} \
        [list ${hands}A \u00e9$hands$hands]
    seek $file 0
    expect "read with a buffer of $size" {string equal [read $file] [string repeat $text 50]} 1
    seek $file 0
    expectIn9 "read by character with a buffer of $size" {
        lmap count {1 1 2 1 2} {read $file $count}
    } [list $hands A \n\u00e9 $hands $hands\n]
    close $file
}

foreach name {utf-8 unicode identity iso8859-2 macRoman} {
    expect "look up $name" {list [lookUp $name] [lookUp $name value]} [list $name $name]
}
same "unknown" {list [failure {lookUp nothing}] [failure {lookUp nothing value}]}
expectIn9 "scripts do not gain identity" {expr {"identity" in [encoding names]}} 0
same "environment" environment

set folders [encoding dirs]
expect "default folder" {expr {[lindex [defaultFolder] 0] eq [lindex $folders 0]}} 1
expect "set default folder" {
    list [defaultFolder /opt/tables] [expr {[encoding dirs] eq [list /opt/tables {*}$folders]}]
} {/opt/tables 1}
encoding dirs {}
expect "no default folder" defaultFolder NULL
encoding dirs $folders

expectIn9 "8.7 is lenient by default" {checked in utf-8 [bytes 41ff] 0} {0 -1 41c3bf}
expectIn9 "8.7 reports an offset" {checked in utf-8 [bytes 41ff] $stopOnError} {-2 1 41}
expectIn9 "8.7 replaces" {checked in utf-8 [bytes 41ff] 0x02000000} {0 -1 41efbfbd}
expectIn9 "8.7 counts a pair as it was given" {
    checked out utf-8 [bytes eda0beedb49d41edb49d] $stopOnError
} {-3 7 f09fa49d41}
expectIn9 "8.7 raises" {lindex [failure {checked out ascii [bytes c3a9] $stopOnError raise}] 1} \
    {TCL ENCODING ILLEGALSEQUENCE 0}
