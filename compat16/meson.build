# Builds the stubs functions for UTF-16 callers, which -Dno_deprecated=true leaves out.
compat16_sources = []
if with_compat16
  compat16_sources = files('texts.cpp', 'values.cpp')
  package_parts += static_library('compat16', compat16_sources, dependencies: host_dep)
endif
