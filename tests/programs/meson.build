# embedding.test builds this in several ways. Here it is held to the build's warnings.
static_library('embed', 'embed.c', c_args: '-DTCL_THREADS=1', dependencies: tcl86_headers)

# The programs are not built with a sanitizer.
foreach name : ['debian', 'embedding', 'exec']
  test('programs ' + name, tclsh['8.6'], args: files(name + '.test'), env: test_variables,
       suite: ['programs', 'unsanitized'], depends: command_needs, timeout: 600)
endforeach

foreach pair : pairs
  if pair['suffix'] != '' and pair['variables']['TCL9_DIR'] != tcl9_dir
    test('programs embedding' + pair['suffix'], tclsh['8.6'], args: files('embedding.test'),
         env: pair['variables'] + {'NEEDS_OWN_LIBC': '1'}, suite: pair['suite'],
         depends: command_needs, timeout: 600)
  endif
endforeach
