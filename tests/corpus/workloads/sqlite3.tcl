source [file join [file dirname [info script]] .. harness.tcl]
package require sqlite3

sqlite3 db $scratch/main.db
db eval {CREATE TABLE t(id INTEGER PRIMARY KEY, v)}

proc bound {value} {db eval {SELECT typeof($value), $value}}
step "bind an integer" {bound [expr {6 * 7}]} {integer 42}
step "bind a wide integer" {bound [expr {1 << 62}]} {integer 4611686018427387904}
step "bind a negative integer" {bound [expr {-(1 << 40)}]} {integer -1099511627776}
step "bind a bignum" {bound [expr {1 << 70}]} {text 1180591620717411303424}
step "bind a double" {bound [expr {1 / 4.0}]} {real 0.25}
step "bind a boolean" {bound [expr {1 < 2}]} {integer 1}
step "bind a word that was read as a boolean" {
    set word [string range " yes" 1 end]
    if {$word} {bound $word}
}
step "bind digits as text" {bound [string range x12 1 end]} {text 12}
step "bind a blob" {lindex [bound [binary format c3 {0 1 255}]] 0} blob
step "bind a list" {bound [list a {b c}]} {text {a {b c}}}
step "bind a missing variable" {db eval {SELECT typeof($missing)}} null
step "bind an array element" {set element(k) 5; db eval {SELECT $element(k) + 1}} 6
step "force a blob" {set word abc; db eval {SELECT typeof(@word), hex(@word)}} {blob 616263}
step "force a blob from wide text" {set word \u20acx; db eval {SELECT hex(@word)}} AC78
step "every byte" {string equal [db onecolumn {SELECT @allBytes}] $allBytes} 1
step "text" {db onecolumn {SELECT $text}} $text
step "text in a statement" {db onecolumn "SELECT '$text'"} $text
stepByHost "stored text" {
    set value ${handshake}x
    db eval {SELECT length($value), hex($value)}
} {3 EDA0BEEDB49D78} {2 F09FA49D78}
step "text made by SQLite" {db onecolumn {SELECT char(0x1F91D, 120)}} ${handshake}x
step "null" {db nullvalue NULL; db eval {SELECT NULL}} NULL

step "many rows" {
    db transaction {
        for {set i 1} {$i <= 2000} {incr i} {db eval {INSERT INTO t VALUES($i, $i * 0.5)}}
    }
    list [db eval {SELECT count(*), sum(v) FROM t}] [db last_insert_rowid] [db total_changes]
} {{2000 1000500.0} 2000 2000}
step "row array" {
    set rows {}
    db eval {SELECT * FROM t WHERE id < 3} row {lappend rows $row(*) $row(id) $row(v)}
    set rows
} {{id v} 1 0.5 {id v} 2 1.0}
step "row array without nulls" {
    db eval -withoutnulls {SELECT 1 AS a, NULL AS b} sparse {}
    lsort [array names sparse]
} {* a}
step "break and continue" {
    set ids {}
    db eval {SELECT id FROM t} {if {$id == 2} continue; if {$id > 4} break; lappend ids $id}
    set ids
} {1 3 4}
step "yield from a row" {
    coroutine next apply {{} {yield; db eval {SELECT id FROM t LIMIT 3} {yield $id}}}
    list [next] [next] [next] [next]
} {1 2 3 {}}
step "exists" {lmap id {1 0} {db exists {SELECT 1 FROM t WHERE id = $id}}} {1 0}

step "script function" {
    db function twice -argcount 1 -deterministic {apply {x {expr {2 * $x}}}}
    db eval {SELECT twice(21), typeof(twice(1)), twice(0.25), typeof(twice(0.25)), twice(1 << 40)}
} {42 integer 0.5 real 2199023255552}
step "script function of blobs" {
    db function pack {binary format H*}
    db eval {SELECT typeof(pack('00ff')), hex(pack('00ff'))}
} {blob 00FF}
step "script function of text" {
    db function wrap {format <%s>}
    db onecolumn {SELECT wrap($text)}
} <$text>
step "script function with a declared type" {
    db function asReal -returntype real {string cat}
    db eval {SELECT asReal('1', '2')}
} 12.0
step "collation" {
    db collate byLength {apply {{a b} {expr {[string length $a] - [string length $b]}}}}
    db eval {SELECT column1 FROM (VALUES ('ccc'), ('z'), ('bb')) ORDER BY 1 COLLATE byLength}
} {z bb ccc}
step "collation on demand" {
    db collation_needed {apply {name {db collate $name {apply {{a b} {string compare $b $a}}}}}}
    db eval {SELECT column1 FROM (VALUES ('a'), ('c'), ('b')) ORDER BY 1 COLLATE backwards}
} {c b a}

fails "failed transaction" {db transaction {db eval {DELETE FROM t}; error undone}} undone
step "nested transaction" {
    db transaction immediate {
        db eval {DELETE FROM t WHERE id > 10}
        catch {db transaction {db eval {DELETE FROM t}; error inner}}
    }
    db eval {SELECT count(*) FROM t}
} 10
step "hooks" {
    set events {}
    db update_hook {lappend events}
    db commit_hook {lappend events commit; expr 0}
    db trace_v2 {apply {{statement sql} {lappend ::events $sql}}} statement
    db eval {UPDATE t SET v = 0 WHERE id = 1}
    foreach hook {update_hook commit_hook trace_v2} {db $hook {}}
    set events
} {{UPDATE t SET v = 0 WHERE id = 1} UPDATE main t 1 commit}
db authorizer {apply {args {expr {"SQLITE_DELETE" in $args ? "SQLITE_DENY" : "SQLITE_OK"}}}}
fails "authorizer" {db eval {DELETE FROM t}} "not authorized"
db authorizer {}

step "blob channel" {
    db eval {INSERT INTO t VALUES(100, zeroblob(10240))}
    set channel [db incrblob t v 100]
    fconfigure $channel -translation binary
    puts -nonewline $channel [string repeat $allBytes 40]
    seek $channel -3 end
    set found [list [tell $channel] [hex [read $channel]] [eof $channel]]
    seek $channel 257
    lappend found [hex [read $channel 2]]
    close $channel
    lappend found [db onecolumn {SELECT hex(substr(v, 255, 4)) FROM t WHERE id = 100}]
} {10237 fdfeff 1 0102 FEFF0001}
set channel [db incrblob -readonly t v 100]
fails "write to a read-only blob" {puts $channel x} "*wasn't opened for writing"
close $channel
fails "write past a blob" {
    set channel [db incrblob t v 100]
    seek $channel 0 end
    puts $channel x
    close $channel
} "*invalid argument*"

step "backup and restore" {
    db backup $scratch/copy.db
    sqlite3 other :memory:
    other restore $scratch/copy.db
    other eval {SELECT count(*) FROM t}
} 11
step "serialize" {
    other deserialize [db serialize]
    other eval {SELECT max(id) FROM t}
} 100
step "copy from a file" {
    other eval {CREATE TABLE pairs(a, b)}
    list [other copy abort pairs [writeBytes $scratch/rows "1,x\n2,y\n"] ,] \
        [other eval {SELECT * FROM pairs}]
} {2 {1 x 2 y}}
step "close with an open blob" {
    set channel [other incrblob t v 100]
    other close
    list [info commands other] [chan names $channel]
} {{} {}}

fails "syntax" {db eval {SELEKT 1}} {near "SELEKT": syntax error}
fails "constraint" {db eval {INSERT INTO t VALUES(1, 1)}} "UNIQUE constraint failed: t.id"
step "error code" {db errorcode} 19
fails "error in a function" {db function boom {error}; db eval {SELECT boom($text)}} $text
fails "unknown method" {db nonsense} {bad option "nonsense": must be *}
fails "usage" {db eval} {wrong # args: should be "db eval *}
fails "unopenable file" {sqlite3 none $scratch/no/such.db} "unable to open database file"
step "child interpreter" {
    interp create child
    child eval {package require sqlite3; sqlite3 db :memory:; db eval {SELECT 1 + 1}}
} 2
interp delete child
db close

finish
