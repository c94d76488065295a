host_lib = static_library('host',
  'built_ins.cpp',
  'checks.cpp',
  'find_host.cpp',
  'frames.cpp',
  'host.cpp',
  'interception.cpp',
  'lifetime.cpp',
  'log.cpp',
  'segments.cpp',
  dependencies: abi_dep,
)
host_dep = declare_dependency(link_with: host_lib, dependencies: abi_dep)
