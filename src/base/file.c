#include "base/file.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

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

static int write_parts(const char *path, const void *head, size_t head_size, const void *body, size_t body_size)
{
    FILE *file = fopen(path, "wb");
    if (!file) return errno;
    const bool written = (!head_size || fwrite(head, 1, head_size, file) == head_size) &&
                         (!body_size || fwrite(body, 1, body_size, file) == body_size);
    const int cause = written ? 0 : errno;
    return fclose(file) == 0 || cause ? cause : errno;
}

bool file_write(const char *path, const void *head, size_t head_size, const void *body, size_t body_size, Error *error)
{
    struct stat status;
    int cause;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        /* A rename would replace the pipe or device itself. */
        cause = write_parts(path, head, head_size, body, body_size);
    } else {
        char partial[PATH_MAX + 32];
        snprintf(partial, sizeof partial, "%s.%d.part", path, gettid());
        cause = write_parts(partial, head, head_size, body, body_size);
        if (!cause && rename(partial, path) != 0) cause = errno;
        if (cause) remove(partial);
    }
    return !cause || file_write_failed(path, cause, error);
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
