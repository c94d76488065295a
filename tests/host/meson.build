damage = shared_module('damage', 'damage.c', c_args: '-D_GNU_SOURCE')

foreach pair : pairs
  test('hosts' + pair['suffix'], tclsh['8.6'], args: files('hosts.test'),
       suite: pair.get('suite', 'host'), env: pair['tclsh_variables'],
       depends: [package_lib, damage], timeout: 300)
endforeach
