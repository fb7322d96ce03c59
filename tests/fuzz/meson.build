# The kept inputs are replayed with the other tests. The script `run` here does the fuzzing.
foreach name : ['entries', 'terms', 'plays']
  replay = executable('replay_' + name, name + '.c', 'replay.c',
    link_with: support, dependencies: libia2_dep, build_by_default: false)
  test('fuzz_' + name, replay, args: meson.current_source_dir() / 'inputs' / name,
    suite: 'unit', timeout: 300)
endforeach
