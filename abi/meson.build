boost = dependency('boost')
slot_rows = files(
  'slots/public.def', 'slots/utf32.def', 'slots/internal.def', 'slots/platform.def',
  'slots/oo.def', 'slots/oo_internal.def', 'slots/tommath.def',
)
tcl9_rows = files(
  'slots/tcl9/public.def', 'slots/tcl9/internal.def', 'slots/tcl9/platform.def',
  'slots/tcl9/oo.def', 'slots/tcl9/oo_internal.def', 'slots/tcl9/tommath.def',
  'slots/tcl9/releases.def',
)

abi_headers = declare_dependency(include_directories: root_include,
                                 dependencies: [boost, tcl86_headers])
abi_lib = static_library('abi', 'registry.cpp', 'signatures.cpp', 'checks/types9.cpp',
                         dependencies: abi_headers, override_options: 'unity=off')
abi_dep = declare_dependency(link_with: abi_lib, dependencies: abi_headers)

# The checks against the real headers need Tcl's private ones, which Debian ships.
stub_fields = custom_target(output: 'stub_fields.h', input: slot_rows + tcl9_rows, capture: true,
                            command: [find_program('checks/fields.sh'), '@INPUT@'])
checked_headers = [['tcl86', tcl86_include]]
if tcl9_dir != ''
  checked_headers += [['tcl9', tcl9_dir / 'include']]
endif
foreach other : other_tcls
  checked_headers += [[other['version'] == '8.6' ? 'tcl86' : 'tcl9', other['folder'] / 'include']]
endforeach
check_count = 0
foreach entry : checked_headers
  name = entry[0]
  folder = entry[1]
  check_count += 1
  if fs.is_dir(folder / 'tcl-private')
    system_includes = ['-isystem', folder]
    foreach part : ['generic', 'unix', 'libtommath']
      system_includes += ['-isystem', folder / 'tcl-private' / part]
    endforeach
    static_library('check@0@_@1@'.format(check_count, name),
                   'checks' / name + '.cpp', stub_fields,
                   cpp_args: system_includes + ['-DHAVE_UNISTD_H', '-DTCL_THREADS=1',
                                                '-Wno-ignored-attributes',
                                                '-Wno-deprecated-declarations'],
                   include_directories: root_include, dependencies: boost)
  else
    warning('No private headers in @0@, so the registry is not checked against them'.format(folder))
  endif
endforeach

subdir('include')
