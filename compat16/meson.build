if with_compat16
  package_parts += static_library('compat16', 'texts.cpp', 'values.cpp', dependencies: abi_dep)
endif
