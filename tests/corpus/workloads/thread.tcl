source [file join [file dirname [info script]] .. harness.tcl]
package require Thread

set worker [thread::create -joinable]
step "send" {thread::send $worker {expr {6 * 7}}} 42
step "send text" {thread::send $worker [list string cat $text !]} $text!
step "send without waiting" {thread::send -async $worker {string repeat ab 2} done; await done} abab
fails "error in a thread" {thread::send $worker {error broken {} {MY CODE}}} broken
step "its code" {join $errorCode} {MY CODE}
step "call back" {
    thread::send $worker [list thread::send -async [thread::id] {set done called}]
    await done
} called
step "background error" {
    proc report {id info} {set ::done [lindex [split $info \n] 0]}
    thread::errorproc report
    thread::send -async $worker {error late}
    await done
} late
step "hand over a channel" {
    set channel [open $scratch/handed w]
    thread::transfer $worker $channel
    thread::send $worker "puts -nonewline $channel moved; close $channel"
    readBytes $scratch/handed
} moved
step "hand over an extension's channel" {
    package require Memchan
    set channel [memchan]
    puts $channel kept
    thread::detach $channel
    thread::send $worker "thread::attach $channel; seek $channel 0; gets $channel"
} kept
step "other extensions in threads" {
    set threads [lmap _ {1 2 3} {thread::create -joinable}]
    foreach id $threads {
        thread::send -async $id {
            package require sqlite3
            package require tdom
            sqlite3 db :memory:
            [dom parse <n>[db onecolumn {SELECT 6 * 7}]</n>] asText
        } answer($id)
    }
    lmap id $threads {
        try {await answer($id)} finally {thread::release $id; thread::join $id}
    }
} {42 42 42}
step "a thread of a thread" {
    thread::send $worker {
        set inner [thread::create -joinable]
        set result [thread::send $inner {package require Memchan; llength [info commands fifo]}]
        thread::release $inner
        thread::join $inner
        set result
    }
} 1

step "shared values" {
    foreach {key value} [list int [expr {1 << 40}] real [expr {0.5}] text $text \
                             list [list a [list b c]] dict [dict create k v] empty {}] {
        tsv::set shared $key $value
    }
    thread::send $worker {lmap key {int real text list dict empty} {tsv::get shared $key}}
} [list 1099511627776 0.5 $text {a {b c}} {k v} {}]
step "shared bytes" {tsv::set shared bytes $allBytes; hex [tsv::get shared bytes]} [hex $allBytes]
step "shared lists" {
    tsv::lappend shared queue a b c
    tsv::linsert shared queue end-1 x
    tsv::lpush shared queue first
    tsv::lreplace shared queue 1 1 {y z}
    tsv::lset shared queue 1 0 w
    list [tsv::lpop shared queue] [tsv::lrange shared queue 0 end] [tsv::lsearch shared queue x]
} {first {{w z} b x c} 2}
step "nested lists in another thread" {
    thread::send $worker {
        tsv::set shared nested {a {b {c d}}}
        tsv::lset shared nested {1 1 0} x
    }
} {a {b {x d}}}
step "keyed lists" {
    tsv::keylset shared keyed name.first Ada name.last Lovelace year 1815
    list [tsv::keylget shared keyed name.last] [tsv::keylkeys shared keyed]
} {Lovelace {name year}}
step "keyed lists under list commands" {
    list [typeOf [tsv::get shared keyed]] [underListCommands {tsv::get shared keyed}]
}
step "shared arrays" {
    tsv::array set table {a 1 b 2}
    lsort -stride 2 [tsv::array get table]
} {a 1 b 2}
step "mutex" {
    tsv::set shared count 0
    set mutex [thread::mutex create]
    set threads [lmap _ {1 2 3 4} {
        thread::create -joinable [string map [list MUTEX $mutex] {
            for {set i 0} {$i < 500} {incr i} {
                thread::eval -lock MUTEX {tsv::set shared count [expr {[tsv::get shared count] + 1}]}
            }
        }]
    }]
    foreach id $threads {thread::join $id}
    tsv::get shared count
} 2000
step "condition" {
    set condition [thread::cond create]
    thread::mutex lock $mutex
    thread::send -async $worker \
        "thread::eval -lock $mutex {tsv::set shared ready 1; thread::cond notify $condition}"
    while {![tsv::exists shared ready]} {thread::cond wait $condition $mutex}
    thread::mutex unlock $mutex
    tsv::get shared ready
} 1
step "pool" {
    set pool [tpool::create -maxworkers 2 -initcmd {package require sqlite3; sqlite3 db :memory:}]
    set jobs [lmap n {1 2 3 4} {tpool::post $pool [list db eval "SELECT $n * $n"]}]
    lmap job $jobs {tpool::wait $pool $job; tpool::get $pool $job}
} {1 4 9 16}
fails "error in a pool" {
    set job [tpool::post $pool {error lost}]
    tpool::wait $pool $job
    tpool::get $pool $job
} lost
tpool::release $pool
step "Ttrace" {
    package require Ttrace
    ttrace::eval {proc square {n} {expr {$n * $n}}}
    thread::send $worker {package require Ttrace; square 9}
} 81
step "join" {thread::release $worker; thread::join $worker; thread::exists $worker} 0
fails "no such thread" {thread::send tid0x1 {}} {thread "tid0x1" does not exist}

finish
