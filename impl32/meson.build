kernels_lib = static_library('kernels',
  'kernel_choice.cpp',
  'kernels/scalar.cpp',
  include_directories: root_include,
)
impl32_lib = static_library('impl32',
  'characters.cpp',
  'escapes.cpp',
  'forms.cpp',
  'index_syntax.cpp',
  'letter_case.cpp',
  'offsets.cpp',
  'representation.cpp',
  'slots/characters.cpp',
  'slots/texts.cpp',
  'slots/values.cpp',
  'string_command.cpp',
  'text.cpp',
  'values.cpp',
  dependencies: [abi_dep, dependency('libutf8proc'), dependency('threads')],
)

# The static libraries that make up libtclshim.so. Each folder adds its own.
package_parts = [kernels_lib, impl32_lib]
