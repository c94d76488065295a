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
    paths += '../binary/extensions' / source
  endforeach
  binary_seeds += shared_module('seed_' + name, paths, dependencies: tcl86_stubs,
                                gnu_symbol_visibility: 'default',
                                link_args: '-Wl,-s,-z,noseparate-code')
  binary_seed_paths += binary_seeds[-1].full_path()
endforeach

fuzz_binary = executable('fuzz_binary', 'binary.cpp', binary_sources, cpp_args: fuzz_args,
                         link_args: fuzz_args, dependencies: [abi_dep, binary_libraries])
test('fuzz-binary', fuzz_binary, suite: 'fuzz', depends: binary_seeds, timeout: 300,
     args: ['-seed=622', '-runs=5000', '-seed_inputs=' + ','.join(binary_seed_paths)])
