# A quick sample of seeds, with the build's own compiler. run.tcl explains how to try more.
foreach pair : pairs
  variables = pair['variables']
  test('generated' + pair['suffix'], tclsh['8.6'],
       args: [files('run.tcl'), '--seeds', '1-60', '--build', meson.project_build_root(),
              '--tcl9', variables['TCLSH9'], '--tcl86', variables['TCLSH86'],
              '--include', variables['TCL86_INCLUDE'], '--stubs', variables['TCL86_STUB_LIBRARY'],
              '--compilers', meson.get_compiler('c').cmd_array()[-1],
              '--cache', meson.current_build_dir() / 'cache'],
       env: pair['tclsh_variables'], suite: pair.get('suite', ['generated', 'unsanitized']),
       depends: command_needs, timeout: 900)
endforeach
