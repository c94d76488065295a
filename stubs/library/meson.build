# Builds libtclshimstub.a. Each job has its own object file, so that the linker takes only what an
# extension uses, and finds no duplicate symbol when a build also links Tcl's own stub library.
stub_lib = static_library('tclshimstub',
  'init.c', 'oo.c', 'pointers.c', 'tommath.c', 'unwrapped.c', generated_headers,
  c_args: '-DTCLSHIM_VERSION="@0@"'.format(meson.project_version()),
  include_directories: public_include, dependencies: tcl86_headers,
  gnu_symbol_visibility: 'hidden', pic: true, install: true, override_options: 'unity=off',
)
tclshim_stub_dep = declare_dependency(link_with: stub_lib, sources: generated_headers,
                                      include_directories: public_include,
                                      dependencies: tcl86_headers)
