host_lib = static_library('host',
  'built_ins.cpp',
  'checks.cpp',
  'find_host.cpp',
  'host.cpp',
  'interception.cpp',
  'lifetime.cpp',
  'log.cpp',
  dependencies: abi_dep,
)
host_dep = declare_dependency(link_with: host_lib, dependencies: abi_dep)
