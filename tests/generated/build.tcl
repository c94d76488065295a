# The shell commands that build a plan's sources, and the binaries that its script loads.

namespace eval build {}

proc build::sourceName {plan module} {
    return $module.[dict get {c c c++ cpp} [dict get $plan language]]
}

# Returns the modules that are extensions, in the order in which they are loaded.
proc build::extensions {plan} {
    dict get {single one twoFiles two helper two twoExtensions {one two}} [dict get $plan layout]
}

# Tells whether module `two` has symbols that module `one` defines.
proc build::importsSymbols {plan} {
    set sharings [lmap type [dict values [dict get $plan types]] {dict get $type sharing}]
    expr {[dict get $plan layout] eq "helper" || "symbol" in $sharings || "getter" in $sharings}
}

# Tells whether the script loads module `one` with -global, in which case `two` is not linked to it.
proc build::isGlobal {plan} {
    expr {[dict get $plan layout] eq "twoExtensions" && [dict get $plan binding] eq "global"}
}

# Returns the commands, each a list of words. `tcl` has the keys `include`, `stubLibrary` and
# `library`. A flag in `unusable` is left out.
proc build::commands {plan compiler tcl unusable} {
    dict with plan {}
    set command [list {*}$compiler -pipe -w -shared -fPIC -DTCL_THREADS=1 -I[dict get $tcl include]]
    foreach flag [dict get $build flags] {
        if {$flag ni $unusable} {
            lappend command $flag
        }
    }
    set libraries {}
    switch $linkage {
        stubs {
            lappend command -DUSE_TCL_STUBS -DUSE_TCLOO_STUBS
            lappend libraries [dict get $tcl stubLibrary]
        }
        libtcl {lappend libraries {*}[dict get $tcl library]}
    }
    if {$language eq "c++"} {
        # Linking with the C++ library takes as long as compiling, so most do without it.
        lappend command -std=c++17
        if {[dict get $build hasExceptions] || "new" in [lmap type [dict values $types] {dict get $type storage}]} {
            lappend libraries -lstdc++
        } else {
            lappend command -fno-exceptions -fno-rtti
        }
    }

    set one [sourceName $plan one]
    set two [sourceName $plan two]
    if {$layout eq "twoFiles"} {
        return [list [list {*}$command $one $two {*}$libraries -o libtwo.so]]
    }
    set commands {}
    if {$hasPlainHelper} {
        lappend commands [list {*}$command [sourceName $plan plain] -o libplain.so]
        lappend libraries -L. -lplain {-Wl,-rpath,$ORIGIN}
    }
    lappend commands [list {*}$command $one {*}$libraries -o libone.so]
    if {$layout ne "single"} {
        if {[importsSymbols $plan] && ![isGlobal $plan]} {
            lappend libraries -L. -lone {-Wl,-rpath,$ORIGIN}
        }
        lappend commands [list {*}$command $two {*}$libraries -o libtwo.so]
    }
    return $commands
}
