# Workloads of tcllib's modules, without their C versions.

foreach package {tcllibc Trf} {
    package ifneeded $package 99 {error hidden}
}
foreach package {base64 crc32 csv json md5 mime snit struct::tree textutil::adjust uri yaml} {
    package require $package
}

for {set i 0} {$i < 40} {incr i} {
    append prose "The word number [expr {$i * 7919}] is in this sentence. "
    append yaml "key$i:\n  name: item $i\n  tags: \[a, b\]\n"
    lappend objects "{\"id\": $i, \"name\": \"item $i\", \"tags\": \[1.5, true, null\]}"
}
set json "\[[join $objects ,]\]"
snit::type Counter {
    option -step 1
    variable sum 0
    method next {} {incr sum $options(-step)}
}

dict for {name body} {
    base64 {base64::decode [base64::encode $::prose]}
    crc32 {crc::crc32 $::prose}
    csv {foreach object $::objects {set fields [csv::split [csv::join [list $object a b]]]}; return $fields}
    json {json::json2dict $::json}
    md5 {md5::md5 -hex $::prose}
    mime {
        set part [mime::initialize -string "Content-Type: text/plain\nContent-Transfer-Encoding: quoted-printable\n\n$::prose"]
        try {mime::getbody $part} finally {mime::finalize $part}
    }
    snit {
        Counter counter -step 2
        for {set i 0} {$i < 500} {incr i} {set sum [counter next]}
        counter destroy
        return $sum
    }
    tree {
        struct::tree tree
        for {set i 0} {$i < 50} {incr i} {tree set [tree insert root end] key $i}
        try {tree size} finally {tree destroy}
    }
    textutil {textutil::adjust::adjust $::prose -length 40 -justify plain}
    uri {for {set i 0} {$i < 20} {incr i} {set parts [uri::split http://example.org:80/a/$i?b=c]}; dict get $parts path}
    yaml {yaml::yaml2dict $::yaml}
} {
    proc "tcllib $name" {} $body
    lappend workloads $name [list "tcllib $name"]
}
