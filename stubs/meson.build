subdir('library')

# The stand-in for libtcl8.6.so is part of libtclshim.so, which may be loaded from a virtual file
# system. It has another file name here, so that nothing finds it by chance.
stand_in = shared_module('stand-in', 'stand_in/exports.cpp', 'stand_in/start.cpp', name_prefix: '',
                         cpp_args: '-fno-exceptions', override_options: 'unity=off',
                         link_args: ['-Wl,-soname,libtcl8.6.so', '-s'], dependencies: abi_headers)
stand_in_bytes = custom_target(input: 'stand_in/bytes.cpp', output: 'stand_in_bytes.o', depends: stand_in,
                               command: [cpp.cmd_array(), '-c', '-I@OUTDIR@', '@INPUT@', '-o', '@OUTPUT@'])

package_parts += static_library('stubs', 'detour.cpp', 'refusal.cpp', 'tables.cpp', 'trace.cpp', stand_in_bytes,
                                dependencies: [host_dep, dependency('libffi')])
