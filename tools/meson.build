# These two libraries take long to compile with optimisation, and do too little work to need it.
command_frame = static_library('command_frame', 'main.cpp', 'json.cpp',
  dependencies: [abi_headers, dependency('CLI11'), dependency('nlohmann_json')],
  override_options: ['optimization=0'],
)

tclshim_command = executable('tclshim',
  'terminal.cpp',
  link_whole: command_frame,
  link_args: '-Wl,--gc-sections',
  dependencies: [abi_dep],
  install: true,
)
