# The drop-in is the stand-in under its real name, alone in a folder that no linker searches.
drop_in = custom_target(input: stand_in, output: 'libtcl8.6.so', command: ['cp', '@INPUT@', '@OUTPUT@'],
                        build_by_default: true, install: true, install_dir: package_dir / 'drop_in')
