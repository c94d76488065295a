# An 8.6 extension needs the UTF-16 entry points.
if not with_compat16
  subdir_done()
endif

reliability_needs = [
  package_lib,
  shared_module('worker_fixed', 'worker.c', dependencies: tcl86_stubs),
  shared_module('worker_heap', 'worker.c', c_args: '-DON_HEAP', dependencies: tcl86_stubs),
]
embed = executable('embed', 'embed.c', dependencies: [dependency('dl'), dependency('threads')])

foreach version, library : {'8.6': 'libtcl8.6.so', '9.0': tcl9_dir / 'libtcl9.0.so'}
  variables = test_variables + {
    'TSAN_OPTIONS': 'suppressions="@0@"'.format(meson.current_source_dir() / 'tsan.supp'),
  }
  if version == '9.0'
    variables += {'TCL_LIBRARY': tcl9_dir / 'lib/tcl9.0'}
  endif
  # The first shadowed type swaps pointers in the table. A thread that is reading it gets one function
  # or the other, but ThreadSanitizer would object, so under it the two kinds run apart.
  foreach workers : sanitizer == 'tsan' ? ['fixed', 'heap'] : ['fixed heap']
    test('eight threads in @0@, @1@'.format(version, workers), with_tcl9_libc,
         args: [embed, library, files('busy.tcl'), '8', '1'], suite: ['reliability', 'threads'],
         depends: reliability_needs, env: variables + {'WORKERS': workers}, timeout: 120)
  endforeach
  test('Tcl_Finalize in ' + version, with_tcl9_libc, suite: 'reliability',
       args: [embed, library, files('busy.tcl'), '0', '3'],
       depends: reliability_needs, env: variables + {'WORKERS': 'fixed heap'}, timeout: 120)
endforeach

test('endings', tclsh['8.6'], args: files('endings.test'), suite: 'reliability',
     depends: reliability_needs, env: tclsh_variables, timeout: 120)
test('flat memory', tclsh['8.6'], args: files('memory.test'), suite: ['reliability', 'unsanitized'],
     depends: reliability_needs, env: tclsh_variables, timeout: 300)
limits = shared_module('limits', 'limits.c', c_args: '-D_GNU_SOURCE', dependencies: tcl86_stubs)
test('limits', tclsh['9.0'], args: files('limits.test'), suite: ['reliability', 'unsanitized'],
     depends: [package_lib, limits], env: tclsh_variables, timeout: 300)
