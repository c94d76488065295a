foreach name : ['examples', 'coverage']
  test(name, tclsh['8.6'], args: files(name + '.test'), suite: 'docs', env: tclsh_variables,
       depends: command_needs, timeout: 300)
endforeach
