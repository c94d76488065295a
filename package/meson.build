# The package is this folder of the build tree: TCLLIBPATH can name it.
package_build_dir = meson.current_build_dir()

embedded = {'scratch': fs.read('scratch.tcl')}

# Linking to the shared C++ library would double the time of `package require`. A sanitizer needs it.
cpp_runtime = get_option('b_sanitize') == 'none' ? cpp.get_supported_link_arguments('-static-libstdc++') : []

# Values and commands point into the library until the process ends, so it is never unmapped.
package_lib = shared_library('tclshim',
  'choice.cpp',
  'contents.cpp',
  'drop_in.cpp',
  'find_library.cpp',
  'folders.cpp',
  'index_reader.cpp',
  'listing.cpp',
  'modules.cpp',
  'offer.cpp',
  'package.cpp',
  'package_hook.cpp',
  'requests.cpp',
  'search.cpp',
  'survey.cpp',
  configure_file(input: 'embedded.hpp.in', output: 'embedded.hpp', configuration: embedded),
  link_whole: package_parts,
  link_args: [cpp_runtime, '-Wl,--gc-sections,-z,nodelete',
              '-Wl,--version-script=' + meson.current_source_dir() / 'libtclshim.map'],
  link_depends: 'libtclshim.map',
  dependencies: host_dep,
  install: true, install_dir: package_dir,
)
configure_file(input: 'pkgIndex.tcl.in', output: 'pkgIndex.tcl',
               configuration: {'VERSION': meson.project_version()}, install_dir: package_dir)

subdir('drop_in')
