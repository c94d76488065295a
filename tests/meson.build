if tcl9_dir == ''
  error('The tests need Tcl 9. Run tools/setup/tcl9.sh .tcl9, then configure with -Dtcl9=.tcl9')
endif

gtest = dependency('gtest')
gtest_main = dependency('gtest', main: true)

test_variables = {
  'LC_ALL': 'C.UTF-8',
  'TCLLIBPATH': '{' + package_build_dir + '}',
  'TCL86_BUILT_WITH': tcl86.version(),
  'TK9_DIR': tcl9_dir / 'tk',
  'TCLSHIM_LIBRARY': package_lib.full_path(),
  'TCLSHIM_SOURCE_DIR': meson.project_source_root(),
  'TCLSHIM_BUILD_DIR': meson.project_build_root(),
}

# tclsh is not built with a sanitizer, so it has to be given the run-time library.
preload = {}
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
  preload = {'LD_PRELOAD': ':'.join(runtimes)}
endif

# A test that loads tclshim runs once for each pair of a Tcl 8.6 and a Tcl 9. The first pair is the
# system's 8.6 and -Dtcl9. Each of -Dother_tcls takes its version's place in one more pair, whose
# tests are in the suite "other_tcls", and in one that is named after its folder.
#
#   suffix      for the test's name
#   suite       only in the other pairs
#   shells      the tclsh of '8.6' and of '9'
#   libraries   for each of those, its shared library
#   scripts     for each of those, the variables with which a program finds its script library
#   with_libc   runs a program with a C library in which it can open both shared libraries
#   variables   for a program that the build has made
#   tclsh_variables
first_tcls = {'8.6': {'version': '8.6'}, '9': {'version': '9.0', 'folder': tcl9_dir}}
pairs = []
foreach other : [{}] + other_tcls
  tcls = first_tcls
  pair = {'suffix': '', 'with_libc': find_program(other.get('folder', tcl9_dir) / 'exec')}
  if other != {}
    tcls += {other['version'] == '8.6' ? '8.6' : '9': other}
    pair += {'suffix': ' with ' + other['name'], 'suite': ['other_tcls', other['name']]}
  endif
  shells = {}
  libraries = {}
  scripts = {}
  foreach major, tcl : tcls
    shell = 'tclsh' + tcl['version']
    library = 'libtcl@0@.so'.format(tcl['version'])
    if 'folder' in tcl
      shell = tcl['folder'] / 'bin' / shell
      library = tcl['folder'] / library
      scripts += {major: {'TCL_LIBRARY': tcl['folder'] / 'lib/tcl' + tcl['version']}}
    endif
    shells += {major: find_program(shell)}
    libraries += {major: library}
  endforeach
  variables = test_variables + {
    'TCLSH86': shells['8.6'].full_path(),
    'TCLSH9': shells['9'].full_path(),
    'LIBTCL86': libraries['8.6'],
    'LIBTCL9': libraries['9'],
    'TCL9_DIR': tcls['9']['folder'],
    'TCL86_INCLUDE': tcl86_include,
    'TCL86_STUB_LIBRARY': '-ltclstub8.6',
  }
  if 'folder' in tcls['8.6']
    variables += {'TCL86_INCLUDE': other['folder'] / 'include',
                  'TCL86_STUB_LIBRARY': other['folder'] / 'libtclstub.a'}
  endif
  pairs += pair + {'shells': shells, 'libraries': libraries, 'scripts': scripts,
                   'variables': variables, 'tclsh_variables': variables + preload}
endforeach
tclsh = pairs[0]['shells']
with_tcl9_libc = pairs[0]['with_libc']
test_variables = pairs[0]['variables']
tclsh_variables = pairs[0]['tclsh_variables']

# What an extension of the time was built with.
tcl86_stubs = declare_dependency(compile_args: ['-DUSE_TCL_STUBS', '-DTCL_THREADS=1'],
                                 dependencies: [tcl86_headers, cpp.find_library('tclstub8.6')])
tcl9_stubs = declare_dependency(compile_args: '-DUSE_TCL_STUBS', dependencies: tcl9_headers,
                                link_args: tcl9_dir / 'libtclstub.a')

subdir('host')
subdir('loader')
subdir('benchmarks/bridge')
subdir('benchmarks/dialect')
subdir('bridge')
subdir('reliability')
subdir('tools')
subdir('programs')
subdir('docs')
subdir('corpus')
subdir('dialect')
subdir('package')
subdir('abi')
subdir('packaging')
subdir('stubs')
subdir('analysis')
subdir('generated')
subdir('support')
subdir('impl32')
subdir('benchmarks/strings')
if get_option('fuzz')
  subdir('fuzz')
endif
