source [file join [file dirname [info script]] .. harness.tcl]
package require tdbc::sqlite3

step "tokenize" {tdbc::tokenize {SELECT ':a', :b -- :c}} {{SELECT ':a', } :b { -- :c}}
step "map a state" {tdbc::mapSqlState 22012} DATA_EXCEPTION

tdbc::sqlite3::connection create db $scratch/main.db
db allrows {CREATE TABLE people(id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL, age INTEGER)}
step "prepared statement" {
    set insert [db prepare {INSERT INTO people(name, age) VALUES(:name, :age)}]
    db transaction {
        foreach {name age} [list Ada 36 $text 7] {[$insert execute] close}
        $insert allrows {name Unknown}
    }
    dict keys [$insert params]
} {name age}
step "rows as dictionaries" {db allrows {SELECT name, age FROM people}} \
    [list {name Ada age 36} [list name $text age 7] {name Unknown}]
step "rows as lists" {
    set rows {}
    db foreach -as lists -columnsvariable columns row {SELECT id, age FROM people} {
        lappend rows $row
    }
    list $columns $rows
} {{id age} {{1 36} {2 7} {3 {}}}}
step "result set" {
    set results [[db prepare {SELECT count(*) AS n FROM people}] execute]
    list [$results nextdict row] $row [$results nextdict row]
} {1 {n 3} 0}
step "tables" {dict keys [db tables]} people
step "columns" {dict filter [dict get [db columns people] name] key type precision nullable}
step "primary keys" {db primarykeys people}
fails "failed transaction" {db transaction {db allrows {DELETE FROM people}; error undone}} undone
step "nothing was deleted" {db allrows -as lists {SELECT count(*) FROM people}} 3
fails "constraint" {$insert allrows {age 1}} "NOT NULL constraint failed: people.name"
step "close" {db close; info commands db} {}

finish
