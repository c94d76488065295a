embedded = {'quirks': fs.read('quirks.txt'), 'traces': fs.read('commands/traces.tcl')}

# `tclshim check --scripts` uses this part too.
script_reading = static_library('script_reading',
  'reading/octal.cpp',
  'reading/script_reader.cpp',
  'reading/words.cpp',
  dependencies: host_dep,
)

package_parts += script_reading
package_parts += static_library('dialect',
  'commands/bytes.cpp',
  'commands/channels.cpp',
  'commands/definitions.cpp',
  'commands/expressions.cpp',
  'commands/files.cpp',
  'commands/numbers.cpp',
  'commands/removed.cpp',
  'commands/serve.cpp',
  'commands/strings.cpp',
  'commands/subst.cpp',
  'commands/surrogates.cpp',
  'commands/traces.cpp',
  'escaped_pairs.cpp',
  'old_program.cpp',
  'package_command.cpp',
  'paths.cpp',
  'provenance/provenance.cpp',
  'provenance/running_code.cpp',
  'provenance/script_texts.cpp',
  'quirks.cpp',
  'scripts.cpp',
  'source_command.cpp',
  'variables.cpp',
  'version.cpp',
  configure_file(input: 'embedded.hpp.in', output: 'embedded.hpp', configuration: embedded),
  dependencies: host_dep,
)
