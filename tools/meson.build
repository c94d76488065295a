locations = configure_file(input: 'locations.hpp.in', output: 'locations.hpp', configuration: {
  'COMMANDS': get_option('prefix') / get_option('bindir'),
  'PACKAGE': get_option('prefix') / package_dir,
  'TCLSH9': tcl9_dir == '' ? '' : tcl9_dir / 'bin/tclsh9.0',
})

shared_with_probe = static_library('shared_with_probe', 'conform/notation.cpp',
                                   dependencies: abi_headers)

# The extensions, scripts and data that the command needs to start a tclsh. In the build folder they
# lie beside the command, and they are installed with the Tcl package.
part_link_args = ['-Wl,--gc-sections',
                  '-Wl,--version-script=' + meson.current_source_dir() / 'parts.map']
command_parts = [
  shared_module('launcher', 'run/launcher.cpp', name_prefix: '',
                link_args: part_link_args, dependencies: host_dep,
                install: true, install_dir: package_dir),
  shared_module('probe', 'conform/probe/call.cpp', 'conform/probe/observe.cpp',
                'conform/probe/probe.cpp', 'conform/probe/table.cpp', name_prefix: '',
                cpp_args: '-DUSE_TCL_STUBS', link_with: shared_with_probe,
                link_args: part_link_args,
                dependencies: [abi_dep, dependency('libffi'), cpp.find_library('tclstub8.6')],
                install: true, install_dir: package_dir),
  shared_module('checker', 'scripts/checker/changes.cpp', 'scripts/checker/checker.cpp',
                'scripts/checker/commands.cpp', name_prefix: '',
                link_args: part_link_args, link_with: script_reading,
                dependencies: host_dep, install: true, install_dir: package_dir),
  shared_module('redirect', 'exec/redirect.c', name_prefix: '',
                c_args: ['-ffreestanding', '-fno-stack-protector', '-fno-sanitize=all'],
                link_args: ['-nostdlib', '-fno-sanitize=all'],
                install: true, install_dir: package_dir),
  drop_in,
]
foreach file : ['run/run.tcl', 'scripts/checker/checker.tcl', 'conform/conform.tcl',
                'conform/cases/more-strings.tsv',
                'conform/cases/strings.tsv', 'conform/cases/types.tsv']
  command_parts += fs.copyfile(file, install: true, install_dir: package_dir)
endforeach

# CLI11 takes long to compile with optimisation, and does too little work to need it.
command_frame = static_library('command_frame', 'main.cpp',
  dependencies: [abi_headers, dependency('CLI11')],
  override_options: ['optimization=0'],
)

tclshim_command = executable('tclshim',
  'installation.cpp',
  'process.cpp',
  'terminal.cpp',
  'check/check.cpp',
  'check/json_report.cpp',
  'check/scan.cpp',
  'check/summary.cpp',
  'check/table_report.cpp',
  'conform/cases.cpp',
  'conform/conform.cpp',
  'conform/examiner.cpp',
  'conform/report.cpp',
  'diff/comparison.cpp',
  'diff/diff.cpp',
  'exec/exec.cpp',
  'run/run.cpp',
  'scripts/check_scripts.cpp',
  'scripts/rules.cpp',
  'scripts/script_files.cpp',
  configure_file(input: 'scripts/rules_page.hpp.in', output: 'rules_page.hpp',
                 configuration: {'PAGE': fs.read('../dialect/rules.md')}),
  link_whole: command_frame,
  link_with: [shared_with_probe, recipe_data],
  link_args: '-Wl,--gc-sections',
  dependencies: [abi_dep, analysis_dep, dependency('nlohmann_json')],
  install: true,
)

slot_printer = executable('print-slots', 'reference/slots.cpp', dependencies: abi_dep)
