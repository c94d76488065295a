# An 8.6 extension needs the UTF-16 entry points.
if not with_compat16
  subdir_done()
endif

reliability_needs = [
  package_lib,
  shared_module('worker_fixed', 'worker.c', dependencies: tcl86_stubs),
  shared_module('worker_heap', 'worker.c', c_args: '-DON_HEAP', dependencies: tcl86_stubs),
]
embed = executable('embed', 'embed.c', sanitizer == 'tsan' ? 'linker_lock.c' : [],
                   override_options: 'unity=off', dependencies: [dependency('dl'), dependency('threads')])

suppressions = 'suppressions="@0@"'.format(meson.current_source_dir() / 'tsan.supp')
foreach pair : pairs
  foreach version, library : pair['libraries']
    variables = pair['variables'] + pair['scripts'].get(version, {}) + {'TSAN_OPTIONS': suppressions}
    test('eight threads in ' + version + pair['suffix'], pair['with_libc'],
         args: [embed, library, files('busy.tcl'), '8', '1'],
         suite: pair.get('suite', ['reliability', 'threads']),
         depends: reliability_needs, env: variables + {'WORKERS': 'fixed heap'}, timeout: 120)
    test('Tcl_Finalize in ' + version + pair['suffix'], pair['with_libc'],
         args: [embed, library, files('busy.tcl'), '0', '3'], suite: pair.get('suite', 'reliability'),
         depends: reliability_needs, env: variables + {'WORKERS': 'fixed heap'}, timeout: 120)
  endforeach
  test('endings' + pair['suffix'], tclsh['8.6'], args: files('endings.test'),
       suite: pair.get('suite', 'reliability'), depends: reliability_needs,
       env: pair['tclsh_variables'], timeout: 120)
endforeach

test('flat memory', tclsh['8.6'], args: files('memory.test'), suite: ['reliability', 'unsanitized'],
     depends: reliability_needs, env: tclsh_variables, timeout: 300)
limits = shared_module('limits', 'limits.c', c_args: '-D_GNU_SOURCE', dependencies: tcl86_stubs)
test('limits', tclsh['9'], args: files('limits.test'), suite: ['reliability', 'unsanitized'],
     depends: [package_lib, limits], env: tclsh_variables, timeout: 300)
