if cpp.get_id() != 'clang'
  error('-Dfuzz=true needs clang. Set CC=clang and CXX=clang++')
endif

# Each target compiles the code under test again, with coverage and sanitizers.
fuzz_args = ['-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all', '-g1']

binary_seeds = []
binary_seed_paths = []
foreach name, sources : {
  'calls': ['calls.c', 'own_stubs.c'],
  'entangled': ['entangled.c'],
  'handlers': ['handlers.cpp'],
  'types': ['types.c'],
}
  paths = []
  foreach source : sources
    paths += '../analysis/extensions' / source
  endforeach
  binary_seeds += shared_module('seed_' + name, paths, dependencies: tcl86_stubs,
                                gnu_symbol_visibility: 'default', override_options: 'unity=off',
                                link_args: '-Wl,-s,-z,noseparate-code')
  binary_seed_paths += binary_seeds[-1].full_path()
endforeach

fuzz_binary = executable('fuzz_binary', 'binary.cpp', analysis_sources, cpp_args: fuzz_args,
                         link_args: fuzz_args, dependencies: [abi_dep, analysis_libraries])
test('fuzz-binary', fuzz_binary, suite: 'fuzz', depends: binary_seeds, timeout: 300,
     args: ['-seed=622', '-runs=5000', '-seed_inputs=' + ','.join(binary_seed_paths)])

# The string slots run in a copy of the package whose engine has those checks.
fuzzed_engine = static_library('fuzzed_engine', kernel_sources, impl32_sources, compat16_sources,
                               cpp_args: fuzz_args, dependencies: impl32_deps,
                               override_options: 'unity=off')
fuzzed_parts = [fuzzed_engine]
foreach part : package_parts
  if part.name() not in ['impl32', 'compat16']
    fuzzed_parts += part
  endif
endforeach
fuzzed_package = shared_module('fuzzed_tclshim',
  objects: package_lib.extract_all_objects(recursive: false),
  link_whole: fuzzed_parts,
  dependencies: host_dep,
)
fuzz_strings = executable('fuzz_strings', 'strings.cpp',
  cpp_args: fuzz_args,
  link_args: fuzz_args,
  link_with: fuzzed_engine,
  dependencies: real_tcls,
  export_dynamic: true,
)
foreach version : tclsh.keys()
  test('fuzz strings on ' + version, with_tcl9_libc,
       args: [fuzz_strings, '-seed=622', '-runs=30000', '-len_control=0', '-max_len=600'],
       env: test_variables + {'TCLSHIM_TEST_HOST': version, 'ASAN_OPTIONS': 'detect_leaks=0',
                              'TCLSHIM_LIBRARY': fuzzed_package.full_path()},
       depends: fuzzed_package, suite: 'fuzz', timeout: 300)
endforeach
