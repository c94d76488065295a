binary_libraries = [dependency('libelf'), cpp.find_library('Zydis', has_headers: 'Zydis/Zydis.h')]
binary_sources = files(
  'analysis.cpp',
  'bindings.cpp',
  'blocks.cpp',
  'catalogue.cpp',
  'data_flow.cpp',
  'elf_file.cpp',
  'graph.cpp',
  'image.cpp',
  'library_search.cpp',
  'linkage.cpp',
  'linker_cache.cpp',
  'machine.cpp',
  'program.cpp',
  'requests.cpp',
  'roles.cpp',
  'scratch.cpp',
  'simplify.cpp',
  'steps.cpp',
  'stub_code.cpp',
  'symbols.cpp',
  'table_use.cpp',
  'trial.cpp',
  'type_references.cpp',
  'type_shape.cpp',
  'unwind.cpp',
  'value_types.cpp',
  'verdict.cpp',
  'versions.cpp',
)
binary_lib = static_library('binary', binary_sources, dependencies: [abi_dep, binary_libraries])
binary_dep = declare_dependency(link_with: binary_lib, dependencies: [abi_dep, binary_libraries])
package_parts += binary_lib
