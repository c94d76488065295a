install_dirs = [get_option('prefix'), get_option('libdir'), get_option('prefix') / tcl_packages]

# A sanitized stub library would need its run-time library in every extension that is built here.
test('install', tclsh['8.6'], args: files('install.test'), suite: ['packaging', 'unsanitized'],
     env: tclsh_variables + {'TCLSHIM_INSTALL_DIRS': ':'.join(install_dirs)},
     depends: [command_needs, stub_lib, slot_reference], timeout: 600)

# This builds everything again, so it runs only when its suite is named, as in CI.
add_test_setup('usual', exclude_suites: 'release', is_default: true)
test('release', tclsh['8.6'], args: files('release.test'), suite: 'release',
     env: tclsh_variables, depends: command_needs, timeout: 1800, priority: 1)
