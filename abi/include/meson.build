# A folder of their own: three of these take the names of Tcl's headers.
public_header_dir = get_option('includedir') / 'tclshim'
public_include = include_directories('.')
install_headers('tclshim.h', 'tclshimWrap.h', 'tcl.h', 'tclOO.h', 'tclTomMath.h',
                install_dir: public_header_dir)

generated_headers = []
foreach name : ['tclshimDecls.h', 'tclshim87.h']
  generated_headers += custom_target(
    input: ['declare.awk', '../slots/public.def', '../slots/utf32.def', '../slots/variants.def'],
    output: name, capture: true,
    command: [find_program('awk'), '-v', 'header=' + name, '-f', '@INPUT@'],
    install: true, install_dir: public_header_dir)
endforeach
