source [file join [file dirname [info script]] .. harness.tcl]
package require tcllibc

# The json of tcllib 2 is offered to Tcl 9, and still takes its C version only in Tcl 8.
if {$onTcl9} {
    lappend tclshim::quirks {old json}
}

foreach package {md4 md5 md5crypt sha1 sha256 rc4 base32 base32::hex uuencode yencode ip json
                 sum struct::graph struct::queue struct::set struct::stack struct::tree pt::rde
                 pt::parse::peg} {
    package require $package
}

foreach module {md4 md5 sha1} {
    step "$module uses C" {set ::${module}::accel(critcl)} 1
}
foreach module {sha2 json struct::graph struct::queue struct::set struct::stack struct::tree
                pt::rde pt::parse::peg} {
    step "$module uses C" {set ::${module}::loaded} critcl
}

step "md4" {md4::md4 -hex abc} A448017AAF21D8525FC10AE87AA6729D
step "md5" {md5::md5 -hex abc} 900150983CD24FB0D6963F7D28E17F72
step "md5 in pieces" {
    set token [md5::MD5Init]
    foreach _ {1 2 3} {md5::MD5Update $token $allBytes}
    hex [md5::MD5Final $token]
} [string tolower [md5::md5 -hex [string repeat $allBytes 3]]]
step "md5 of wide text" {md5::md5 -hex \u20ac} [md5::md5 -hex \xac]
step "sha1" {sha1::sha1 abc} a9993e364706816aba3e25717850c26c9cd0d89d
step "sha256" {sha2::sha256 abc} ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
step "sha256 of text" {sha2::sha256 [encoding convertto utf-8 $text]}
step "hmac" {sha1::hmac key $allBytes}
step "digest of a file" {md5::md5 -hex -file [writeBytes $scratch/bytes $allBytes]}
step "md5crypt" {md5crypt::md5crypt secret salt}
step "rc4" {rc4::rc4 -hex -key Key Plaintext} bbf316e8d940af0ad3
step "digest states have their own types" {
    lmap command {{md5::md5c a} {md4::md4c a} {sha1::sha1c a} sha2::sha256c_init256} {
        typeOf [{*}$command]
    }
} {md5c md4c sha1c sha256c}
step "a digest state under a list command" {llength [md5::md5c abc]}
step "base32" {list [base32::encode foobar] [base32::hex::decode CPNMUOJ1]} {MZXW6YTBOI====== fooba}
step "uuencode" {hex [uuencode::decode [uuencode::encode [string range $allBytes 1 end]]]}
step "yencode" {hex [yencode::decode [yencode::encode $allBytes]]} [hex $allBytes]
step "crc32" {crc::crc32 -format %X $allBytes} 29058C73
step "sum" {crc::sum $allBytes}
step "addresses" {
    list [ip::prefixToNative 10.1.0.0/16] [ip::isOverlap 10.0.0.0/8 10.1.0.0/16] \
        [ip::longestPrefixMatch 10.1.2.3 {10.0.0.0/8 10.1.0.0/16}]
}
step "json" {json::json2dict {{"a":[1,2.5,{"b":null}],"c":"\u00e9\n"}}} \
    "a {1 2.5 {b null}} c {\u00e9\n}"
step "json text" {dict get [json::json2dict "{\"k\":\"$text\"}"] k} $text
fails "malformed json" {json::json2dict {{"a":}}} *

step "sets" {
    list [lsort [struct::set union {a b} [list b $text]]] [struct::set intersect {a b} {b c}] \
        [struct::set equal {a b} {b a a}] [lsort [struct::set symdiff {a b} {b c}]]
} [list [list a $text b] b 1 {a c}]
step "set variables" {
    foreach n {1 2 3 2} {struct::set include members $n}
    struct::set exclude members 1
    list [typeOf $members] [struct::set size $members] [lsort $members]
}
step "sets under list commands" {underListCommands {struct::set union {a b} {c {d e}}}}
fails "malformed set" {struct::set size "\{"} "unmatched open brace in list"
step "stack" {
    struct::stack stack
    stack push a b $text d
    stack rotate 3 1
    list [stack size] [stack pop 2] [stack peek]
} [list 4 [list $text b] d]
step "queue" {
    struct::queue queue
    queue put a b c
    queue unget z
    list [queue get 2] [queue size]
} {{z a} 2}
fails "empty queue" {queue get 5} "insufficient items in queue to fill request"
step "tree" {
    struct::tree tree
    tree insert root end a b
    tree insert a end c $text
    tree set c weight 3
    set order {}
    tree walk root -order post node {lappend order $node}
    struct::tree copy deserialize [tree serialize]
    list $order [copy depth c] [copy get c weight]
} [list [list c $text a b root] 2 3]
fails "missing node" {tree parent none} {node "none" does not exist in tree "tree"}
step "graph" {
    struct::graph graph
    graph node insert a b c
    foreach {from to} {a b b c} {graph arc setweight [graph arc insert $from $to $from$to] 2}
    set order {}
    graph walk a -command {apply {{action graph node} {lappend ::order $node}}}
    list $order [lsort [graph arcs -adj b]] [graph node degree b]
} {{a b c} {ab bc} 2}
step "parse a grammar" {
    pt::parse::peg parser
    parser parset {PEG sum (Sum) Sum <- Digit ('+' Digit)*; Digit <- [0-9]; END;}
}
fails "malformed grammar" {parser parset {PEG sum (}} "pt::rde *"
foreach object {stack queue tree copy graph parser} {$object destroy}

finish
