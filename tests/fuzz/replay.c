// Runs a harness on every file in a folder, without libFuzzer.
#include "harness.h"

int main(int argc, char **argv)
{
    g_assert(argc == 2);
    g_autoptr(GDir) folder = g_dir_open(argv[1], 0, NULL);
    g_assert(folder);
    size_t count = 0;
    for (const char *name; (name = g_dir_read_name(folder)); count++) {
        g_autofree char *path = g_build_filename(argv[1], name, NULL);
        g_autofree char *bytes = NULL;
        size_t size = 0;
        if (!g_file_get_contents(path, &bytes, &size, NULL))
            g_error("cannot read %s", path);
        g_print("%s\n", name);
        LLVMFuzzerTestOneInput((const uint8_t *)bytes, size);
    }
    return count == 0;
}
