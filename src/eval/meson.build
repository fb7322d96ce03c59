library_sources += files(
  'code.c',
  'evaluate.c',
  'interpret.c',
  'machine.c',
  'store.c',
  'value.c',
)
