# The tests compile their own extensions, with both compilers, whichever one built tclshim. Under
# a sanitizer that takes minutes, and the loader's tests and the fuzzer reach the same code.
foreach name : ['functions', 'types', 'verdicts', 'inputs', 'corpus']
  test('binary-' + name, tclsh['8.6'], args: files(name + '.test'),
       suite: name == 'inputs' ? 'binary' : ['binary', 'unsanitized'],
       env: tclsh_variables + {'TCL86_INCLUDE': tcl86_include}, timeout: 600,
       depends: [tclshim_command, package_lib, stub_lib])
endforeach
