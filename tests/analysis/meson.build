# The tests compile their own extensions, with both compilers, whichever one built tclshim. Under
# a sanitizer that takes minutes, and the loader's tests and the fuzzer reach the same code.
foreach pair : pairs
  only_once = pair['suffix'] == '' ? ['functions', 'types', 'inputs'] : []
  foreach name : only_once + ['abis', 'verdicts', 'guards', 'corpus']
    suite = name == 'inputs' ? 'binary' : ['binary', 'unsanitized']
    test('binary-' + name + pair['suffix'], tclsh['8.6'], args: files(name + '.test'),
         suite: pair.get('suite', suite), env: pair['tclsh_variables'], timeout: 600,
         depends: [tclshim_command, package_lib, stub_lib])
  endforeach
endforeach

test('binary-units',
     executable('analysis_tests',
                'decoder.cpp', 'elf.cpp', 'emulator.cpp', 'flow.cpp', 'test_library.cpp',
                override_options: 'optimization=0', dependencies: [analysis_dep, gtest_main]),
     args: '--gtest_brief=1', suite: 'binary')
