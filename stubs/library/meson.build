# One object for each job, so that the linker takes only what an extension uses, and finds no
# duplicate where a build also names Tcl's own stub library.
stub_lib = static_library('tclshimstub',
  'init.c', 'oo.c', 'pointers.c', 'tommath.c', 'unwrapped.c', generated_headers,
  c_args: '-DTCLSHIM_VERSION="@0@"'.format(meson.project_version()),
  include_directories: public_include, dependencies: tcl86_headers,
  gnu_symbol_visibility: 'hidden', pic: true, install: true, override_options: 'unity=off',
)
tclshim_stub_dep = declare_dependency(link_with: stub_lib, sources: generated_headers,
                                      include_directories: public_include,
                                      dependencies: tcl86_headers)
