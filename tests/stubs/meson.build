# Extensions built against tclshim's headers. Each is libNAME.so in this folder.
wide = ['-DTCL_UTF_MAX=4']
layer = ['-DTCLSHIM_COMPAT16=@0@'.format(with_compat16.to_int())]
rebuilt = {
  'api16': ['api.c', layer],
  'api32': ['api.c', layer + wide],
  'encodings16': ['../bridge/encodings.c', []],
  'encodings32': ['../bridge/encodings.c', wide],
  'regexps16': ['../bridge/regexps.c', []],
  'regexps32': ['../bridge/regexps.c', wide],
  'models': ['models.c', ['-Wno-deprecated-declarations']],
  'dialect_c': ['dialect.c', wide + ['-std=c89', '-pedantic']],
  'dialect_cpp': ['dialect.cpp', wide + ['-pedantic']],
}
headers_needs = [package_lib, example_libs]
foreach name, recipe : rebuilt
  headers_needs += shared_module(name, recipe[0], c_args: recipe[1], cpp_args: recipe[1],
                                 include_directories: root_include, dependencies: tclshim_stub_dep)
endforeach
# The mistake of linking tclshim's stub library without using its headers.
headers_needs += shared_module('unwrapped', '../bridge/regexps.c', c_args: '-DUSE_TCL_STUBS',
                               link_with: stub_lib, dependencies: tcl86_headers)

headers_suite = with_compat16 ? 'headers' : 'no_deprecated'
foreach name : with_compat16 ? ['loading', 'widths', 'buffers', 'models'] : ['no_deprecated']
  foreach pair : pairs
    foreach version, shell : pair['shells']
      test('@0@ on @1@'.format(name, version) + pair['suffix'], shell, args: files(name + '.test'),
           suite: pair.get('suite', headers_suite), depends: headers_needs,
           env: pair['tclsh_variables'], timeout: 120)
    endforeach
  endforeach
endforeach
if with_compat16
  test('compilers', tclsh['8.6'], args: files('compilers.test'), suite: 'headers',
       depends: generated_headers, env: test_variables, timeout: 120)
endif
