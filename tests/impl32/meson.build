# The tests of the string engine.
#
# They spend their time in the library rather than in their own code, and they compile much faster
# without optimisation.
lightly = 'optimization=0'

test('kernels', executable('kernel_tests', 'kernels.cpp', override_options: 'optimization=1',
                           include_directories: root_include, link_with: impl32_lib,
                           dependencies: gtest),
     args: '--gtest_brief=1', env: test_variables, suite: 'strings', timeout: 300)

string_tests = executable('string_tests',
  'answers.cpp',
  'editing.cpp',
  'laws.cpp',
  'main.cpp',
  'offsets.cpp',
  'string_command.cpp',
  'values.cpp',
  override_options: lightly,
  link_with: impl32_lib,
  dependencies: [gtest, real_tcls, dependency('libutf8proc')],
)
limit_tests = executable('limit_tests', 'limits.cpp', override_options: lightly,
                         dependencies: [gtest_main, real_tcls])

# Each pass over 2 GiB is slow, so each host tests the limits only in the width that is not its own.
own_width = {'8.6': 'utf16', '9': 'utf32'}

foreach version : tclsh.keys()
  variables = {'TCLSHIM_TEST_HOST': version}
  foreach pair : pairs
    test('strings on ' + version + pair['suffix'], pair['with_libc'],
         args: [string_tests, '--gtest_brief=1'], env: pair['variables'] + variables,
         depends: package_lib, suite: pair.get('suite', ['strings', 'no_deprecated']), timeout: 300)
  endforeach
  test('string limits on ' + version, with_tcl9_libc,
       args: [limit_tests, '--gtest_brief=1', '--gtest_filter=-*/' + own_width[version]],
       env: test_variables + variables, depends: package_lib, suite: ['strings', 'unsanitized'],
       timeout: 300)
endforeach
