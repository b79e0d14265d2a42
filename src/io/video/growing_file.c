#include "io/video/growing_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/file.h"

bool growing_file_check(const char *path, bool overwrite, Error *error)
{
    struct stat status;
    if (lstat(path, &status) == 0) {
        const bool leads_somewhere = stat(path, &status) == 0;
        if (leads_somewhere && S_ISDIR(status.st_mode)) return file_write_failed(path, EISDIR, error);
        if (!overwrite) return REFUSE(error, "%s exists: choose another name, or add --overwrite", path);
        return !leads_somewhere || access(path, W_OK) == 0 || file_write_failed(path, errno, error);
    }
    if (errno != ENOENT) return file_write_failed(path, errno, error);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    return access(dirname(folder), W_OK | X_OK) == 0 || file_write_failed(path, errno, error);
}

/* Renames the file to a free name such as film.LABEL-a1B2c3.mp4. On failure errno says why. */
static bool move_aside(const char *path, const char *label, char aside[PATH_MAX])
{
    enum { LONGEST_STEM = 200 }; /* bytes, which leaves room in a name for the rest */
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *suffix = strrchr(name, '.') ? strrchr(name, '.') : strchr(name, 0);
    const char *stem_end = suffix - name > LONGEST_STEM ? name + LONGEST_STEM : suffix;
    snprintf(aside, PATH_MAX, "%.*s.%s-XXXXXX%s", (int)(stem_end - path), path, label, suffix);
    const int reserved = mkstemps(aside, (int)strlen(suffix));
    if (reserved < 0) return false;
    close(reserved);
    if (rename(path, aside) == 0) return true;
    const int cause = errno;
    unlink(aside);
    errno = cause;
    return false;
}

bool growing_file_open(GrowingFile *file, const char *path, bool overwrite, Error *error)
{
    if (!growing_file_check(path, overwrite, error)) return false;
    *file = (GrowingFile){0};
    struct stat status;
    file->is_regular = stat(path, &status) != 0 || S_ISREG(status.st_mode);
    /* A link stays a link: the file behind it is replaced. */
    const bool exists = lstat(path, &status) == 0, is_link = exists && S_ISLNK(status.st_mode);
    if (!file->is_regular || !is_link || !realpath(path, file->path))
        snprintf(file->path, sizeof file->path, "%s", path);
    if (overwrite && exists && file->is_regular && !move_aside(file->path, "old", file->older_path))
        return file_write_failed(path, errno, error);

    file->descriptor = open(file->path, O_WRONLY | O_CLOEXEC | (file->is_regular ? O_CREAT | O_EXCL : 0), 0666);
    if (file->descriptor >= 0) return true;
    file_write_failed(path, errno, error);
    if (*file->older_path) rename(file->older_path, file->path);
    return false;
}

/* After a failure, restores the older file and keeps the unfinished one under another name. */
static void keep_both(const GrowingFile *file, Error *error)
{
    const Error cause = *error;
    char unfinished[PATH_MAX];
    if (move_aside(file->path, "unfinished", unfinished) && rename(file->older_path, file->path) == 0)
        error_set(error, cause.status, "%s. The older file is unchanged, and what was recorded is in %s", cause.message,
                  unfinished);
    else
        error_set(error, cause.status, "%s. The older file is now %s", cause.message, file->older_path);
}

bool growing_file_close(GrowingFile *file, bool ok, Error *error)
{
    /* Should this fail, the file merely ends in part of a frame. */
    if (!ok && file->is_regular) (void)!ftruncate(file->descriptor, file->good_bytes);
    if (close(file->descriptor) != 0 && ok) ok = file_write_failed(file->path, errno, error);
    if (!file->is_regular) return ok;

    const bool replacing = *file->older_path;
    if (file->good_bytes == 0 && replacing)
        rename(file->older_path, file->path);
    else if (file->good_bytes == 0)
        unlink(file->path);
    else if (replacing && ok)
        unlink(file->older_path);
    else if (replacing)
        keep_both(file, error);
    return ok;
}
