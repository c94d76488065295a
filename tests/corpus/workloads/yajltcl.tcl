source [file join [file dirname [info script]] .. harness.tcl]
package require yajltcl

yajl create generator
step "generate" {
    generator map_open string n integer 42 string wide integer [expr {1 << 40}] string d double 0.5 \
        string list array_open bool true null number 1e3 string "q\"\n" array_close map_close
    generator get
} {{"n":42,"wide":1099511627776,"d":0.5,"list":[true,null,1e3,"q\"\n"]}}
step "generate text" {generator reset; generator string $text; generator get} \"$text\"
step "beautify" {
    yajl create pretty -beautify 1 -indent "  "
    pretty array_open integer 1 array_close
    pretty get
} "\[\n  1\n\]\n"
set json {{"a":[1,2.5,true,null],"b":{"c":"\u00e9"}}}
step "parse" {[yajl create #auto] parse $json}
step "parse to a dictionary" {
    string map {true 1} [yajl::json2dict $json] ;# Its versions differ in this word.
} "a {1 2.5 1 null} b {c \u00e9}"
step "parse an escaped pair" {dict get [yajl::json2dict {{"k":"\ud83e\udd1dx"}}] k} ${handshake}x
step "round trip" {
    set again [yajl create #auto]
    $again {*}[[yajl create #auto] parse $json]
    $again get
} [string map {\\u00e9 \u00e9} $json]
step "array to JSON" {array set record {k v}; yajl::json2dict [yajl::array_to_json record]} {k v}
fails "malformed JSON" {yajl::json2dict {{"a":]}}} "*parse error*"
fails "key that is no string" {generator reset; generator map_open integer 1} *
fails "not an integer" {generator reset; generator integer x} {expected integer but got "x"}
step "delete" {generator delete; info commands generator} {}

finish
