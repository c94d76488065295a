subdir('library')

package_parts += static_library('stubs', 'detour.cpp', 'refusal.cpp', 'tables.cpp', 'trace.cpp',
                                dependencies: [host_dep, dependency('libffi')])

# package/ builds these, since they must lie beside libtclshim.so.
stand_in_exports = files('stand_in/exports.cpp')
stand_in_name_only = files('stand_in/name_only.cpp')
