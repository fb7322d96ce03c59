library_sources = []
subdir('base')
subdir('syntax')
subdir('eval')
subdir('model')
subdir('solve')
subdir('query')
subdir('render')
subdir('shell')
