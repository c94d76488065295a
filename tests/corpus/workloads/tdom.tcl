source [file join [file dirname [info script]] .. harness.tcl]
package require tdom

set xml "<shop xmlns:p='urn:price'><!--note--><item id='1' p:eur='2.5'>tea</item><item id='2'\
    p:eur='4'>caf&#xe9;</item><item id='3' p:eur='1'><!\[CDATA\[<&>\]\]></item><?pi data?></shop>"
set document [dom parse $xml]
set root [$document documentElement]
$document selectNodesNamespaces {p urn:price}

step "children" {lmap node [$root childNodes] {$node nodeType}} \
    {COMMENT_NODE ELEMENT_NODE ELEMENT_NODE ELEMENT_NODE PROCESSING_INSTRUCTION_NODE}
step "attributes" {[$root selectNodes {item[1]}] attributes}
step "XPath number" {$root selectNodes {sum(item/@p:eur)}} 7.5
step "XPath string" {$root selectNodes {string(item[@id = 2])}} caf\u00e9
step "XPath boolean" {list [$root selectNodes {count(item) = 3} type] $type} {1 bool}
step "XPath attributes" {$root selectNodes {item/@id}} {{id 1} {id 2} {id 3}}
step "XPath variable" {set wanted 3; [$root selectNodes {item[@id = $wanted]}] text} <&>
step "XPath axes" {lmap node [$root selectNodes {item[3]/preceding-sibling::*}] {$node @id}} {1 2}
step "XPath functions" {
    $root selectNodes {concat(substring(item[2], 3), translate(item, 'ae', 'AE'), 1 div 0)}
} f\u00e9tEAInfinity
proc ::dom::xpathFunc::shout {context position nodeListNode nodeList type value} {
    list string [string toupper [::dom::xpathFuncHelper::coerce2string $type $value]]
}
step "XPath function in a script" {$root selectNodes {shout(string(item))}} TEA
step "path of a node" {[$root selectNodes {item[2]/text()}] toXPath} {/shop/item[2]/text()}
step "edit" {
    set added [$root appendChild [$document createElement new]]
    $added setAttribute a 1 b \"<
    $added appendXML <inner/>
    $added appendFromList {pair {k v} {{#text words}}}
    $root insertBefore [$added cloneNode -deep] [$root firstChild]
    $added delete
    [$root firstChild] asXML -indent none
} {<new a="1" b="&quot;&lt;"><inner/><pair k="v">words</pair></new>}
step "serialise" {$document asXML -indent 2 -xmlDeclaration 1 -escapeNonASCII}
step "as a list" {$root asList}
step "as text" {$root asText} wordsteacaf\u00e9<&>
step "node commands" {
    dom createNodeCmd elementNode row
    dom createNodeCmd textNode words
    dom createNodeCmd commentNode remark
    set table [dom createDocument table]
    [$table documentElement] appendFromScript {
        foreach n {1 2} {row -n $n {words "line $n"}}
        remark end
    }
    $table asXML -indent none
} {<table><row n="1">line 1</row><row n="2">line 2</row><!--end--></table>}
fails "error in a node script" {[$table documentElement] appendFromScript {row {error no}}} no
step "document variable" {
    apply {{} {dom parse <a/> scoped; set ::name $scoped; $scoped asXML -indent none}}
    info commands $name
} {}

dom setObjectCommands token
step "node tokens" {domNode [domNode $root firstChild] nodeName} new
step "node tokens under list commands" {
    list [typeOf [domNode $root firstChild]] [underListCommands {domNode $root firstChild}]
}
step "a token after it was a list" {
    set token [domNode $root firstChild]
    llength $token
    domNode $token nodeName
} new
dom setObjectCommands automatic

set wide [encoding convertto utf-8 "<a>$text</a>"]
step "a reference above U+FFFF" {[dom parse {<a>&#x1F91D;x</a>}] asText} ${handshake}x
step "a reference above U+FFFF, serialised" {
    [dom parse {<a>&#x1F91D;</a>}] asXML -indent none -escapeNonASCII
} {<a>&#129309;</a>}
step "parse a channel" {
    set channel [open [writeBytes $scratch/wide.xml $wide]]
    fconfigure $channel -encoding utf-8
    try {[dom parse -channel $channel] asText} finally {close $channel}
} $text
step "parse a Latin-1 file" {
    writeBytes $scratch/old.xml "<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe9</a>"
    [dom parse [tdom::xmlReadFile $scratch/old.xml]] asText
} \u00e9
step "serialise to a channel" {
    set channel [open $scratch/out.xml w]
    fconfigure $channel -encoding utf-8
    [dom parse <a>\u20ac</a>] asXML -indent none -channel $channel
    close $channel
    hex [readBytes $scratch/out.xml]
} 3c613ee282ac3c2f613e

set json {{"n":1.5e3,"list":[1,true,null,"\u00e9\n"],"map":{"a b":{}}}}
step "JSON" {[dom parse -json $json] asJSON} [string map {\\u00e9 \u00e9} $json]
step "JSON types" {lmap node [[dom parse -json $json] selectNodes //text()] {$node jsonType}}
step "HTML" {[dom parse -html {<p>a&nbsp;<br>b<ul><li>1<li>2</ul>}] asHTML -htmlEntities}
step "simple parser" {[dom parse -simple {<a b="&amp;">c</a>}] asXML -indent none}
step "XSLT" {
    set sheet [dom parse {<x:stylesheet version="1.0" xmlns:x="http://www.w3.org/1999/XSL/Transform">
        <x:param name="unit"/>
        <x:template match="/"><out><x:for-each select="//item">
            <x:sort select="@id" data-type="number" order="descending"/>
            <x:value-of select="concat(format-number(@id, '0.0'), $unit)"/>
        </x:for-each></out></x:template></x:stylesheet>}]
    [$document xslt -parameters {unit kg} $sheet] asXML -indent none
} <out>3.0kg2.0kg1.0kg</out>

step "expat callbacks" {
    set events {}
    set parser [expat -namespace -final 0]
    foreach kind {elementstart elementend characterdata comment processinginstruction
                  startnamespacedecl startcdatasection} {
        $parser configure -${kind}command [list lappend events $kind]
    }
    $parser parse [string range $xml 0 40]
    $parser configure -final 1
    $parser parse [string range $xml 41 end]
    $parser free
    set events
}
step "expat declarations" {
    set events {}
    expat declarations -elementdeclcommand {lappend events} -attlistdeclcommand {lappend events}
    declarations parse {<!DOCTYPE a [<!ELEMENT a (b|c)*><!ATTLIST a k CDATA "v">]><a/>}
    set events
}
step "expat on a file" {
    set characters ""
    [expat -characterdatacommand {append characters}] parsefile $scratch/wide.xml
    set characters
} $text
fails "error in a callback" {[expat -elementstartcommand {error stop}] parse <a/>} stop
step "pull parser" {
    tdom::pullparser pull
    pull input <a><b>c</b></a>
    lmap _ {1 2 3 4 5 6} {pull next}
} {START_TAG START_TAG TEXT END_TAG END_TAG END_DOCUMENT}
step "schema" {
    tdom::schema grammar
    grammar defelement a {element b + {text {integer}}}
    list [grammar validate <a><b>1</b></a>] [grammar validate <a><b>x</b></a> why] $why
}
step "DTD validation by an extension of the extension" {
    package require tnc
    tnc [expat validator] enable
    catch {validator parse {<!DOCTYPE a [<!ELEMENT a EMPTY>]><a><b/></a>}}
} 1

fails "malformed XML" {dom parse <a><b></a>} {error "mismatched tag" at line 1 character 8*}
fails "malformed JSON" {dom parse -json {{"a":}}} {error "JSON syntax error" at position 5*}
fails "malformed XPath" {$root selectNodes {item[}} "NodeTest: Expected *"
fails "bad name" {$document createElement 1a} "Invalid tag name '1a'"
fails "usage" {dom} {*dom *}
$document delete

finish
