# Builds the string benchmarks, which the target benchmark-strings runs.
string_benchmarks = executable('string_benchmarks',
  'main.cpp',
  'report.cpp',
  'texts.cpp',
  'workloads.cpp',
  link_with: impl32_lib,
  dependencies: [real_tcls, dependency('benchmark')],
)
run_target('benchmark-strings', depends: package_lib, env: test_variables,
           command: [with_tcl9_libc, string_benchmarks, meson.project_build_root() / 'strings.svg'])

# This test only checks that the benchmarks still run. It ignores their times.
test('string benchmarks run', with_tcl9_libc,
     args: [string_benchmarks, '--benchmark_filter=/12B/damaged/tclshim'],
     env: test_variables, depends: package_lib, suite: 'strings')
