library_sources += files(
  'deadline.c',
  'decode.c',
  'diag.c',
  'source.c',
  'text.c',
  'tidy.c',
  'worker.c',
)
