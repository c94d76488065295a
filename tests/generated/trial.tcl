# Tries one seed: builds it, runs it in Tcl 8.6 and in each Tcl 9, and asks `tclshim check`.
#
# The procedures read the global array `option`, which run.tcl fills.

namespace eval trial {}

proc trial::readFile {path} {
    set channel [open $path rb]
    try {read $channel} finally {close $channel}
}

# Other runs may share the cache, so a file appears whole or not at all.
proc trial::writeFile {path text} {
    set channel [open $path.[pid] wb]
    try {puts -nonewline $channel $text} finally {close $channel}
    file rename -force $path.[pid] $path
}

proc trial::hash {text} {
    format %08x%08x [zlib crc32 $text] [zlib adler32 $text]
}

proc trial::quoted {words} {
    join [lmap word $words {
        expr {[regexp {^[-\w+=,./]+$} $word] ? $word : "'[string map {' '\\''} $word]'"}
    }]
}

# Runs a command in a folder. Returns its exit code or signal, and what it wrote to either channel.
proc trial::execute {folder words} {
    if {$::option(show)} {
        puts "\$ [quoted $words]"
    }
    set shell "ulimit -c 0; cd [quoted [list $folder]] && exec [quoted $words] 2>&1 </dev/null"
    set channel [open |[list /bin/sh -c $shell] rb]
    set output [read $channel]
    set status 0
    try {
        close $channel
    } trap CHILDSTATUS {- details} - trap CHILDKILLED {- details} {
        set status [lindex [dict get $details -errorcode] 2]
    }
    if {$::option(show)} {
        puts "$output\(exit $status)"
    }
    list $status $output
}

# The limit only ends a script that hangs: it kills it, which counts as a crash.
proc trial::runScript {folder shell script args} {
    execute $folder [list timeout -s KILL 120 $shell $script {*}$args]
}

# Returns the folder that has the plan's binaries, built against one Tcl's headers.
proc trial::built {seed plan tcl} {
    set compilers $::option(compilers)
    set compiler [lindex $compilers [expr {[dict get $plan build compiler] % [llength $compilers]}]]
    set sources [c::sources $plan]
    set commands [build::commands $plan $compiler $tcl $::option(unusableFlags)]
    set folder $::option(cache)/$seed-[hash [list $sources $commands [dict get $::option(versions) $compiler]]]
    if {$::option(show)} {
        dict for {module source} $sources {
            puts "==> $folder/[build::sourceName $plan $module]\n$source"
        }
    } elseif {[file exists $folder]} {
        return $folder
    }

    set draft $folder.[pid]
    file mkdir $draft
    try {
        dict for {module source} $sources {
            writeFile $draft/[build::sourceName $plan $module] $source
        }
        foreach command $commands {
            # A sanitizer's run-time library is for tclsh, not for the compiler.
            if {[info exists ::env(LD_PRELOAD)]} {
                set command [list env -u LD_PRELOAD {*}$command]
            }
            lassign [execute $draft $command] status output
            if {$status != 0} {
                throw {GENERATOR} "it does not compile:\n$output"
            }
        }
        # This fails if another run has made the same folder, which is as good.
        catch {exec mv -T $draft $folder}
    } finally {
        file delete -force $draft
    }
    return $folder
}

# Returns what the script prints in Tcl 8.6, and leaves the script in the folder under `name`.
proc trial::expected {folder name script} {
    set path $folder/$name.[hash [dict get $::option(versions) $::option(tcl86)]].out
    if {[file exists $path] && !$::option(show)} {
        return [readFile $path]
    }
    writeFile $folder/$name $script
    lassign [runScript $folder $::option(tcl86) $name] status output
    if {$status != 0 || ![string match *\ndone\n $output]} {
        throw {GENERATOR} "it fails in Tcl 8.6 ($status):\n$output"
    }
    writeFile $path $output
    return $output
}

# Returns `works`, `unknown`, `refused` or `error`, and the first reason that `check` gives.
proc trial::verdict {folder plan version} {
    set files [lmap module [build::extensions $plan] {string cat lib $module .so}]
    lassign [execute $folder [list $::option(tclshim) check --tcl-version $version {*}$files]] status output
    set reason ""
    regexp -line {^  (\S.*)$} $output - reason
    switch $status {
        0 {list works ""}
        1 {list refused $reason}
        3 {list unknown $reason}
        default {list error "check ended with $status"}
    }
}

# Returns `same`, `differs` or `crashes`, and the first line that is not as expected.
proc trial::outcome {expected status output} {
    if {$status == 0 && $output eq $expected} {
        return {same ""}
    }
    set detail "exit $status"
    foreach wanted [split $expected \n] got [split $output \n] {
        if {$wanted ne $got} {
            append detail ", \"$got\" for \"$wanted\""
            break
        }
    }
    set isCrash [expr {![string is integer $status] || $status > 128}]
    list [expr {$isCrash ? "crashes" : "differs"}] $detail
}

# Returns a list with one result for each Tcl 9: its shell, the verdict, the outcome and some words
# on them. A fault of the generator itself throws GENERATOR.
proc trial::run {seed} {
    set plan [choices::plan $seed]
    set script [script::text $plan]
    set name run-[hash $script].tcl
    set folder [built $seed $plan $::option(headers86)]
    if {$::option(show)} {
        puts "==> $folder/$name\n$script"
    }
    set expected [expected $folder $name $script]

    if {$::option(rebuild) ne ""} {
        set rebuilt [built $seed $plan $::option(headers9)]
        set result [runScript $rebuilt $::option(rebuildShell) $folder/$name]
        lassign [outcome $expected {*}$result] outcome detail
        if {$outcome ne "same"} {
            throw {GENERATOR} "its rebuild for Tcl 9 $outcome: $detail"
        }
    }

    set verdicts {}
    lmap shell $::option(tcl9) {
        set version [join [lrange [split [dict get $::option(versions) $shell] .ab] 0 1] .]
        if {![dict exists $verdicts $version]} {
            dict set verdicts $version [verdict $folder $plan $version]
        }
        lassign [dict get $verdicts $version] verdict reason
        set result [runScript $folder $shell $name $::option(package)]
        lassign [outcome $expected {*}$result] outcome detail
        list $shell $verdict $outcome [string trim "$reason $detail"]
    }
}
