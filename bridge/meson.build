bridge_lib = static_library('bridge',
  'find_host.cpp',
  'text.cpp',
  dependencies: [abi_dep, dependency('libffi')],
)
package_parts += bridge_lib
