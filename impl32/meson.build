# Builds the string engine, and starts the list of the package's parts.
kernel_sources = files('kernel_choice.cpp', 'kernels/portable.cpp', 'kernels/scalar.cpp')
if host_machine.cpu_family() == 'x86_64'
  kernel_sources += files('kernels/avx512.cpp')
endif
impl32_sources = files(
  'characters.cpp',
  'escapes.cpp',
  'index_syntax.cpp',
  'internal_rep.cpp',
  'letter_case.cpp',
  'offsets.cpp',
  'representation.cpp',
  'reencoded.cpp',
  'retired.cpp',
  'slots/characters.cpp',
  'slots/texts.cpp',
  'slots/values.cpp',
  'string_command.cpp',
  'text.cpp',
  'value_reader.cpp',
  'values.cpp',
)
impl32_deps = [
  host_dep,
  dependency('libhwy').partial_dependency(compile_args: true, includes: true),
  dependency('libutf8proc'),
  dependency('threads'),
]
# Each kernel is compiled for its own instruction set, so the kernels cannot be a unity build.
kernels_lib = static_library('kernels', kernel_sources, dependencies: impl32_deps,
                             override_options: 'unity=off')
impl32_lib = static_library('impl32', impl32_sources, link_whole: kernels_lib,
                            dependencies: impl32_deps)

# The static libraries that make up libtclshim.so. Each folder adds its own.
package_parts = [impl32_lib]
