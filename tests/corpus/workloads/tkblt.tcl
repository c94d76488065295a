source [file join [file dirname [info script]] .. harness.tcl]
startDisplay
package require Tk 8.6
package require tkblt

source [file dirname [info script]]/../vectors.tcl
step "graph" {
    drawSquares .g
    list [.g axis limits y] [.g transform 3 9]
}
step "a graph follows its vectors" {squares append 25; x append 5; update; .g axis limits y}
step "bar chart" {
    pack [blt::barchart .b]
    .b element create bars -xdata x -ydata squares -label $text
    update
    list [.b element cget bars -label] [.b axis limits x]
}
step "PostScript" {.g postscript output $scratch/graph.ps; postScriptFacts [readBytes $scratch/graph.ps]}

finish
