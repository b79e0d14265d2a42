#include "io/export/bake_folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/file.h"
#include "io/export/npy.h"

#define LOCK_NAME ".undine-lock"
/* An older bake waits in the second of these folders until the new one is complete. It has the first name while the
 * files are being moved and the third while they are being deleted, so that half a bake cannot pass for a whole one. */
#define GATHERING_NAME "older-bake.part"
#define OLDER_NAME "older-bake"
#define DELETING_NAME "older-bake.deleted"

static void join(char joined[PATH_MAX], const char *folder, const char *name)
{
    snprintf(joined, PATH_MAX, "%s/%s", folder, name);
}

static bool check_empty(const char *path, bool overwrite, Error *error)
{
    DIR *listing = opendir(path);
    if (!listing) return errno == ENOENT || file_write_failed(path, errno, error);
    bool is_empty = true;
    for (const struct dirent *entry; is_empty && (entry = readdir(listing));)
        is_empty = !strcmp(entry->d_name, ".") || !strcmp(entry->d_name, "..") || !strcmp(entry->d_name, LOCK_NAME);
    closedir(listing);
    return is_empty || file_may_write(path, overwrite, error);
}

bool bake_folder_check(const char *path, bool overwrite, Error *error)
{
    char lock_path[PATH_MAX];
    join(lock_path, path, LOCK_NAME);
    return write_lock_check(lock_path, path, error) && check_empty(path, overwrite, error);
}

bool bake_folder_lock(WriteLock *lock, const char *path, bool overwrite, Error *error)
{
    char lock_path[PATH_MAX];
    join(lock_path, path, LOCK_NAME);
    return file_make_folder(path, error) && write_lock_take(lock, lock_path, path, error) &&
           check_empty(path, overwrite, error);
}

static const char *const series_names[SERIES_KINDS] = {"surface", "preview", "drops", "foam"};

/* Returns the number of a file named STEM_NUMBER.SUFFIX, or -1 for any other name. */
static int64_t number_of(const char *file, const char *stem, const char *suffix)
{
    const size_t length = strlen(stem);
    if (strncmp(file, stem, length) != 0 || file[length] != '_') return -1;
    const size_t digits = strspn(file + length + 1, "0123456789");
    const char *after = file + length + 1 + digits;
    return digits >= 4 && digits < 18 && *after == '.' && strcmp(after + 1, suffix) == 0
               ? strtoll(file + length + 1, NULL, 10)
               : -1;
}

static bool is_outdated(const char *name, int64_t kept)
{
    /* A killed bake leaves .part files on a file system that lacks O_TMPFILE. They are always outdated. */
    char file[NAME_MAX + 1];
    snprintf(file, sizeof file, "%s", name);
    char *part = fnmatch("*.*.[0-9]*.part", file, 0) == 0 ? strchr(strchr(file, '.') + 1, '.') : NULL;
    if (part) {
        *part = '\0';
        kept = 0;
    }
    bool found =
        number_of(file, "checkpoint", "undine") >= kept + (kept > 0) || (kept == 0 && !strcmp(name, "stats.csv"));
    for (FieldName field = 0; field < FIELD_NAMES; field++) found |= number_of(file, field_name(field), "npy") >= kept;
    for (Series series = 0; series < SERIES_KINDS; series++) {
        const size_t length = strlen(series_names[series]);
        found |= kept == 0 && strncmp(file, series_names[series], length) == 0 && strcmp(file + length, ".usda") == 0;
        for (MeshFormat format = 0; format < MESH_FORMATS; format++)
            found |= number_of(file, series_names[series], mesh_format_name(format)) >= kept;
    }
    return found;
}

void bake_field_path(const char *folder, FieldName name, int64_t frame, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s_%04lld.npy", folder, field_name(name), (long long)frame);
}

void bake_checkpoint_path(const char *folder, int64_t number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/checkpoint_%04lld.undine", folder, (long long)number);
}

int64_t bake_checkpoint_before(const char *folder, int64_t number)
{
    int64_t newest = -1;
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        const int64_t found = number_of(entry->d_name, "checkpoint", "undine");
        if (found < number && found > newest) newest = found;
    }
    if (listing) closedir(listing);
    return newest;
}

/* Appends a row to stats.csv. A partial write is undone. */
static bool add_row(const BakeFolder *folder, const char *row, Error *error)
{
    const off_t before = lseek(folder->stats_file, 0, SEEK_CUR);
    const ssize_t length = (ssize_t)strlen(row), written = write(folder->stats_file, row, (size_t)length);
    if (written == length) return true;
    const int cause = written < 0 ? errno : ENOSPC;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/stats.csv%s", folder->path,
             written > 0 && ftruncate(folder->stats_file, before) != 0 ? ", whose last row is cut short" : "");
    return file_write_failed(path, cause, error);
}

/* Finds the length in bytes of the header and the first `kept` rows, and counts the header's columns. */
static bool measure_rows(const char *path, int64_t kept, off_t *bytes, int *columns, Error *error)
{
    size_t size;
    char *text = file_read(path, SIZE_MAX, &size, error), *end = text;
    for (int64_t row = 0; end && row <= kept; row++)
        if ((end = strchr(end, '\n'))) end++;
    *bytes = end ? end - text : 0;
    *columns = 1;
    for (const char *at = text; end && *at != '\n'; at++) *columns += *at == ',';
    if (text && !end)
        REFUSE(error, "%s has fewer rows than the checkpoint has frames; bake again with --overwrite", path);
    free(text);
    return *bytes > 0;
}

/* Takes the files of frames from `kept` on out of a folder: into the folder `refuge`, or for good if that is NULL. */
static bool clear_outdated(const char *path, int64_t kept, const char *refuge, Error *error)
{
    DIR *listing = opendir(path);
    if (!listing) return file_write_failed(path, errno, error);
    bool good = true;
    /* Checkpoints go first, so that a kill here cannot leave one whose frames are gone. */
    for (int pass = 0; pass < 2; pass++, rewinddir(listing))
        for (const struct dirent *entry; good && (entry = readdir(listing));) {
            const char *name = entry->d_name;
            if ((pass == 0 && name[0] != 'c') || !is_outdated(name, kept)) continue;
            char moved[PATH_MAX];
            struct stat status;
            /* A link or a pipe named stats.csv is the user's way to say where the rows go. */
            if (!strcmp(name, "stats.csv") && fstatat(dirfd(listing), name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
                !S_ISREG(status.st_mode))
                continue;
            if (refuge) {
                join(moved, refuge, name);
                good = file_make_folder(refuge, error) &&
                       (renameat(dirfd(listing), name, AT_FDCWD, moved) == 0 || file_write_failed(moved, errno, error));
            } else {
                unlinkat(dirfd(listing), name, 0);
            }
        }
    closedir(listing);
    return good;
}

static bool holds_bake(const char *path)
{
    bool found = false;
    DIR *listing = opendir(path);
    for (const struct dirent *entry; listing && !found && (entry = readdir(listing));)
        found = is_outdated(entry->d_name, 0);
    if (listing) closedir(listing);
    return found;
}

/* Removes a bake's own files, and the folder if that is all it held. */
static bool delete_bake(const char *path, Error *error)
{
    char lock_path[PATH_MAX];
    join(lock_path, path, LOCK_NAME);
    if (!file_exists(path)) return true;
    if (!write_lock_check(lock_path, path, error) || !clear_outdated(path, 0, NULL, error)) return false;
    unlink(lock_path);
    rmdir(path);
    return true;
}

/* If an older bake waits already, then what is in the folder is an attempt to replace it, which never finished. */
static bool set_older_aside(const char *path, Error *error)
{
    char gathering[PATH_MAX], older[PATH_MAX];
    join(gathering, path, GATHERING_NAME);
    join(older, path, OLDER_NAME);
    if (holds_bake(older)) return clear_outdated(path, 0, NULL, error);
    /* Whoever has moved the older bake back may have left its folder. */
    if (!delete_bake(older, error)) return false;
    if (file_exists(older) && holds_bake(path))
        return REFUSE(error, "%s holds other files, and is needed for the bake that is to be replaced", older);
    return clear_outdated(path, 0, gathering, error) &&
           (!file_exists(gathering) || rename(gathering, older) == 0 || file_write_failed(older, errno, error));
}

bool bake_folder_end(const char *path, bool is_complete, Error *error)
{
    char older[PATH_MAX], deleting[PATH_MAX], lock_path[PATH_MAX];
    join(older, path, OLDER_NAME);
    join(deleting, path, DELETING_NAME);
    join(lock_path, older, LOCK_NAME);
    if (!holds_bake(older)) return is_complete && delete_bake(deleting, error);
    if (!is_complete) {
        error_append(error, ". The bake that it was to replace is whole, in %s", older);
        return false;
    }
    /* The new bake must be on the disk before the older one goes, or a power cut could cost both. */
    const int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        syncfs(descriptor);
        close(descriptor);
    }
    if (!write_lock_check(lock_path, older, error)) {
        error_append(error, ". The new bake is complete; move that folder away or delete it, once it is free");
        return false;
    }
    return delete_bake(deleting, error) && delete_bake(rename(older, deleting) == 0 ? deleting : older, error);
}

void bake_folder_remove(const char *path)
{
    Error ignored;
    if (bake_folder_end(path, true, &ignored) && clear_outdated(path, 0, NULL, &ignored)) rmdir(path);
}

bool bake_folder_open(BakeFolder *folder, const char *path, bool has_water, int64_t kept, Error *error)
{
    *folder = (BakeFolder){path, has_water, -1, INT_MAX};
    char stats[PATH_MAX + 16];
    off_t bytes = 0;
    snprintf(stats, sizeof stats, "%s/stats.csv", path);
    if (!file_make_folder(path, error) || (kept > 0 && !measure_rows(stats, kept, &bytes, &folder->columns, error)))
        return false;
    if (!(kept > 0 ? clear_outdated(path, kept, NULL, error) : set_older_aside(path, error))) return false;
    folder->stats_file = open(stats, O_WRONLY | O_CREAT | O_CLOEXEC | (kept ? 0 : O_TRUNC), 0666);
    if (folder->stats_file < 0 ||
        (kept && (ftruncate(folder->stats_file, bytes) != 0 || lseek(folder->stats_file, bytes, SEEK_SET) < 0)))
        return file_write_failed(path, errno, error);
    if (kept > 0) return true;
#define COLUMNS "frame,time,steps,solver_seconds,solver_bytes,max_speed"
    return add_row(folder,
                   has_water ? COLUMNS
                       ",mass,liquid_updates,mass_entered,mass_left,volume,time_step,wait_seconds,bytes_sent,imbalance"
                       ",clamped,mass_held,mass_trapped\n"
                             : COLUMNS "\n",
                   error);
}

bool bake_folder_add_field(const BakeFolder *folder, FieldName name, int64_t frame, const Field *field, Error *error)
{
    char path[PATH_MAX];
    bake_field_path(folder->path, name, frame, path);
    return npy_write(path, field, error);
}

bool bake_folder_add_mesh(const BakeFolder *folder, Series series, MeshFormat format, const Mesh *mesh, UsdTime time,
                          Error *error)
{
    char path[PATH_MAX + 64];
    snprintf(path, sizeof path, "%s/%s_%04lld.%s", folder->path, series_names[series], (long long)time.frame,
             mesh_format_name(format));
    if (!mesh_write_frame(path, format, mesh, time, error)) return false;
    if (format != MESH_USD) return true;
    Text text = {0};
    usd_print_clips(&text, series_names[series], mesh, time);
    snprintf(path, sizeof path, "%s/%s.usda", folder->path, series_names[series]);
    char *clips = text_finish(&text, error);
    const bool good = clips && file_write(path, NULL, 0, clips, text.length, error);
    free(clips);
    return good;
}

bool bake_folder_add_stats(const BakeFolder *folder, const BakeStats *stats, Error *error)
{
    char row[512], water[256] = "";
    if (folder->has_water)
        snprintf(water, sizeof water, ",%.12g,%lld,%.12g,%.12g,%.9g,%.7g,%.6f,%.0f,%.4f,%.0f,%.9g,%.12g", stats->mass,
                 (long long)stats->liquid_updates, stats->mass_entered, stats->mass_left, stats->volume,
                 stats->time_step, stats->wait_seconds, stats->bytes_sent, stats->imbalance, stats->clamped,
                 stats->mass_held, stats->mass_trapped);
    snprintf(row, sizeof row, "%lld,%.10g,%lld,%.6f,%zu,%.7g%s\n", (long long)stats->frame, stats->time,
             (long long)stats->steps, stats->solver_seconds, stats->solver_bytes, stats->max_speed, water);
    char *comma = strchr(row, ',');
    for (int column = 1; comma && column < folder->columns; column++) comma = strchr(comma + 1, ',');
    if (comma) memcpy(comma, "\n", 2);
    return add_row(folder, row, error);
}

void bake_folder_close(BakeFolder *folder)
{
    if (folder->stats_file >= 0) close(folder->stats_file);
    folder->stats_file = -1;
}
