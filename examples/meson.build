# Builds the example extensions. Load one with: load build/examples/libchars32.so Chars32
example_libs = []
foreach name, example : {
  'chars16': ['chars.c', []],
  'chars32': ['chars.c', ['-DTCL_UTF_MAX=4']],
  'roman': ['roman.c', ['-Wno-deprecated-declarations']],
}
  example_libs += shared_library(name, example[0], c_args: example[1] + ['-pedantic'],
                                 override_options: 'c_std=c89', dependencies: tclshim_stub_dep)
endforeach
