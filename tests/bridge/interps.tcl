# Cases for interpreters, aliases, packages and loading. The commands are in interps.c.

source [file dirname [info script]]/common.tcl

same "a new interpreter" {inNewInterp {set initialised}}
same "a new safe child" {inNewInterp {list $initialised [interp issafe]} child}
same "a child that exists" {interp create taken; failure {inNewInterp {} taken}}

same "the field of an interpreter that a script made" {
    foreach path {one two {two below} three} {
        interp create $path
    }
    interp alias {} inThree three list
    list [printInRelative child one] [printInRelative parent {two below}] \
        [printInRelative target inThree]
}

same "making an interpreter safe" {
    interp create made
    list [lindex [callIn made Tcl_MakeSafe] 0] [interp issafe made] [made eval {
        list [info exists env] [info exists tcl_platform(os)] [info exists tcl_library] \
            [chan names] [interp issafe [interp create]] [expr {max(1, 2)}] \
            [lmap script {{open /dev/null} {exec true} {socket} {load x} {exit 1} {file delete x}
                          {file exists /} {cd /} {glob *} {source x} {encoding dirs}} {
                catch $script message
                regexp {^invalid command name|not allowed to invoke} $message
            }]
    }]
}
expectIn9 "making it safe again, where 8.6 panics" {callIn made Tcl_MakeSafe} 0

same "an alias" {
    list [call Tcl_CreateAlias $pair list 2 [list a $pair]] [$emoji b] \
        [lreplace [call Tcl_GetAlias $pair out out out out] 1 1] \
        [call Tcl_GetAlias $pair NULL NULL NULL NULL] \
        [call Tcl_GetAliasObj $pair NULL out out out] \
        [call Tcl_CreateAliasObj bare list 0 NULL] [call Tcl_GetAlias bare NULL out out out] \
        [call Tcl_GetAlias missing out out out out]
}
foreach limit {0 -1 500 0} {
    same "the recursion limit $limit" {callIn taken Tcl_SetRecursionLimit $limit}
}

same "providing a package" {
    list [call Tcl_PkgProvide mine 1.2] [call Tcl_PkgProvide mine 1.3] [package present mine] \
        [call Tcl_PkgProvideEx other 2 77]
}

# Masks the patch level in an answer. On Tcl 9, old code is told that Tcl is the release of 8.6 that
# tclshim was built with, which need not be the release that this test compares with.
proc withoutPatchLevel {answer} {
    string map [list [expr {$::isTcl9 ? $::env(TCL86_BUILT_WITH) : [info patchlevel]}] 8.6.N] $answer
}

package ifneeded lazy 3.0 {package provide lazy 3.0}
foreach {package version exact} [list mine NULL 0 mine 1.0 0 mine 1.0 1 mine 2 0 mine x 0 \
    other 2 1 lazy NULL 0 missing 1 0 Tcl NULL 0 Tcl 8.4 0 Tcl 8.6 1 Tcl 8.5 1 Tcl 9 0 Tcl x 0] {
    foreach verb {Present Require} {
        same "Tcl_Pkg$verb $package $version $exact" {
            withoutPatchLevel [lrange [call Tcl_Pkg$verb $package $version $exact] 0 1]
        }
        same "Tcl_Pkg${verb}Ex $package $version $exact" {
            withoutPatchLevel [lrange [call Tcl_Pkg${verb}Ex $package $version $exact NULL] 0 1]
        }
    }
}
same "a package's client data" {call Tcl_PkgRequireEx other 2 0 out}
foreach {package requirements} {mine {} mine {0.5 1-} mine 2-3 Tcl {} Tcl {8.2-8.4 8.5} Tcl 9-} {
    same "$package, if it is one of <$requirements>" {
        withoutPatchLevel [call Tcl_PkgRequireProc $package [llength $requirements] $requirements NULL]
    }
}

same "a static package" {
    registerStatic
    interp create -safe safe
    list [load {} Builtin taken] [load {} builtin safe] [taken eval {set initialised}] \
        [safe eval {set initialised}] \
        [lsearch -inline [lindex [call TclGetLoadedPackages taken] 1] *Builtin] \
        [call TclGetLoadedPackages missing] \
        [expr {{{} Builtin} in [lindex [call TclGetLoadedPackages NULL] 1]}]
}
same "guessing a prefix" {call TclGuessPackageName libname.so {}}

foreach slot {new old} {
    file copy $callExtension $scratch/$slot.so
    same "loading a file, the $slot way" {loadFile $slot $scratch/$slot.so Subject_Init}
    same "loading from a home folder, the $slot way" {
        set env(HOME) $scratch
        loadFile $slot ~/$slot.so Subject_Init
    }
    same "a symbol that is missing, the $slot way" {
        lindex [failure {loadFile $slot $scratch/$slot.so Missing}] 1
    }
    same "a file that is missing, the $slot way" {
        string match {couldn't load file*} [lindex [failure {loadFile $slot $scratch/none x}] 0]
    }
}
sameAround 8.6.14 "associated data that is being deleted" deleteOwnData
same "a child with a pair in its name" {
    call Tcl_CreateSlave named$pair 1
    list [interp exists named$emoji] [expr {[lindex [call Tcl_GetSlave named$pair] 0] ne "NULL"}]
}
same "a package with a pair in its name" {
    call Tcl_PkgProvide named$pair 1.5
    list [package present named$emoji] [lindex [call Tcl_PkgRequire named$pair 1 0] 0] \
        [lindex [call Tcl_PkgRequireProc named$pair 0 NULL NULL] 0]
}
