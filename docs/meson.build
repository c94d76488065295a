doc_dir = get_option('datadir') / 'doc/tclshim'

slot_reference = custom_target(output: 'slots.md', command: slot_printer, capture: true,
                               install: true, install_dir: doc_dir / 'docs')
# Laid out as in the source tree, so that the links between pages hold.
install_subdir('.', strip_directory: true, install_dir: doc_dir / 'docs',
               exclude_files: 'meson.build', exclude_directories: 'man')
install_data('../README.md', install_dir: doc_dir)
foreach linked : ['dialect/rules.md', 'examples/chars.c',
                  'examples/roman.c', 'tools/conform/cases/README.md',
                  'tools/setup/packages.txt']
  install_data('..' / linked, install_dir: doc_dir / fs.parent(linked))
endforeach

manual_pages = []
foreach page, section : {'tclshim.1': 'man1', 'tclshim.3tcl': 'man3'}
  manual_pages += configure_file(
    input: 'man' / page + '.in', output: page, install_dir: get_option('mandir') / section,
    configuration: {'VERSION': meson.project_version(), 'DOCS': get_option('prefix') / doc_dir})
endforeach
