# For magic: draws a cell, checks its design rules and writes it out.
box 0 0 10 4
paint metal1
box 0 5 10 9
paint metal1
select top cell
puts [box values]
drc check
drc catchup
drc count total
cif write cell
set file [open cell.cif]
puts [regexp -all -inline -line {^\s+B .*} [read $file]]
puts finished
quit -noprompt
