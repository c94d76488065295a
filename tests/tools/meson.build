command_needs = [tclshim_command, command_parts, package_lib]
tamper = shared_module('tamper', 'tamper.c', dependencies: tcl86_stubs)

foreach pair : pairs
  foreach name : (pair['suffix'] == '' ? ['usage', 'run'] : []) + ['diff', 'conform', 'scripts']
    # conform starts thousands of processes, which takes minutes under a sanitizer.
    suite = name == 'conform' ? ['command', 'unsanitized'] : 'command'
    test(name + pair['suffix'], tclsh['8.6'], args: files(name + '.test'),
         env: pair['tclsh_variables'], suite: pair.get('suite', suite),
         depends: [command_needs, tamper], timeout: 300)
  endforeach
endforeach
