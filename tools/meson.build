locations = configure_file(input: 'locations.hpp.in', output: 'locations.hpp', configuration: {
  'COMMANDS': get_option('prefix') / get_option('bindir'),
  'PACKAGE': get_option('prefix') / package_dir,
  'TCLSH9': tcl9_dir == '' ? '' : tcl9_dir / 'bin/tclsh9.0',
})

# What the command hands to a tclsh. It lies beside the command here, and is installed with the
# package.
command_parts = [
  shared_module('launcher', 'run/launcher.cpp', name_prefix: '', link_with: bridge_lib,
                link_args: '-Wl,--gc-sections', dependencies: abi_dep,
                install: true, install_dir: package_dir),
]
foreach file : ['run/run.tcl']
  command_parts += fs.copyfile(file, install: true, install_dir: package_dir)
endforeach

# These two libraries take long to compile with optimisation, and do too little work to need it.
command_frame = static_library('command_frame', 'main.cpp', 'json.cpp',
  dependencies: [abi_headers, dependency('CLI11'), dependency('nlohmann_json')],
  override_options: ['optimization=0'],
)

tclshim_command = executable('tclshim',
  'installation.cpp',
  'process.cpp',
  'signature.cpp',
  'terminal.cpp',
  'diff/comparison.cpp',
  'diff/diff.cpp',
  'run/run.cpp',
  link_whole: command_frame,
  link_args: '-Wl,--gc-sections',
  dependencies: [abi_dep],
  install: true,
)
