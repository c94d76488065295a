# The examples build extensions with a plain cc, which would not link a sanitizer's library.
foreach name : ['examples', 'coverage']
  test(name, tclsh['8.6'], args: files(name + '.test'), suite: ['docs', 'unsanitized'],
       env: tclsh_variables, depends: [command_needs, stub_lib, example_libs], timeout: 300)
endforeach
