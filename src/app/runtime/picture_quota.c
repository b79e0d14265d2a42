#include "app/runtime/picture_quota.h"

#include <dirent.h>
#include <fnmatch.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

enum { MOST_PICTURES = 10000 };
static const double most_bytes = 2e9, least_free_bytes = 1e9;

PictureStock picture_stock_of(const char *folder)
{
    PictureStock stock = {0};
    DIR *listing = opendir(folder);
    if (!listing) return stock;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        struct stat facts;
        if (fnmatch("undine-*.png", entry->d_name, 0) != 0 || fstatat(dirfd(listing), entry->d_name, &facts, 0) != 0)
            continue;
        stock.count++;
        stock.bytes += facts.st_size;
    }
    closedir(listing);
    return stock;
}

bool picture_quota_allows(const char *folder, Error *error)
{
    const PictureStock stock = picture_stock_of(folder);
    if (stock.count >= MOST_PICTURES || (double)stock.bytes >= most_bytes)
        return FAIL(error, "%s holds %d pictures in %.1f GB, and visitors can take no more: move some away", folder,
                    stock.count, (double)stock.bytes / 1e9);
    struct statvfs disk;
    return statvfs(folder, &disk) != 0 || (double)disk.f_bavail * (double)disk.f_frsize >= least_free_bytes ||
           FAIL(error, "the disk of %s has less than %g GB free, so visitors can take no pictures: make room", folder,
                least_free_bytes / 1e9);
}
