test('corpus', tclsh['8.6'], args: files('corpus.test'),
     suite: 'corpus', depends: package_lib, env: tclsh_variables, timeout: 600)
