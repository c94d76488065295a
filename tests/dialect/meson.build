old_probe = shared_module('probe', 'probe.cpp', dependencies: tcl86_stubs)
new_probe = shared_module('tcl9probe', 'probe.cpp', dependencies: tcl9_stubs)

foreach pair : pairs
  foreach name : ['companions', 'language', 'provenance']
    test(name + pair['suffix'], tclsh['8.6'], args: files(name + '.test'),
         suite: pair.get('suite', 'scripts'), depends: [package_lib, old_probe, new_probe],
         env: pair['tclsh_variables'], timeout: 300)
  endforeach
endforeach
