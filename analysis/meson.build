analysis_libraries = [dependency('libelf'), cpp.find_library('Zydis', has_headers: 'Zydis/Zydis.h')]
analysis_sources = files(
  'analysis.cpp',
  'elf/elf_file.cpp',
  'elf/image.cpp',
  'elf/library_search.cpp',
  'elf/linker_cache.cpp',
  'elf/program.cpp',
  'elf/unwind.cpp',
  'flow/bindings.cpp',
  'flow/blocks.cpp',
  'flow/data_flow.cpp',
  'flow/graph.cpp',
  'flow/scratch.cpp',
  'flow/simplify.cpp',
  'obj_types/find_types.cpp',
  'obj_types/references.cpp',
  'obj_types/shape.cpp',
  'tcl/catalogue.cpp',
  'tcl/linkage.cpp',
  'tcl/requests.cpp',
  'tcl/roles.cpp',
  'tcl/stub_code.cpp',
  'tcl/symbols.cpp',
  'tcl/table_use.cpp',
  'tcl/trial.cpp',
  'tcl/verdict.cpp',
  'tcl/versions.cpp',
  'x86_64/machine.cpp',
  'x86_64/steps.cpp',
)
analysis_lib = static_library('analysis', analysis_sources, dependencies: [abi_dep, analysis_libraries])
analysis_dep = declare_dependency(link_with: analysis_lib, dependencies: [abi_dep, analysis_libraries])
package_parts += analysis_lib
