source [file join [file dirname [info script]] .. harness.tcl]

# A later tcllib is offered to Tcl 9 too, and is then old only in an old program.
if {$onTcl9 && [exec [info nameofexecutable] << {puts [catch {package require tar}]}] == 0} {
    tclshim::dialect 8.6
}
package ifneeded tcllibc 99 {error "the C versions are hidden"}
foreach package {tar crc32 uuid yaml mime snit fileutil json json::write md5 uuencode csv base64} {
    package require $package
}
cd $scratch

step "tar keeps permissions" {
    writeBytes private secret
    file attributes private -permissions rw-r-----
    tar::create one.tar private
    list [dict get [tar::stat one.tar] private mode] [tar::get one.tar private]
}
step "tar writes the size of a large file" {
    set channel [open large w]
    chan truncate $channel 5000000000
    close $channel
    set header [tar::formatHeader large [tar::statFile large 0]]
    scan [string range $header 124 134] %llo
} 5000000000
step "crc32" {
    list [crc::crc32 -format %d abcdef0] [crc::crc32 -format %08x $allBytes] [crc::crc32 \u20ac]
}
step "uuid" {regexp {^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$} [uuid::uuid generate]} 1
step "yaml" {yaml::yaml2dict "name: $text\nmode: 0644\nlist:\n  - 1_000\n  - {a: b}\n"}
step "yaml written" {yaml::dict2yaml [list key $text long [string repeat "word " 20]]}
step "mime" {
    set part [mime::initialize -canonical text/plain -encoding base64 -string $allBytes]
    set read [mime::initialize -string [mime::buildmessage $part]]
    list [hex [mime::getbody $read]] [mime::word_encode utf-8 quoted-printable $text] \
        [mime::field_decode =?iso-8859-1?Q?caf=E9?=] [mime::parsedatetime {1 Feb 2021 08:09:10 +0000} clock]
}
step "snit" {
    snit::type counter {
        option -step -default 1 -type snit::integer
        variable count 0
        method next {} {incr count $options(-step)}
    }
    counter c -step 8
    list [c next] [c next] [catch {c configure -step 5000000000}]
} {8 16 1}
step "fileutil" {
    writeBytes latin caf\xE9\n
    set env(HOME) $scratch
    list [string length [fileutil::cat -encoding utf-8 latin]] [fileutil::cat ~/private] \
        [lsort [lmap file [fileutil::findByPattern . *.tar] {file tail $file}]] [fileutil::fileType private]
} {5 secret one.tar text}
step "json" {
    list [string equal [json::json2dict {"\ud83e\udd1d"}] $handshake] [json::write string $text]
}
step "csv" {csv::split [csv::join [list $text {a,"b"}]]} [list $text {a,"b"}]
step "md5" {md5::md5 -hex $text}
step "uuencode" {uuencode::uuencode -name a [string range $allBytes 1 40]}
step "base64" {base64::encode \u0141\u20ac}
finish
