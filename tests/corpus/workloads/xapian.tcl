source [file join [file dirname [info script]] .. harness.tcl]
package require xapian

xapian::WritableDatabase db $scratch/index $xapian::DB_CREATE_OR_OPEN
xapian::Stem stemmer english
xapian::TermGenerator indexer
indexer set_stemmer stemmer

step "stem" {stemmer apply running} run
step "index" {
    set n 0
    foreach line [list "the quick brown fox" "foxes are running" "caf\u00e9 society" $text] {
        xapian::Document document
        document set_data $line
        document add_value 0 [incr n]
        indexer set_document document
        indexer index_text $line
        db add_document document
        document -delete
    }
    db commit
    db get_doccount
} 4

proc search {words} {
    xapian::QueryParser parser
    parser set_stemmer stemmer
    xapian::Enquire enquire db
    enquire set_query [parser parse_query $words]
    set matches [enquire get_mset 0 10]
    set found {}
    for {set at [$matches begin]} {![$at equals [$matches end]]} {$at next} {
        lappend found [$at get_docid] [$at get_percent] [[$at get_document] get_data]
    }
    return $found
}
step "search" {search fox}
step "boolean search" {search "fox NOT quick"} {2 100 {foxes are running}}
step "phrase" {search {"brown fox"}} {1 100 {the quick brown fox}}
step "accented search" {search CAF\u00c9} [list 3 100 "caf\u00e9 society"]
step "stored text" {[db get_document 4] get_data} $text
step "query from a list" {
    xapian::Query query $xapian::Query_OP_OR {one two}
    query get_description
} "Query((one OR two))"
step "terms" {
    set document [db get_document 1]
    set terms {}
    for {set at [$document termlist_begin]} {![$at equals [$document termlist_end]]} {$at next} {
        lappend terms [$at get_term]
    }
    set terms
}
step "doubles" {db get_avlength}
fails "missing document" {db get_document 99} "*99 not found*"
step "its code" {set errorCode} {XAPIAN DocNotFoundError}
fails "wrong type" {db get_document x} *
db close

finish
