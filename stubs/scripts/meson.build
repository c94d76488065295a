embedded = {}
foreach name : ['choose', 'quirks', 'search', 'traces']
  embedded += {name: fs.read(name + '.tcl')}
endforeach

package_parts += static_library('scripts',
  'chooser.cpp',
  'global_fallback.cpp',
  'hook.cpp',
  'old_forms.cpp',
  'package_hook.cpp',
  'paths.cpp',
  'provenance.cpp',
  'scripts.cpp',
  'source_hook.cpp',
  'survey.cpp',
  configure_file(input: 'embedded.hpp.in', output: 'embedded.hpp', configuration: embedded),
  dependencies: abi_dep,
)
