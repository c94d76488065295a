foreach pair : pairs
  test('indexes' + pair['suffix'], tclsh['8.6'], args: files('indexes.test'),
       suite: pair.get('suite', 'scripts'), depends: [package_lib, old_probe, new_probe],
       env: pair['tclsh_variables'], timeout: 300)
endforeach
