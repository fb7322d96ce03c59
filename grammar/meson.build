grammar_sources = [
  custom_target('parser',
    input: 'parser.y',
    output: ['parser.c', 'parser.h'],
    command: [find_program('bison', version: '>= 3.6'), '-Wall', '--defines=@OUTPUT1@',
      '--output=@OUTPUT0@', '@INPUT@']),
  custom_target('lexer',
    input: 'lexer.l',
    output: 'lexer.c',
    command: [find_program('flex'), '--outfile=@OUTPUT@', '@INPUT@']),
]
