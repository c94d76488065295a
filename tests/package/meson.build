foreach pair : pairs
  foreach name : ['indexes', 'unnoticed']
    test(name + pair['suffix'], tclsh['8.6'], args: files(name + '.test'),
         suite: pair.get('suite', 'scripts'), depends: [package_lib, old_probe, new_probe],
         env: pair['tclsh_variables'], timeout: 300)
  endforeach
endforeach
