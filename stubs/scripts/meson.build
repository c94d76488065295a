package_parts += static_library('scripts',
  'scripts.cpp',
  dependencies: abi_dep,
)
