# Hides the Tcl 9 builds that a newer system ships beside the 8.6 ones. tclshim rightly prefers those,
# and the workloads would then test nothing of it.

proc offersTcl9Build {folder} {
    expr {![catch {readBytes $folder/pkgIndex.tcl} index] &&
          ([regexp {libtcl9|\m9\.0-} $index] || [glob -nocomplain -directory $folder libtcl9*] ne "")}
}

# Makes `view` look like a package's folder as it would be if only its 8.6 build were installed.
proc viewOldBuild {folder view} {
    file mkdir $view
    writeBytes $view/pkgIndex.tcl \
        "if {!\[package vsatisfies \[package provide Tcl\] 8\]} return\n[readBytes $folder/pkgIndex.tcl]"
    foreach name [glob -tails -directory $folder *] {
        set isFor9 [expr {[string match *.so $name] && [tclshim::internal::abi $folder/$name] eq "tcl9"}]
        if {$name ne "pkgIndex.tcl" && !$isFor9} {
            file copy $folder/$name $view
        }
    }
}

# Replaces each folder of auto_path that holds such a package with a folder of links and views.
# They go in the folder that CORPUS_VIEWS names, for a caller that wants to read them afterwards.
proc hideTcl9Builds {} {
    set views [expr {[info exists ::env(CORPUS_VIEWS)] ? "$::env(CORPUS_VIEWS)/[pid]" : "$::scratch/.views"}]
    set ::auto_path [lmap parent $::auto_path {
        set folders [glob -nocomplain -types d -directory $parent *]
        if {1 in [lmap folder $folders {offersTcl9Build $folder}]} {
            set parent $views/[incr count]
            file mkdir $parent
            foreach folder $folders {
                if {[offersTcl9Build $folder]} {
                    viewOldBuild $folder $parent/[file tail $folder]
                } else {
                    file link $parent/[file tail $folder] $folder
                }
            }
        }
        set parent
    }]
    if {[info exists count]} {
        # The search for tclshim has registered the Tcl 9 builds already.
        foreach name [package names] {
            if {[package provide $name] eq ""} {
                package forget $name
            }
        }
    }
}
