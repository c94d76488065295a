# Decides what `package require` loads. The first requirement of every package comes through here,
# so this file holds only what the plainest cases need; search.tcl has the rest.
#
# An "offer" is one version of a package that could be loaded. It is a dictionary with the keys
# version, script (its ifneeded script), home (the folder of its pkgIndex.tcl, or empty), isOld (it
# is for Tcl 8), isNative (it is known to be for Tcl 9; a package of plain scripts is neither old
# nor native) and isBroken (its script names a missing file).

# Returns the version to load, whether it is old, and its home; or nothing, to leave it all to Tcl.
proc ::tclshim::internal::packages::choose {name requirements} {
    set ranges [expr {[llength $requirements] ? $requirements : "0-"}]
    if {[catch {package vsatisfies 0 {*}$ranges}] || [hasQuirk stock $name]} {
        return
    }
    set offers [registeredOffers $name $ranges]
    if {[llength $offers] == 0 && [package unknown] ne ""} {
        # Try the old packages that are known already. Tcl's search reads every index, and would do
        # so in vain for each module of an old tcllib.
        if {[info exists ::tclshim::internal::packages::hasFoundOld]
                && [set offer [knownOldOffer $name $ranges]] ne ""} {
            return [accept $name $offer]
        }
        uplevel #0 [package unknown] [list $name {*}$ranges]
        if {[package provide $name] ne ""} {
            return
        }
        set offers [registeredOffers $name $ranges]
    }
    if {[llength $offers] == 1} {
        set offer [lindex $offers 0]
        if {![dict get $offer isBroken] && (![dict get $offer isOld]
                || ![mayHaveRival $name [dict get $offer home] [modulePath]])} {
            return [answer $name $offer]
        }
    }
    if {[namespace which chooseAmong] eq ""} {
        defineSearch
    }
    chooseAmong $offers $name $requirements $ranges
}

proc ::tclshim::internal::packages::answer {name offer} {
    set version [dict get $offer version]
    if {[dict get $offer isOld]} {
        log "$name $version: a package for Tcl 8, from [dict getdef $offer origin {Tcl's search}]"
    }
    list $version [dict get $offer isOld] [dict get $offer home]
}

proc ::tclshim::internal::packages::modulePath {} {
    if {![catch {::tcl::tm::path list} paths]} {
        return $paths
    }
}

proc ::tclshim::internal::packages::hasQuirk {kind name} {
    foreach row [lsearch -all -inline -exact -index 0 $::tclshim::quirks $kind] {
        if {[string match [lindex $row 1] $name]} {
            log "$name: quirk: $row"
            return 1
        }
    }
    return 0
}

proc ::tclshim::internal::packages::newOffer {name version script} {
    lassign [inspect $script] isOld isNative isBroken home
    dict create version $version script $script home $home isNative $isNative isBroken $isBroken \
        isOld [expr {$isOld || [hasQuirk old $name]}]
}

proc ::tclshim::internal::packages::registeredOffers {name ranges} {
    lmap version [package versions $name] {
        if {![package vsatisfies $version {*}$ranges]} continue
        newOffer $name $version [package ifneeded $name $version]
    }
}
