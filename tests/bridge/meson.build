# The bridge's tests. Each subject has an extension, SUBJECT.c, and a script of cases, SUBJECT.tcl.
# support.h says how to write the first, and run.tcl the second. A subject with no C file of its own
# needs only call.c.
adapter_subjects = [
  'bignums',
  'channels',
  'commands',
  'drivers',
  'encodings',
  'events',
  'files',
  'format',
  'hash_tables',
  'internals',
  'interps',
  'numbers',
  'objects',
  'parser',
  'process',
  'queue',
  'regexps',
  'results',
  'strings',
  'surrogates',
  'tables',
  'values',
  'variables',
  'zlib',
]

# An 8.6 extension needs the UTF-16 entry points.
if not with_compat16
  subdir_done()
endif

call_extension = shared_module('adapters_call', 'call.c', include_directories: root_include,
                               dependencies: [tcl86_stubs, dependency('libffi')])
extra_arguments = {
  'internals': ['-DHAVE_UNISTD_H', '-isystem', tcl86_include / 'tcl-private/generic',
                '-isystem', tcl86_include / 'tcl-private/unix'],
  'objects': ['-DUSE_TCLOO_STUBS'],
}

all_subjects = []
foreach subject : adapter_subjects
  extension = call_extension
  if fs.exists(subject + '.c')
    extension = shared_module('adapters_' + subject, subject + '.c', dependencies: tcl86_stubs,
                              c_args: extra_arguments.get(subject, []))
  endif
  all_subjects += [files(subject + '.tcl'), extension]
  foreach pair : pairs
    test('adapters ' + subject + pair['suffix'], tclsh['8.6'], suite: pair.get('suite', 'adapters'),
         args: [files('compare.tcl', subject + '.tcl'), extension],
         depends: [package_lib, call_extension], env: pair['tclsh_variables'], timeout: 120)
  endforeach
endforeach

# This test is left out of sanitized runs, because it only repeats the scripts above.
test('adapters coverage', tclsh['8.6'], suite: ['adapters', 'unsanitized'],
     args: [files('coverage.tcl'), all_subjects],
     depends: [package_lib, call_extension], env: tclsh_variables, timeout: 300)
