embedded = {}
foreach name : ['quirks', 'traces']
  embedded += {name: fs.read(name + '.tcl')}
endforeach

package_parts += static_library('dialect',
  'global_fallback.cpp',
  'old_forms.cpp',
  'paths.cpp',
  'provenance.cpp',
  'scripts.cpp',
  'source_hook.cpp',
  configure_file(input: 'embedded.hpp.in', output: 'embedded.hpp', configuration: embedded),
  dependencies: host_dep,
)
