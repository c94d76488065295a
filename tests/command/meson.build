command_needs = [tclshim_command, command_parts, package_lib]
tamper = shared_module('tamper', 'tamper.c', dependencies: tcl86_stubs)

# conform starts thousands of processes, which takes minutes under a sanitizer.
foreach name : ['usage', 'run', 'diff', 'conform']
  test(name, tclsh['8.6'], args: files(name + '.test'), env: tclsh_variables,
       suite: name == 'conform' ? ['command', 'unsanitized'] : 'command',
       depends: [command_needs, tamper], timeout: 300)
endforeach
