command_needs = [tclshim_command, command_parts, package_lib]
tamper = shared_module('tamper', 'tamper.c', dependencies: tcl86_stubs)

foreach name : ['usage', 'run', 'diff', 'conform']
  test(name, tclsh['8.6'], args: files(name + '.test'), suite: 'command', env: tclsh_variables,
       depends: [command_needs, tamper], timeout: 300)
endforeach
