foreach pair : pairs
  test('corpus' + pair['suffix'], tclsh['8.6'], args: files('corpus.test'),
       suite: pair.get('suite', 'corpus'), depends: [package_lib, tclshim_command, command_parts],
       env: pair['tclsh_variables'], timeout: 600)
endforeach
