// The entries that were typed, in Readline's list and in a file that several shells may share.
// In the file, the later lines of an entry start with a tab. Without a file, all else still works.
#pragma once

// Reads the file into Readline's list, and returns its path, or NULL. The caller frees it.
char *history_open(void);
// Adds an entry to the list and to the file, unless it is blank or the same as the last.
void history_record(const char *path, const char *entry);
