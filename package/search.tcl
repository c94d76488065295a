# Finds the offers (see choose.tcl) that Tcl's own search misses: those that an index makes only to
# Tcl 8.6, those in places where only 8.6 looks, and a Tcl 9 build whose `package ifneeded` entry an
# old one has overwritten.
#
# An offer from here may have three more keys: origin, which says where it was found; autoPath, the
# folders that its index adds to auto_path; and quirk, the quirk that led to it.
namespace eval ::tclshim::internal::packages {
    # For each folder, the summaries of its indexes, from `summarise` in chooser.cpp.
    variable summaries {}
    # For each index that extends the search, the places that it adds.
    variable additions {}
    # The indexes that are being read: one may require a package, and so start another search.
    variable reading {}
}

# Finishes the work of `choose`, given the offers that Tcl knows. It searches for others unless the
# best of those is for Tcl 9, and searches thoroughly if that finds none that can be loaded.
proc ::tclshim::internal::packages::chooseAmong {offers name requirements ranges} {
    set floor [best [lmap offer $offers {
        if {[rank $offer] != 1} continue
        set offer
    }]]
    set offer [best [above $floor $offers]]
    if {[rank $offer] != 0 && [package unknown] ne ""} {
        set offer [best [above $floor [concat $offers [search $name $ranges 0]]]]
        if {[rank $offer] > 1} {
            set offer [best [above $floor [concat $offers [search $name $ranges 1]]]]
        }
    }
    if {[package provide $name] ne ""} {
        return
    }
    if {$offer ne ""} {
        return [accept $name $offer]
    }
    set handler [package unknown]
    if {$handler ne ""} {
        # Tcl words the error, but must not search a second time.
        package unknown {}
        catch {package require $name {*}$requirements} message options
        package unknown $handler
        return -level 2 -code error -errorcode [dict get $options -errorcode] $message
    }
}

# Drops the offers whose version is below that of `floor`, the best old offer that Tcl itself sees,
# unless they are native. A package of plain scripts is no Tcl 9 build, so it must not displace a
# later old version.
proc ::tclshim::internal::packages::above {floor offers} {
    lmap offer $offers {
        if {$floor ne "" && ![dict get $offer isNative]
                && [package vcompare [dict get $offer version] [dict get $floor version]] < 0} {
            continue
        }
        set offer
    }
}

# Returns the best offer in the indexes that earlier searches have seen, if that offer is old.
proc ::tclshim::internal::packages::knownOldOffer {name ranges} {
    set offer [best [search $name $ranges 0]]
    if {[rank $offer] == 1} {
        return $offer
    }
}

# Registers the chosen offer with Tcl, and returns the answer for `choose`.
proc ::tclshim::internal::packages::accept {name offer} {
    package ifneeded $name [dict get $offer version] [dict get $offer script]
    foreach folder [dict getdef $offer autoPath {}] {
        if {$folder ni $::auto_path} {
            lappend ::auto_path $folder
        }
    }
    if {[dict getdef $offer quirk {}] ne ""} {
        log "$name: quirk: [dict get $offer quirk]"
    }
    variable hasFoundOld
    if {[dict get $offer isOld] && ![info exists hasFoundOld]} {
        set hasFoundOld 1
        if {[namespace which ::tcl_findLibrary] ne "" || [auto_load tcl_findLibrary]} {
            interceptFindLibrary
        }
    }
    answer $name $offer
}

# Runs before each call of tcl_findLibrary, which looks for a package's scripts in the folders of
# auto_path. A folder that only 8.6 searches cannot be added there, since it may hold the library of
# Tcl 8.6 itself. So this sets the variable in which tcl_findLibrary looks first. It does so only
# while an old package is loading, which is when tcl_version reads as 8.6.
proc ::tclshim::internal::packages::findOldLibrary {call} {
    if {[llength $call] != 7 || $::tcl_version ne "8.6"} return
    lassign $call - name version - script environmentName variableName
    upvar #0 $variableName library
    foreach row [lsearch -all -inline -exact -index 0 $::tclshim::quirks folder] {
        set folder [file join [lindex $row 1] $name$version]
        if {![info exists library] && ![info exists ::env($environmentName)]
                && [file exists [file join $folder $script]]} {
            log "$name: quirk: $row"
            set library $folder
        }
    }
}

# A lower rank is better: 0 for an offer that is not old, 1 for old, 2 for broken and 3 for none.
proc ::tclshim::internal::packages::rank {offer} {
    expr {$offer eq "" ? 3 : [dict get $offer isBroken] ? 2 : [dict get $offer isOld]}
}

# Returns the offer with the best rank. Within a rank the choice is Tcl's: a stable version if that
# is preferred, then the highest.
proc ::tclshim::internal::packages::best {offers} {
    set best [lindex $offers 0]
    foreach offer [lrange $offers 1 end] {
        set version [dict get $offer version]
        set bestVersion [dict get $best version]
        set order [expr {[rank $best] - [rank $offer]}]
        if {$order == 0 && [package prefer] eq "stable"} {
            set order [expr {[string match {*[ab]*} $bestVersion] - [string match {*[ab]*} $version]}]
        }
        if {$order > 0 || ($order == 0 && [package vcompare $version $bestVersion] > 0)} {
            set best $offer
        }
    }
    return $best
}

proc ::tclshim::internal::packages::satisfies {version ranges} {
    expr {![catch {package vsatisfies $version {*}$ranges} result] && $result}
}

# Returns the places to search. A "place" is a list: its kind (folder or modules), its path, whether
# only 8.6 looks there, and the quirk that names it, if one does.
proc ::tclshim::internal::packages::places {} {
    set places {}
    set oldRoots {}
    foreach path [modulePath] {
        lappend places [list modules $path 0]
        if {[string match */tcl9/site-tcl $path]} {
            lappend oldRoots [string range $path 0 end-10]8 {}
        }
    }
    if {[info exists ::auto_path]} {
        foreach path $::auto_path {
            lappend places [list folder $path 0]
        }
    }
    foreach variable [array names ::env {TCL8[._][0-6]_TM_PATH}] {
        foreach path [split $::env($variable) :] {
            lappend places [list modules $path 1]
        }
    }
    foreach row $::tclshim::quirks {
        lassign $row kind path
        if {$kind eq "folder"} {
            lappend places [list folder $path 1 $row]
        } elseif {$kind eq "modules"} {
            lappend oldRoots $path $row
        }
    }
    foreach {root row} $oldRoots {
        foreach path [glob -nocomplain -directory $root site-tcl {8.[0-6]}] {
            lappend places [list modules $path 1 $row]
        }
    }
    return $places
}

# Returns the offers of a package from all places. Only a thorough search lists folders afresh, and
# runs an index just to learn which places it adds.
proc ::tclshim::internal::packages::search {name ranges isThorough} {
    variable additions
    variable summaries
    set offers {}
    set places [places]
    if {$isThorough} {
        set summaries [dict remove $summaries {*}[lmap place $places {lindex $place 1}]]
    }
    for {set i 0} {$i < [llength $places]} {incr i} {
        lassign [lindex $places $i] kind path isOld quirk
        if {[info exists seen($kind,$path)]} continue
        set seen($kind,$path) 1
        if {$kind eq "modules"} {
            set found [moduleOffers $path $isOld $name $ranges]
        } else {
            set found {}
            foreach {subfolder packages mayOfferOthers extendsSearch} [indexesIn $path] {
                if {!($mayOfferOthers || $extendsSearch || $name in $packages)} continue
                set index [file join $path $subfolder pkgIndex.tcl]
                if {$mayOfferOthers || $name in $packages
                        || ($isThorough && [dict getdef $additions $index {}] eq "")} {
                    lappend found {*}[indexOffers $index $isOld $name $ranges]
                }
                lappend places {*}[dict getdef $additions $index {}]
            }
        }
        foreach offer $found {
            lappend offers [dict replace $offer quirk $quirk]
        }
    }
    return $offers
}

proc ::tclshim::internal::packages::moduleOffers {path isOld name ranges} {
    set stem $path/[string map {:: /} $name]-
    lmap file [glob -nocomplain -path $stem *.tm] {
        set version [string range [file tail $file] [string length [file tail $stem]] end-3]
        if {![satisfies $version $ranges]} continue
        dict create version $version home {} isOld $isOld isNative [expr {!$isOld}] isBroken 0 \
            origin $file script "[list package provide $name $version];[list source $file]"
    }
}

proc ::tclshim::internal::packages::indexesIn {folder} {
    variable summaries
    if {[dict exists $summaries $folder]} {
        return [dict get $summaries $folder]
    }
    set summary {}
    if {[catch {file system $folder} system]} {
        return
    } elseif {$system eq "native"} {
        set summary [summarise $folder]
    } elseif {![catch {glob -tails -directory $folder pkgIndex.tcl */pkgIndex.tcl} indexes]} {
        foreach index $indexes {
            lappend summary [string range $index 0 end-13] {} 1 1
        }
    }
    dict set summaries $folder $summary
    return $summary
}

# What an index offers to Tcl 9, unless it lies where only 8.6 looks, and what it offers to 8.6.
proc ::tclshim::internal::packages::indexOffers {index isOldPlace name ranges} {
    variable additions
    variable reading
    if {$index in $reading} {
        return
    }
    lappend reading $index
    set offers {}
    set onlyFor9 {}
    set places {}
    foreach asOld [expr {$isOldPlace ? 1 : {0 1}}] {
        lassign [readIndex $index $asOld] calls folders modules
        lappend places {*}[lmap path $folders {list folder $path $asOld}] \
            {*}[lmap path $modules {list modules $path $asOld}]
        foreach call [lreverse $calls] {
            lassign $call offered version script
            if {$offered ne $name || ![satisfies $version $ranges]} continue
            if {[dict exists $offers $call]} {
                dict unset onlyFor9 $call
                continue
            }
            set offer [dict replace [newOffer $name $version $script] origin $index autoPath $folders]
            if {$asOld} {
                dict set offer isOld 1
                dict set offer origin "$index, read as Tcl 8.6 reads it"
            } else {
                dict set onlyFor9 $call {}
            }
            if {[dict get $offer home] eq ""} {
                dict set offer home [file dirname $index]
            }
            dict set offers $call $offer
        }
    }
    foreach call [dict keys $onlyFor9] {
        dict set offers $call isNative [expr {![dict get $offers $call isOld]}]
    }
    dict set additions $index $places
    lpop reading
    dict values $offers
}

# Gives an index's ifneeded calls, and what it adds to auto_path and to the module path. None of the
# three takes effect, so Tcl's own search stays as it was.
proc ::tclshim::internal::packages::readIndex {index asOld} {
    set folders [lappend ::auto_path]
    set modules [modulePath]
    set calls [apply {{dir file asOld} {
        global auto_path env
        ::tclshim::internal::packages::collectOffers $asOld {source -nopkg $file}
    }} [file dirname $index] $index $asOld]
    set addedFolders [without [lappend ::auto_path] $folders]
    set addedModules [without [modulePath] $modules]
    set ::auto_path $folders
    if {[llength $addedModules]} {
        ::tcl::tm::path remove {*}$addedModules
    }
    list $calls $addedFolders $addedModules
}

proc ::tclshim::internal::packages::without {list unwanted} {
    lmap element $list {
        if {$element in $unwanted} continue
        set element
    }
}
