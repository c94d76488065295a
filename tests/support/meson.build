# Builds the helpers that the C++ tests, fuzzers and benchmarks share.
support_lib = static_library('test_support',
  'calls.cpp',
  'oracle.cpp',
  'samples.cpp',
  'utf_forms.cpp',
  'string_slots.cpp',
  'tcls.cpp',
  override_options: 'optimization=1',
  dependencies: abi_headers,
)
# A program with this dependency loads the real Tcl 9, so it must be run under with_tcl9_libc.
real_tcls = declare_dependency(link_with: support_lib, dependencies: [abi_headers, dependency('dl')])
