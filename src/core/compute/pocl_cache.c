#include "core/compute/pocl_cache.h"

#include <dirent.h>
#include <endian.h>
#include <fcntl.h>
#include <link.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/file.h"

/* A program's folder is named by a hash in the letters A to P, as AB/CDE…, and holds program.bc and
 * KERNEL/GROUP-SIZE/KERNEL.so. */
enum { DEPTH_BUCKETS, DEPTH_PROGRAMS, DEPTH_PROGRAM, DEPTH_KERNEL, DEPTH_VARIANT };
enum { LARGE_CACHE_FILES = 400, BOOT_ID_SIZE = 36, BITCODE_STRING_TABLE = 23 };

void pocl_cache_folder(char folder[PATH_MAX])
{
    const char *own = getenv("POCL_CACHE_DIR"), *shared = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (own)
        snprintf(folder, PATH_MAX, "%s", own);
    else if (shared && *shared)
        snprintf(folder, PATH_MAX, "%s/pocl/kcache", shared);
    else if (home)
        snprintf(folder, PATH_MAX, "%s/.cache/pocl/kcache", home);
    else
        snprintf(folder, PATH_MAX, "/tmp/pocl/kcache");
}

static bool read_at(int file, off_t offset, void *to, size_t bytes)
{
    return pread(file, to, bytes, offset) == (ssize_t)bytes;
}

/* Linkers put the table of sections at the end of the file. */
static bool library_is_whole(int file)
{
    ElfW(Ehdr) header;
    ElfW(Shdr) last;
    if (!read_at(file, 0, &header, sizeof header)) return false;
    if (header.e_ehsize != sizeof header) return header.e_ehsize != 0; /* made for another kind of processor */
    return header.e_shnum == 0 ||
           (read_at(file, (off_t)(header.e_shoff + (header.e_shnum - 1) * sizeof last), &last, sizeof last) &&
            last.sh_type != SHT_NULL);
}

/* LLVM's bitcode is a row of blocks, and the table of strings is the last. A block starts with a word that holds 1 in
 * two bits and then its kind, and a word that counts the words to come. */
static bool bitcode_is_whole(int file)
{
    uint32_t start[2], last;
    off_t offset = sizeof(uint32_t);
    while (read_at(file, offset, start, sizeof start) && (le32toh(start[0]) & 3) == 1) {
        offset += (off_t)sizeof start + (off_t)le32toh(start[1]) * (off_t)sizeof last;
        if ((le32toh(start[0]) >> 2 & 0xff) == BITCODE_STRING_TABLE)
            return read_at(file, offset - (off_t)sizeof last, &last, sizeof last);
    }
    return false;
}

/* A file that cannot be opened, or is of an unknown format, is left alone. */
static bool is_damaged(int folder, const char *name)
{
    const int file = openat(folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) return false;
    char magic[4];
    const bool damaged = !read_at(file, 0, magic, sizeof magic) || magic[0] == 0 ||
                         (memcmp(magic, ELFMAG, sizeof magic) == 0 && !library_is_whole(file)) ||
                         (memcmp(magic, "BC\xc0\xde", sizeof magic) == 0 && !bitcode_is_whole(file));
    close(file);
    return damaged;
}

static bool is_compiled(const char *name, int depth)
{
    const char *extension = strrchr(name, '.');
    return depth == DEPTH_PROGRAM ? strcmp(name, "program.bc") == 0
                                  : depth == DEPTH_VARIANT && extension && strcmp(extension, ".so") == 0;
}

/* POCL_CACHE_DIR may name a folder that holds other things too. */
static bool leads_on(const char *name, int depth)
{
    const size_t letters = strspn(name, "ABCDEFGHIJKLMNOP");
    if (depth == DEPTH_BUCKETS) return letters == 2 && !name[letters];
    if (depth == DEPTH_PROGRAMS) return letters > 30 && !name[letters];
    return depth < DEPTH_VARIANT && name[0] != '.';
}

/* Closes the folder, and returns how many files it has checked. */
static int mend_folder(int folder, int depth) // NOLINT(misc-no-recursion): five levels at most
{
    DIR *entries = folder >= 0 ? fdopendir(folder) : NULL;
    if (!entries) {
        if (folder >= 0) close(folder);
        return 0;
    }
    int checked = 0;
    for (const struct dirent *entry; (entry = readdir(entries));) {
        const char *name = entry->d_name;
        if (is_compiled(name, depth)) {
            if (is_damaged(folder, name)) unlinkat(folder, name, 0);
            checked++;
        } else if (entry->d_type != DT_REG && leads_on(name, depth)) {
            checked += mend_folder(openat(folder, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC), depth + 1);
        }
    }
    closedir(entries);
    return checked;
}

static bool read_boot_id(const char *path, char id[BOOT_ID_SIZE])
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    const bool whole = read_at(file, 0, id, BOOT_ID_SIZE);
    close(file);
    return whole;
}

void pocl_cache_mend(bool always)
{
    char folder[PATH_MAX], stamp[PATH_MAX + 32], boot[BOOT_ID_SIZE], checked_in[BOOT_ID_SIZE];
    pocl_cache_folder(folder);
    snprintf(stamp, sizeof stamp, "%s/undine-checked", folder);
    const bool knows_boot = read_boot_id("/proc/sys/kernel/random/boot_id", boot);
    if (!always && knows_boot && read_boot_id(stamp, checked_in) && memcmp(boot, checked_in, sizeof boot) == 0) return;
    Error ignored;
    if (mend_folder(open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC), DEPTH_BUCKETS) > LARGE_CACHE_FILES && knows_boot)
        file_write(stamp, boot, sizeof boot, NULL, 0, &ignored);
}
