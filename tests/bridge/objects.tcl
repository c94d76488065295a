# Cases for TclOO methods, constructors and metadata. The commands are in objects.c.

source [file dirname [info script]]/common.tcl

attach
oo::class create Base {
    constructor {args} {lappend ::constructed $args}
    method speak {args} {list base $args}
    method own {args} {list own $args}
    method whisper {} {list quiet}
    method relay {} {my whisper}
}
oo::class create Derived {superclass Base}
addMethod Derived speak 1
addMethod Derived whisper 0

same "methods" {
    instantiate Derived first 3 skipped a b
    list [first speak x y] [first own] [first relay] [catch {first whisper}] $constructed \
        [info class methodtype Derived speak]
}
foreach count {-1 -2} {
    same "no constructor for $count" {list [instantiate Derived bare$count $count] $constructed}
}
same "a name that is taken" {failure {instantiate Derived first 1 skipped}}
same "names in halves" {
    list [instantiate Derived $pair 1 skipped] [duplicate $emoji copy$pair] [copy$emoji own]
}
same "destruction" {Derived destroy; deletions}

oo::class create Parent {
    method Hidden {} {list found}
    method shown {} {list found}
}
oo::class create Child {superclass Parent}
foreach {kind owner} {object one class Child} {
    same "methods with no type, in the $kind" {
        Child create one
        list [setExported $kind $owner Hidden 1] [setExported $kind $owner shown 0] [one Hidden] \
            [catch {one shown}] [[oo::copy one] Hidden] [one destroy]
    }
}
same "a method of an odd type" {
    list [addOddMethod Parent odd] [[Parent new] odd] [info class methodtype Parent odd]
}
