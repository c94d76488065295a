command_needs = [tclshim_command, command_parts, package_lib]
foreach name : ['usage', 'run', 'diff']
  test(name, tclsh['8.6'], args: files(name + '.test'), suite: 'command', env: tclsh_variables,
       depends: command_needs, timeout: 300)
endforeach
