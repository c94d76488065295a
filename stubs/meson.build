subdir('library')
subdir('binary')
subdir('scripts')

# The package is this folder of the build tree: TCLLIBPATH can name it.
package_build_dir = meson.current_build_dir()

# Values and commands point into the library until the process ends, so it is never unmapped.
package_lib = shared_library('tclshim',
  'detour.cpp',
  'log.cpp',
  'package.cpp',
  'tables.cpp',
  link_whole: package_parts,
  link_args: ['-Wl,--gc-sections,-z,nodelete',
              '-Wl,--version-script=' + meson.current_source_dir() / 'libtclshim.map'],
  link_depends: 'libtclshim.map',
  dependencies: abi_dep,
  install: true, install_dir: package_dir,
)
configure_file(input: 'pkgIndex.tcl.in', output: 'pkgIndex.tcl',
               configuration: {'VERSION': meson.project_version()}, install_dir: package_dir)
