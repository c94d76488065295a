if tcl9_dir == ''
  error('The tests need Tcl 9. Run tools/setup/tcl9.sh .tcl9, then configure with -Dtcl9=.tcl9')
endif

gtest = dependency('gtest')
gtest_main = dependency('gtest', main: true)

tclsh = {
  '8.6': find_program('tclsh8.6'),
  '9.0': find_program(tcl9_dir / 'bin/tclsh9.0'),
}
# Runs a program with the C library that Tcl 9 needs, so that the program can dlopen libtcl9.0.so.
with_tcl9_libc = find_program(tcl9_dir / 'exec')

test_variables = {
  'LC_ALL': 'C.UTF-8',
  'TCLLIBPATH': '{' + package_build_dir + '}',
  'TCLSH86': tclsh['8.6'].full_path(),
  'TCLSH90': tclsh['9.0'].full_path(),
  'TCL9_DIR': tcl9_dir,
  'TCLSHIM_LIBRARY': package_lib.full_path(),
  'TCLSHIM_SOURCE_DIR': meson.project_source_root(),
  'TCLSHIM_BUILD_DIR': meson.project_build_root(),
}

# tclsh is not built with a sanitizer, so it has to be given the run-time library.
tclsh_variables = test_variables
sanitizer = {'address,undefined': 'asan', 'address': 'asan', 'thread': 'tsan'}.get(
  get_option('b_sanitize'), '')
if sanitizer != ''
  runtimes = []
  foreach library : ['lib@0@.so'.format(sanitizer), 'libstdc++.so']
    runtimes += run_command(cpp.cmd_array(), '-print-file-name=' + library,
                            check: true).stdout().strip()
  endforeach
  # Tcl never frees its own pools, so leaks are found by tests/reliability instead.
  test_variables += {'ASAN_OPTIONS': 'detect_leaks=0', 'UBSAN_OPTIONS': 'halt_on_error=1',
                     'TCLSHIM_TEST_PRELOAD': ':'.join(runtimes)}
  tclsh_variables = test_variables + {'LD_PRELOAD': ':'.join(runtimes)}
endif

# What an extension of the time was built with.
tcl86_stubs = declare_dependency(compile_args: ['-DUSE_TCL_STUBS', '-DTCL_THREADS=1'],
                                 dependencies: [tcl86_headers, cpp.find_library('tclstub8.6')])
tcl9_stubs = declare_dependency(compile_args: '-DUSE_TCL_STUBS', dependencies: tcl9_headers,
                                link_args: tcl9_dir / 'libtclstub.a')

subdir('loader')
subdir('benchmarks/bridge')
subdir('adapters')
subdir('reliability')
subdir('command')
subdir('docs')
subdir('corpus')
subdir('scripts')
subdir('abi')
subdir('packaging')
subdir('headers')
subdir('binary')
subdir('support')
subdir('strings')
subdir('benchmarks/strings')
if get_option('fuzz')
  subdir('fuzz')
endif
