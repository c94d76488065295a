project('tclshim', 'cpp', 'c',
        version: '1.0.0',
        meson_version: '>=1.0.0',
        # Each target is compiled as one file, which is several times faster. -Dunity=off works too.
        default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=2',
                          'unity=on', 'unity_size=64'])

if (host_machine.system() != 'linux' or host_machine.endian() != 'little'
    or host_machine.cpu_family() not in ['x86_64', 'aarch64'])
  error('tclshim needs 64-bit little-endian Linux, on x86-64 or AArch64')
endif

cpp = meson.get_compiler('cpp')
fs = import('fs')

# One Tcl_Obj is read through both hosts' layouts, so type-based alias analysis must be off.
add_project_arguments('-fno-strict-aliasing', '-fvisibility=hidden', '-fvisibility-inlines-hidden',
                      '-ffunction-sections', '-fdata-sections', '-fno-plt', '-Wshadow',
                      '-DTCLSHIM_VERSION="@0@"'.format(meson.project_version()),
                      language: 'cpp')
if cpp.get_id() == 'gcc' and cpp.version().version_compare('<13')
  add_project_arguments('-Wno-restrict', language: 'cpp') # False alarms inside std::string.
endif
with_compat16 = not get_option('no_deprecated')
add_project_arguments('-DTCLSHIM_COMPAT16=@0@'.format(with_compat16.to_int()), language: 'cpp')

root_include = include_directories('.')

# The package goes where the system's Tcl looks below PREFIX/lib, for all its versions. Failing
# that it goes in PREFIX/lib itself, where a Tcl with the same prefix looks.
tcl_packages = get_option('tcl_packages')
if tcl_packages == ''
  searched = run_command('sh', '-c', 'echo \'puts [join $tcl_pkgPath :]\' | tclsh8.6', check: false)
  foreach folder : searched.stdout().strip().split(':')
    if (tcl_packages == '' and folder.startswith(get_option('prefix') / 'lib')
        and not folder.contains('8.6'))
      tcl_packages = folder
    endif
  endforeach
endif
if tcl_packages == ''
  tcl_packages = 'lib'
endif
package_dir = tcl_packages / 'tclshim' + meson.project_version()

tcl86 = dependency('tcl8.6')
tcl86_include = tcl86.get_variable('includedir')
tcl86_headers = declare_dependency(compile_args: ['-isystem', tcl86_include])

tcl9_dir = get_option('tcl9')
if tcl9_dir != ''
  tcl9_dir = meson.project_source_root() / tcl9_dir
  if not fs.exists(tcl9_dir / 'ready')
    error('No Tcl 9 in @0@. Run: tools/setup/tcl9.sh @0@'.format(tcl9_dir))
  endif
  tcl9_headers = declare_dependency(compile_args: ['-isystem', tcl9_dir / 'include'])
endif

# More Tcls to test the same build in, each in a folder made by tools/setup/tcl.sh.
other_tcls = []
foreach name : get_option('other_tcls')
  folder = meson.project_source_root() / name
  if not fs.exists(folder / 'ready')
    error('No Tcl in @0@. Make it with tools/setup/tcl.sh'.format(folder))
  endif
  foreach version : ['8.6', '9.0', '9.1']
    if fs.exists(folder / 'bin/tclsh' + version)
      other_tcls += {'name': fs.name(folder), 'folder': folder, 'version': version}
    endif
  endforeach
endforeach

subdir('abi')
subdir('host')
subdir('impl32')
subdir('compat16')
subdir('bridge')
subdir('stubs')
subdir('analysis')
subdir('dialect')
subdir('loader')
subdir('package')
subdir('tools')
subdir('examples')
alias_target('product', package_lib, tclshim_command, command_parts)
subdir('docs')

# For extensions: by pkg-config once installed, or with this project as a Meson subproject.
import('pkgconfig').generate(stub_lib,
  name: 'tclshim',
  description: 'Headers and stub library for extensions that load in both Tcl 8.6 and Tcl 9',
  subdirs: 'tclshim',
)
meson.override_dependency('tclshim', tclshim_stub_dep)

if get_option('tests')
  subdir('tests')
endif
