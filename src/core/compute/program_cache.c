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

bool cache_entry_path(const Device *device, uint64_t key, const char *extension, char path[PATH_MAX])
{
    const char *own = getenv("UNDINE_CACHE"), *shared = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    char folder[PATH_MAX] = "";
    if (own)
        snprintf(folder, sizeof folder, "%s", own);
    else if (shared && *shared)
        snprintf(folder, sizeof folder, "%s/undine", shared);
    else if (home)
        snprintf(folder, sizeof folder, "%s/.cache/undine", home);
    const char *const names[] = {device->platform, device->name, device->driver};
    for (int i = 0; i < COUNT_OF(names); i++) key = hash_bytes(key, names[i], strlen(names[i]) + 1);
    Error ignored;
    return *folder && file_make_folder(folder, &ignored) &&
           snprintf(path, PATH_MAX, "%s/%016" PRIx64 ".%s", folder, key, extension) < PATH_MAX;
}

bool program_cache_path(const Compute *compute, const char *source, const char *options, const char *extension,
                        char path[PATH_MAX])
{
    /* PoCL has a cache of its own. Asking it for a binary makes it compile every kernel twice, which doubles the
     * time of a first start. */
    if (device_is_pocl(&compute->device) && !getenv("UNDINE_CACHE")) return false;
    const uint64_t key = hash_bytes(hash_bytes(HASH_START, options, strlen(options) + 1), source, strlen(source));
    return cache_entry_path(&compute->device, key, extension, path);
}

cl_program program_cache_load(const Compute *compute, const char *source, const char *options)
{
    char path[PATH_MAX];
    size_t size = 0;
    Error ignored;
    char *entry = program_cache_path(compute, source, options, "program", path)
                      ? file_read(path, LARGEST_BINARY, &size, &ignored)
                      : NULL;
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
    if (!program_cache_path(compute, source, options, "program", path) ||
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
