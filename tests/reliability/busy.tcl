# What each of embed.c's interpreters runs. The two extensions have the same commands.

source [file dirname [info script]]/work.tcl

foreach kind $env(WORKERS) {
    loadWorker $kind
    work 0 100
    keepEverything
}
