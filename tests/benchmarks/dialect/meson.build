run_target('benchmark-dialect', command: [tclsh['8.6'], files('measure.tcl')],
           env: tclsh_variables, depends: package_lib)
