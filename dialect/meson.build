embedded = {'quirks': fs.read('quirks.txt'), 'traces': fs.read('traces.tcl')}

package_parts += static_library('dialect',
  'global_fallback.cpp',
  'old_forms.cpp',
  'package_command.cpp',
  'paths.cpp',
  'provenance.cpp',
  'quirks.cpp',
  'scripts.cpp',
  'source_command.cpp',
  'version.cpp',
  configure_file(input: 'embedded.hpp.in', output: 'embedded.hpp', configuration: embedded),
  dependencies: host_dep,
)
