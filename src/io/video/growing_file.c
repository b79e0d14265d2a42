#include "io/video/growing_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "core/base/file.h"
#include "core/base/hash.h"
#include "io/system/write_lock.h"

bool growing_file_check(const char *path, bool overwrite, Error *error)
{
    struct stat status;
    if (lstat(path, &status) == 0) {
        const bool leads_somewhere = stat(path, &status) == 0;
        if (leads_somewhere && S_ISDIR(status.st_mode)) return file_write_failed(path, EISDIR, error);
        if (leads_somewhere && S_ISREG(status.st_mode) && !write_lock_check(path, path, error)) return false;
        if (!overwrite) return REFUSE(error, "%s exists: choose another name, or add --overwrite", path);
        return !leads_somewhere || access(path, W_OK) == 0 || file_write_failed(path, errno, error);
    }
    if (errno != ENOENT) return file_write_failed(path, errno, error);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    return access(dirname(folder), W_OK | X_OK) == 0 || file_write_failed(path, errno, error);
}

/* Creates a file with a free name such as film.unfinished-3fa9c1.mp4. mkstemps would make it private to its owner. */
static int create_beside(const char *path, char beside[PATH_MAX])
{
    enum { LONGEST_STEM = 200, MOST_ATTEMPTS = 100 }; /* bytes, which leaves room in a name for the rest */
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *suffix = strrchr(name, '.') ? strrchr(name, '.') : strchr(name, 0);
    const char *stem_end = suffix - name > LONGEST_STEM ? name + LONGEST_STEM : suffix;
    const uint32_t seed = hash_pair((uint32_t)getpid(), (uint32_t)time(NULL));
    for (uint32_t attempt = 0;; attempt++) {
        snprintf(beside, PATH_MAX, "%.*s.unfinished-%06x%s", (int)(stem_end - path), path,
                 hash_pair(seed, attempt) >> 8, suffix);
        const int descriptor = open(beside, O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL, 0666);
        if (descriptor >= 0 || errno != EEXIST || attempt == MOST_ATTEMPTS) return descriptor;
    }
}

static bool open_beside_older(GrowingFile *file, const char *path, Error *error)
{
    /* A link stays a link: the file behind it is replaced. A link that leads nowhere has no file to lock. */
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISLNK(status.st_mode) || !realpath(path, file->older_path))
        snprintf(file->older_path, sizeof file->older_path, "%s", path);
    file->older_descriptor = open(file->older_path, O_WRONLY | O_CLOEXEC);
    if ((file->older_descriptor < 0 || write_lock_descriptor(file->older_descriptor, path, error)) &&
        ((file->descriptor = create_beside(file->older_path, file->path)) >= 0 ||
         file_write_failed(path, errno, error)))
        return true;
    if (file->older_descriptor >= 0) close(file->older_descriptor);
    return false;
}

bool growing_file_open(GrowingFile *file, const char *path, bool overwrite, Error *error)
{
    if (!growing_file_check(path, overwrite, error)) return false;
    *file = (GrowingFile){.older_descriptor = -1};
    struct stat status;
    file->is_regular = stat(path, &status) != 0 || S_ISREG(status.st_mode);
    if (overwrite && file->is_regular && lstat(path, &status) == 0) return open_beside_older(file, path, error);

    snprintf(file->path, sizeof file->path, "%s", path);
    file->descriptor = open(path, O_WRONLY | O_CLOEXEC | (file->is_regular ? O_CREAT | O_EXCL : 0), 0666);
    if (file->descriptor < 0) return file_write_failed(path, errno, error);
    if (!file->is_regular || write_lock_descriptor(file->descriptor, path, error)) return true;
    close(file->descriptor);
    return false;
}

bool growing_file_append(GrowingFile *file, const void *bytes, size_t count, Error *error)
{
    for (size_t done = 0; done < count;) {
        const ssize_t put = TEMP_FAILURE_RETRY(write(file->descriptor, (const char *)bytes + done, count - done));
        if (put < 0) return file_write_failed(file->path, errno, error);
        done += put;
        file->appended_bytes += put;
    }
    return true;
}

static bool replace_older(const GrowingFile *file, Error *error)
{
    return rename(file->path, file->older_path) == 0 || file_write_failed(file->older_path, errno, error);
}

bool growing_file_close(GrowingFile *file, bool ok, Error *error)
{
    const bool is_empty = file->is_regular && file->good_bytes == 0, replaces = *file->older_path && !is_empty;
    /* Should this fail, the file merely ends in part of a frame. */
    if (!ok && file->is_regular) (void)!ftruncate(file->descriptor, file->good_bytes);
    /* The new file must be on the disk before the older one goes, or a power cut could cost both. */
    if (ok && replaces && !file->is_synced && fsync(file->descriptor) != 0 && errno != EINVAL)
        ok = file_write_failed(file->path, errno, error);
    if (is_empty) unlink(file->path);
    if (close(file->descriptor) != 0 && ok) ok = file_write_failed(file->path, errno, error);
    ok = ok && (!replaces || replace_older(file, error));
    if (file->older_descriptor >= 0) close(file->older_descriptor);
    if (!ok && replaces)
        error_append(error, ". The older %s is unchanged, and what was recorded is in %s", file->older_path,
                     file->path);
    return ok;
}
