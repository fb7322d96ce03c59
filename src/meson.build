library_sources = files(run_command('sh', '-c', 'find . -name "*.c" -not -path "./shell/*" | sort', check: true).stdout().split())
shell_sources = files(run_command('sh', '-c', 'find shell -name "*.c" | sort', check: true).stdout().split())
