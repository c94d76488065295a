workloads = [
  shared_module('workload86', 'workload.c', dependencies: tcl86_stubs),
  shared_module('workload9', 'workload.c', dependencies: tcl9_stubs),
]
run_target('benchmark-bridge', command: [tclsh['9'], files('measure.tcl'), workloads],
           env: tclsh_variables, depends: package_lib)

call_loops = [
  shared_module('calls86', 'calls.c', dependencies: tcl86_stubs),
  shared_module('calls9', 'calls.c', dependencies: tcl9_stubs),
  shared_module('calls86guarded', 'calls.c', c_args: '-DALLOCATED_OBJ_TYPE',
                dependencies: tcl86_stubs),
]
run_target('benchmark-calls', command: [tclsh['9'], files('calls.tcl'), call_loops],
           env: tclsh_variables, depends: package_lib)
