source [file join [file dirname [info script]] .. harness.tcl]
package require TclSoldout

step "escape" {soldout::escape_html {<a href="x">&}} {&lt;a href=&quot;x&quot;&gt;&amp;}
step "text" {soldout::mkd2html *$text*} "<p><em>$text</em></p>"
step "blocks" {soldout::mkd2html "# Title\n\n- one\n- two\n\n> quote\n\n    code\n"}
step "XHTML" {soldout::mkd2xhtml "a  \nb"} "<p>a <br />\nb</p>"
step "table" {soldout::mkd2html -discount "a | b\n---|---\n1 | 2\n"}
step "spans" {soldout::mkd2html -natext "++new++ --old--"} "<p><ins>new</ins> <del>old</del></p>"
step "long input" {zlib crc32 [soldout::mkd2html [string repeat "some **bold** words\n\n" 5000]]}
fails "usage" {soldout::mkd2html} "wrong # args*"

finish
