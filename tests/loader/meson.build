imports = declare_dependency(dependencies: tcl86_headers)
imports_from_libtcl = declare_dependency(dependencies: [tcl86_headers, cpp.find_library('tcl8.6')])
stubs_without_library = tcl86_stubs.partial_dependency(compile_args: true)
private_headers = ['-DHAVE_UNISTD_H', '-isystem', tcl86_include / 'tcl-private/generic',
                   '-isystem', tcl86_include / 'tcl-private/unix']

helper = shared_library('helper', 'helper.c', dependencies: imports_from_libtcl)
loader_extensions = [
  shared_module('hello', 'hello.c', c_args: '-DNAME=Hello', dependencies: tcl86_stubs),
  shared_module('mixed', 'hello.c', c_args: '-DNAME=MiXed', dependencies: tcl86_stubs),
  shared_module('native', 'hello.c', c_args: '-DNAME=Native', dependencies: tcl9_stubs),
  shared_module('ownstubs', 'hello.c', 'own_stubs.c', c_args: '-DNAME=Ownstubs',
                dependencies: stubs_without_library, override_options: 'unity=off'),
  shared_module('unlinked', 'hello.c', c_args: '-DNAME=Unlinked', dependencies: imports,
                link_args: '-Wl,-z,now'),
  shared_module('linked', 'hello.c', c_args: '-DNAME=Linked', dependencies: imports_from_libtcl),
  shared_module('helped', 'hello.c', c_args: ['-DNAME=Helped', '-DHELPED'], link_with: helper,
                dependencies: tcl86_stubs),
  shared_module('tkuser', 'tk_user.c', dependencies: tcl9_stubs),
  shared_module('private', 'private.c', dependencies: tcl86_stubs, c_args: private_headers),
  shared_module('expect', 'like_expect.c', dependencies: tcl86_stubs, c_args: private_headers),
]
foreach place : ['constant', 'exported', 'filled', 'array', 'heap']
  foreach level : ['0', '2']
    loader_extensions += shared_module('half-@0@-O@1@'.format(place, level), 'own_type.c',
                                       c_args: '-DPLACE_' + place, dependencies: tcl86_stubs,
                                       override_options: ['optimization=' + level])
  endforeach
endforeach

foreach pair : pairs
  foreach name : ['linking', 'load', 'interps', 'errors', 'own_types', 'tk']
    test(name + pair['suffix'], tclsh['8.6'], args: files(name + '.test'),
         suite: pair.get('suite', 'loader'), env: pair['tclsh_variables'],
         depends: [package_lib, loader_extensions], timeout: 300)
  endforeach
endforeach

# These compile libraries of their own. A sanitizer's dlopen would hide who calls it.
foreach pair : pairs
  foreach name : ['mapping', 'dl_functions', 'recipes']
    test(name + pair['suffix'], tclsh['8.6'], args: files(name + '.test'),
         suite: pair.get('suite', ['loader', 'unsanitized']), env: pair['tclsh_variables'],
         depends: [package_lib, tclshim_command, loader_extensions], timeout: 300)
  endforeach
endforeach

test('library_search', tclsh['8.6'], args: files('library_search.test'),
     suite: ['loader', 'unsanitized'], env: tclsh_variables, timeout: 300,
     depends: executable('list_libraries', 'list_libraries.cpp', dependencies: analysis_dep))
