#include "export/bake_folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "export/npy.h"

bool bake_folder_check(const char *path, bool overwrite, Error *error)
{
    DIR *listing = opendir(path);
    if (!listing) return errno == ENOENT || file_write_failed(path, errno, error);
    int entries = 0;
    while (entries <= 2 && readdir(listing)) entries++;
    closedir(listing);
    return entries <= 2 || file_may_write(path, overwrite, error); /* "." and ".." are always there */
}

static bool is_numbered(const char *file, const char *stem, const char *suffix)
{
    const size_t length = strlen(stem);
    if (strncmp(file, stem, length) != 0 || file[length] != '_') return false;
    const char *after = file + length + 1 + strspn(file + length + 1, "0123456789");
    return after - file > (ptrdiff_t)length + 4 && *after == '.' && strcmp(after + 1, suffix) == 0;
}

static bool is_frame(const char *file)
{
    bool found = false;
    for (FieldName name = 0; name < FIELD_NAMES; name++) found = found || is_numbered(file, field_name(name), "npy");
    for (MeshFormat format = 0; format < MESH_FORMATS; format++)
        found = found || is_numbered(file, "surface", mesh_format_name(format));
    return found;
}

/* A row is there whole or not at all. */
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

bool bake_folder_open(BakeFolder *folder, const char *path, bool has_water, Error *error)
{
    *folder = (BakeFolder){path, has_water, -1};
    if (!file_make_folder(path, error)) return false;
    DIR *listing = opendir(path);
    if (!listing) return file_write_failed(path, errno, error);
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (is_frame(entry->d_name)) unlinkat(dirfd(listing), entry->d_name, 0);
    folder->stats_file = openat(dirfd(listing), "stats.csv", O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    const int cause = errno;
    closedir(listing);
    if (folder->stats_file < 0) return file_write_failed(path, cause, error);
#define COLUMNS "frame,time,steps,solver_seconds,solver_bytes,max_speed"
    return add_row(folder,
                   has_water ? COLUMNS ",mass,liquid_updates,mass_entered,mass_left,volume,time_step\n" : COLUMNS "\n",
                   error);
}

bool bake_folder_add_field(const BakeFolder *folder, FieldName name, int64_t frame, const Field *field, Error *error)
{
    char path[PATH_MAX + 64];
    snprintf(path, sizeof path, "%s/%s_%04lld.npy", folder->path, field_name(name), (long long)frame);
    return npy_write(path, field, error);
}

bool bake_folder_add_mesh(const BakeFolder *folder, MeshFormat format, int64_t frame, const Mesh *mesh, Error *error)
{
    char path[PATH_MAX + 64];
    snprintf(path, sizeof path, "%s/surface_%04lld.%s", folder->path, (long long)frame, mesh_format_name(format));
    return mesh_write(path, format, mesh, error);
}

bool bake_folder_add_stats(const BakeFolder *folder, const BakeStats *stats, Error *error)
{
    char row[512], water[256] = "";
    if (folder->has_water)
        snprintf(water, sizeof water, ",%.12g,%lld,%.12g,%.12g,%.9g,%.7g", stats->mass,
                 (long long)stats->liquid_updates, stats->mass_entered, stats->mass_left, stats->volume,
                 stats->time_step);
    snprintf(row, sizeof row, "%lld,%.10g,%lld,%.6f,%zu,%.7g%s\n", (long long)stats->frame, stats->time,
             (long long)stats->steps, stats->solver_seconds, stats->solver_bytes, stats->max_speed, water);
    return add_row(folder, row, error);
}

void bake_folder_close(BakeFolder *folder)
{
    if (folder->stats_file >= 0) close(folder->stats_file);
    folder->stats_file = -1;
}
