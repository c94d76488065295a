# Each subject has an extension, SUBJECT.c, and a script of cases, SUBJECT.tcl. See support.h for
# the first and run.tcl for the second.
adapter_subjects = [
  'bignums',
  'encodings',
  'regexps',
]

# An 8.6 extension needs the UTF-16 entry points.
if not with_compat16
  subdir_done()
endif

foreach subject : adapter_subjects
  extension = shared_module('adapters_' + subject, subject + '.c', dependencies: tcl86_stubs)
  test('adapters ' + subject, tclsh['8.6'], suite: 'adapters',
       args: [files('compare.tcl', subject + '.tcl'), extension],
       depends: package_lib, env: tclsh_variables, timeout: 120)
endforeach
