#include "io/neural/model_files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/file.h"
#include "core/base/numbers.h"

static bool find_in(const char *folder, const char *below, const char *name, char path[PATH_SIZE])
{
    return snprintf(path, PATH_SIZE, "%s/%s%s", folder, below, name) < PATH_SIZE && file_exists(path);
}

bool model_file_find(const char *folder, const char *name, char path[PATH_SIZE], Error *error)
{
    if (!folder || !*folder) folder = getenv("UNDINE_MODELS");
    if (folder && *folder)
        return find_in(folder, "", name, path) ||
               REFUSE(error, "the model %s is not in %s; copy it there, or name another folder", name, folder);

    /* From the program's own folder: as it is built, as it is installed, and as a test is built. */
    static const char *const folders[] = {"models/", INSTALLED_MODELS "/", "../models/"};
    char program[PATH_SIZE] = "";
    char *slash = readlink("/proc/self/exe", program, sizeof program - 1) > 0 ? strrchr(program, '/') : NULL;
    if (slash) *slash = '\0';
    for (int i = 0; slash && i < COUNT_OF(folders); i++)
        if (find_in(program, folders[i], name, path)) return true;
    return REFUSE(
        error, "the model %s was not installed; fetch it with `./run models`, or name its folder with --models", name);
}
