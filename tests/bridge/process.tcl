# Cases for events, exit, panics and start-up scripts. The commands are in process.c.

source [file dirname [info script]]/common.tcl

same "events" {runEvents}

foreach script {
    {handleExit; exit 2} {handleExit; call Tcl_Exit 5} {handleExit; puts [replaceExit]; exit 2}
    panicWithList {replacePanic; panicWithList} {call Tcl_Panic {%s!} stop}
    {replacePanic; call Tcl_Panic {%s!} stop}
} {
    same "a process that runs <$script>" {inProcess $script}
}

same "the version" {
    list [lrange [call Tcl_GetVersion out out NULL out] 0 2] \
        [call Tcl_GetVersion NULL NULL NULL NULL]
}
same "finding the executable" {
    inProcess {call Tcl_FindExecutable /bin/sh; puts [info nameofexecutable]}
}
same "the start-up script" {
    list [call TclSetStartupScriptFileName a$pair] [call TclGetStartupScriptFileName] \
        [call TclGetStartupScriptPath] [call TclSetStartupScriptPath other] \
        [call Tcl_GetStartupScript out] [call TclSetStartupScriptPath NULL] \
        [call TclGetStartupScriptFileName] [call TclGetStartupScriptPath]
}
same "the script before Tcl_Init" {
    set script {set early 1}
    call TclSetPreInitScript $script
    interp create child
    list [child eval {set early}] [call TclSetPreInitScript NULL]
}
foreach name {identity koi8-r missing} {
    same "the system encoding $name" {
        inProcess "
            call Tcl_SetSystemEncoding iso8859-2
            puts \[lrange \[call Tcl_SetSystemEncoding $name\] 0 1\]
            puts \[encodingAfterInit\]
        "
    }
}
same "identity is listed" {expr {"identity" in [lindex [call Tcl_GetEncodingNames] 0]}}
same "configuration in the encoding identity" {configure; configured::pkgconfig get author}
