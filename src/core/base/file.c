#include "core/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/text.h"

static bool refuse_size(const char *path, size_t limit, Error *error)
{
    return REFUSE(error, "%s is larger than the limit of %zu MB", path, limit >> 20);
}

/* Only a pipe must be read to learn its length. A device may give a block, as a terminal would, but /dev/zero and its
 * like never end. */
static bool read_stream(FILE *file, const char *path, size_t limit, Text *text, Error *error)
{
    struct stat status = {0};
    fstat(fileno(file), &status);
    if (S_ISREG(status.st_mode) && (uintmax_t)status.st_size > limit) return refuse_size(path, limit, error);
    char block[1 << 14];
    for (size_t count; !text->failed && (count = fread(block, 1, sizeof block, file)) > 0;) {
        if (count > limit - text->length) return refuse_size(path, limit, error);
        if (text->length > 0 && (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode)))
            return REFUSE(error, "cannot read %s: it is a device, not a file", path);
        text_add(text, block, count);
    }
    return !ferror(file) || REFUSE(error, "cannot read %s: %s", path, strerror(errno));
}

char *file_read(const char *path, size_t limit, size_t *size, Error *error)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        REFUSE(error, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    Text text = {0};
    const bool ok = read_stream(file, path, limit, &text, error);
    fclose(file);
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
    /* The new file must be on the disk before an older one goes, or a power cut could cost both. */
    if (keep && !cause && file->partial[0] && file_exists(file->path) && fsync(fileno(file->stream)) != 0 &&
        errno != EINVAL)
        cause = errno;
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
