project('chars', 'c')

shared_module('chars32', 'chars.c', c_args: '-DTCL_UTF_MAX=4',
              dependencies: dependency('tclshim', fallback: 'tclshim'))
