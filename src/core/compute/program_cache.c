#include "core/compute/program_cache.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"

enum { LARGEST_BINARY = 256 << 20 };

static bool cache_folder(const Compute *compute, char folder[PATH_MAX])
{
    const char *own = getenv("UNDINE_CACHE"), *shared = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (own) return snprintf(folder, PATH_MAX, "%s", own) > 0;
    /* PoCL has a cache of its own. Asking it for a binary makes it compile every kernel twice, which doubles the
     * time of a first start. */
    if (strstr(compute->device.platform, "Portable Computing Language")) return false;
    if (shared && *shared) return snprintf(folder, PATH_MAX, "%s/undine", shared) > 0;
    return home && snprintf(folder, PATH_MAX, "%s/.cache/undine", home) > 0;
}

static bool entry_path(const Compute *compute, const char *source, const char *options, char path[PATH_MAX])
{
    const char *const key[] = {compute->device.platform, compute->device.name, compute->device.driver, options, source};
    uint64_t hash = HASH_START;
    for (int i = 0; i < COUNT_OF(key); i++) hash = hash_bytes(hash, key[i], strlen(key[i]) + 1);
    char folder[PATH_MAX];
    Error ignored;
    return cache_folder(compute, folder) && file_make_folder(folder, &ignored) &&
           snprintf(path, PATH_MAX, "%s/%016" PRIx64 ".program", folder, hash) < PATH_MAX;
}

cl_program program_cache_load(const Compute *compute, const char *source, const char *options)
{
    char path[PATH_MAX];
    size_t size = 0;
    Error ignored;
    char *entry = entry_path(compute, source, options, path) ? file_read(path, LARGEST_BINARY, &size, &ignored) : NULL;
    if (!entry) return NULL;

    /* Drivers crash on damaged binaries, so each is stored behind its checksum. */
    cl_program program = NULL;
    uint64_t checksum;
    if (size > sizeof checksum) {
        memcpy(&checksum, entry, sizeof checksum);
        const unsigned char *binary = (const unsigned char *)entry + sizeof checksum;
        size -= sizeof checksum;
        if (checksum == hash_bytes(HASH_START, binary, size))
            program = clCreateProgramWithBinary(compute->context, 1, &compute->device.id, &size, &binary, NULL, NULL);
    }
    free(entry);
    if (program && clBuildProgram(program, 1, &compute->device.id, options, NULL, NULL) != CL_SUCCESS) {
        clReleaseProgram(program);
        return NULL;
    }
    return program;
}

void program_cache_store(const Compute *compute, const char *source, const char *options, cl_program program)
{
    char path[PATH_MAX];
    size_t size = 0;
    if (!entry_path(compute, source, options, path) ||
        clGetProgramInfo(program, CL_PROGRAM_BINARY_SIZES, sizeof size, &size, NULL) != CL_SUCCESS || size == 0)
        return;
    unsigned char *binary = malloc(size);
    if (binary && clGetProgramInfo(program, CL_PROGRAM_BINARIES, sizeof binary, &binary, NULL) == CL_SUCCESS) {
        const uint64_t checksum = hash_bytes(HASH_START, binary, size);
        Error ignored;
        file_write(path, &checksum, sizeof checksum, binary, size, &ignored);
    }
    free(binary);
}
