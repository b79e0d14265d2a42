#include "core/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/text.h"

char *file_read(const char *path, size_t limit, size_t *size, Error *error)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        REFUSE(error, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    Text text = {0};
    char block[1 << 14];
    size_t count;
    while (text.length <= limit && !text.failed && (count = fread(block, 1, sizeof block, file)) > 0)
        text_add(&text, block, count);
    bool ok = !ferror(file) || REFUSE(error, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    if (ok && text.length > limit) ok = REFUSE(error, "%s is larger than the limit of %zu MB", path, limit >> 20);
    if (!ok) {
        free(text.chars);
        return NULL;
    }
    *size = text.length;
    return text_finish(&text, error);
}

bool file_write_failed(const char *path, int error_number, Error *error)
{
    switch (error_number) {
    case ENOSPC:
    case EDQUOT: return FAIL(error, "cannot write %s: the disk is full; free some space or write elsewhere", path);
    case EFBIG: return FAIL(error, "cannot write %s: the file is as large as the system allows; write elsewhere", path);
    case ENOENT: return REFUSE(error, "cannot write %s: its folder does not exist; make it first", path);
    case EISDIR:
    case ENOTDIR:
    case ENAMETOOLONG: return REFUSE(error, "cannot write %s: %s; choose another name", path, strerror(error_number));
    default:
        return FAIL(error, "cannot write %s: %s; check the folder, or write elsewhere", path, strerror(error_number));
    }
}

bool whole_file_open(WholeFile *file, const char *path, Error *error)
{
    struct stat status;
    *file = (WholeFile){.path = path};
    /* A pipe or a device is written directly, since a rename would replace it. For a regular file, O_TMPFILE gives a
     * file without a name, so that a killed program leaves nothing behind. */
    if (stat(path, &status) != 0 || S_ISREG(status.st_mode)) {
        const char *slash = strrchr(path, '/');
        snprintf(file->partial, sizeof file->partial, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
        const int nameless =
            file_exists("/proc/self/fd") ? open(file->partial, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666) : -1;
        snprintf(file->partial, sizeof file->partial, "%s.%d.part", path, gettid());
        file->is_nameless = nameless >= 0 && (file->stream = fdopen(nameless, "wb"));
        if (nameless >= 0 && !file->stream) close(nameless);
    }
    if (!file->stream) file->stream = fopen(file->partial[0] ? file->partial : path, "wbe");
    return file->stream || file_write_failed(path, errno, error);
}

bool whole_file_close(WholeFile *file, bool keep, Error *error)
{
    char link[64];
    snprintf(link, sizeof link, "/proc/self/fd/%d", fileno(file->stream));
    int cause = ferror(file->stream) || fflush(file->stream) != 0 ? (errno ? errno : EIO) : 0;
    if (keep && !cause && file->is_nameless) {
        unlink(file->partial);
        if (linkat(AT_FDCWD, link, AT_FDCWD, file->partial, AT_SYMLINK_FOLLOW) != 0) cause = errno;
    }
    if (fclose(file->stream) != 0 && !cause) cause = errno;
    if (keep && !cause && file->partial[0] && rename(file->partial, file->path) != 0) cause = errno;
    if ((cause || !keep) && file->partial[0]) unlink(file->partial);
    return keep && (!cause || file_write_failed(file->path, cause, error));
}

bool file_write(const char *path, const void *head, size_t head_size, const void *body, size_t body_size, Error *error)
{
    WholeFile file;
    if (!whole_file_open(&file, path, error)) return false;
    if (head_size) fwrite(head, 1, head_size, file.stream);
    if (body_size) fwrite(body, 1, body_size, file.stream);
    return whole_file_close(&file, true, error);
}

bool file_make_folder(const char *path, Error *error)
{
    char above[PATH_MAX];
    const size_t length = strlen(path);
    if (length >= sizeof above) return file_write_failed(path, ENAMETOOLONG, error);
    for (size_t end = 1; end <= length; end++) {
        if (path[end] != '/' && path[end] != 0) continue;
        snprintf(above, sizeof above, "%.*s", (int)end, path);
        if (!file_exists(above) && mkdir(above, 0777) != 0 && errno != EEXIST)
            return file_write_failed(path, errno, error);
    }
    struct stat status;
    return (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) || file_write_failed(path, ENOTDIR, error);
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool file_may_write(const char *path, bool overwrite, Error *error)
{
    return overwrite || !file_exists(path) ||
           REFUSE(error, "%s exists; choose another name, or give --overwrite", path);
}
