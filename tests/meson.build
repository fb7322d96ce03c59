python = find_program('python3')
test_environment = {'IA2': ia2.full_path()}

support = static_library('support',
  run_command('sh', '-c', 'find support -name "*.c" | sort', check: true).stdout().split(),
  dependencies: libia2_dep, build_by_default: false)

foreach name : run_command('sh', '-c', 'ls unit | sed -n "s/\\.c$//p"', check: true).stdout().split()
  program = executable(name, 'unit' / name + '.c',
    link_with: support, dependencies: libia2_dep, build_by_default: false)
  test(name, program, suite: 'unit', protocol: 'tap', timeout: 300,
    env: test_environment, depends: ia2)
endforeach

foreach name : run_command('sh', '-c', 'ls shell | sed -n "s/^\\(test_.*\\)\\.py$/\\1/p"', check: true).stdout().split()
  test(name, python, args: files('shell' / name + '.py'),
    env: test_environment, depends: ia2, suite: 'shell', timeout: 600)
endforeach

foreach name : run_command('sh', '-c', 'ls bench | sed -n "s/^\\(bench_.*\\)\\.py$/\\1/p"', check: true).stdout().split()
  benchmark(name, python, args: files('bench' / name + '.py'),
    env: test_environment, depends: ia2, timeout: 1800)
endforeach

subdir('fuzz')
