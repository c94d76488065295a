pinned_header = static_library('pinned_header', 'header.cpp', include_directories: root_include)

test('pinned', tclsh['8.6'], args: files('pinned.test'), suite: 'abi', env: tclsh_variables,
     depends: [command_needs, slot_reference, pinned_header])
test('registry', tclsh['8.6'], args: files('registry.test'), suite: ['abi', 'unsanitized'],
     env: tclsh_variables + {'TCLSHIM_CXX': '\n'.join(cpp.cmd_array())}, timeout: 300)
test('folders', tclsh['8.6'], args: files('folders.test'), suite: ['abi', 'unsanitized'],
     env: tclsh_variables, depends: command_needs)
