workloads = [
  shared_module('workload86', 'workload.c', dependencies: tcl86_stubs),
  shared_module('workload9', 'workload.c', dependencies: tcl9_stubs),
]
run_target('benchmark-bridge', command: [tclsh['9'], files('measure.tcl'), workloads],
           env: tclsh_variables, depends: package_lib)
