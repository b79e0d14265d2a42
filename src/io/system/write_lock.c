#include "io/system/write_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/file.h"

static bool lock_as(int descriptor, int kind, const char *output, Error *error)
{
    return flock(descriptor, kind | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           REFUSE(error, "another program is writing %s; wait until it ends, or write elsewhere", output);
}

bool write_lock_descriptor(int descriptor, const char *output, Error *error)
{
    return lock_as(descriptor, LOCK_EX, output, error);
}

bool write_lock_check(const char *path, const char *output, Error *error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) return true;
    const bool is_free = lock_as(descriptor, LOCK_SH, output, error);
    close(descriptor);
    return is_free;
}

static bool is_named(int descriptor, const char *path)
{
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

bool write_lock_take(WriteLock *lock, const char *path, const char *output, Error *error)
{
    enum { MOST_ATTEMPTS = 8 };
    *lock = (WriteLock){0};
    snprintf(lock->path, sizeof lock->path, "%s", path);
    for (int attempt = 1; !lock->is_held; attempt++) {
        /* NFS locks only a file that is open for writing. Another user's file can still be locked on a local disk. */
        lock->descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (lock->descriptor < 0 && errno == EACCES && file_exists(path))
            lock->descriptor = open(path, O_RDONLY | O_CLOEXEC);
        if (lock->descriptor < 0) return file_write_failed(output, errno, error);
        const bool is_locked = write_lock_descriptor(lock->descriptor, output, error);
        /* The last holder may have removed the file between the open and the lock. */
        lock->is_held = is_locked && (is_named(lock->descriptor, path) || attempt == MOST_ATTEMPTS);
        if (!lock->is_held) close(lock->descriptor);
        if (!is_locked) return false;
    }
    return true;
}

void write_lock_release(WriteLock *lock)
{
    if (!lock->is_held) return;
    unlink(lock->path);
    close(lock->descriptor);
    lock->is_held = false;
}
