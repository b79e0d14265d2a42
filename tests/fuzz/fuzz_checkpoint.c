/* A checkpoint is refused, or its world can be stepped. The input is tried as a file, and then as changes to the
 * records of a sound one, under a right checksum. */
#include <sys/mman.h>
#include <unistd.h>
#include <zstd.h>

#include "fuzz/fuzz.h"
#include "undine/undine.h"

enum { HEADING = 16, MOST = 1 << 20, WORLDS = 2 };

static undine_world *worlds[WORLDS];
static uint8_t records[WORLDS][MOST], changed[MOST], packed[2 * MOST];
static size_t sizes[WORLDS];

/* The OpenCL driver keeps memory, with no frames by which to tell it from ours. */
int __lsan_is_turned_off(void); // NOLINT(bugprone-reserved-identifier)
int __lsan_is_turned_off(void)  // NOLINT(bugprone-reserved-identifier)
{
    return 1;
}

int LLVMFuzzerInitialize(int *count, char ***words)
{
    static const char *const scenes[WORLDS] = {SOURCE_DIR "/tests/stored/version-1-water.ini",
                                               SOURCE_DIR "/tests/stored/version-1-smoke.ini"};
    for (int i = 0; i < WORLDS; i++) {
        Error error;
        size_t size;
        REQUIRE(!undine_world_create(&worlds[i], scenes[i], NULL, -1, NULL) &&
                !undine_world_run(worlds[i], 0.3, NULL, NULL, NULL) &&
                !undine_world_save(worlds[i], "sound.undine", "", NULL));
        char *bytes = file_read("sound.undine", MOST, &size, &error);
        REQUIRE(bytes && !ZSTD_isError(sizes[i] = ZSTD_decompress(records[i], MOST, bytes + HEADING, size - HEADING)));
        memcpy(packed, bytes, HEADING);
        add_seed(*words, i ? "smoke" : "water", (Text){bytes, size});
    }
    return 0;
}

static void load(undine_world *world, const uint8_t *bytes, size_t size)
{
    char path[64];
    const int file = memfd_create("checkpoint", 0);
    REQUIRE(write(file, bytes, size) == (ssize_t)size);
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    if (undine_world_load(world, path, NULL) == UNDINE_OK)
        for (int step = 0; step < 9 && undine_world_step(world, NULL) == UNDINE_OK;) step++;
    close(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const size_t which = size % WORLDS;
    load(worlds[which], bytes, size);
    memcpy(changed, records[which], sizes[which]);
    for (size_t i = 0; i + 4 <= size && i < 64; i += 4)
        changed[(size_t)(bytes[i] | bytes[i + 1] << 8 | bytes[i + 2] << 16) % sizes[which]] = bytes[i + 3];
    ZSTD_CCtx *packer = ZSTD_createCCtx();
    ZSTD_CCtx_setParameter(packer, ZSTD_c_checksumFlag, 1);
    load(worlds[which], packed, HEADING + ZSTD_compress2(packer, packed + HEADING, MOST, changed, sizes[which]));
    ZSTD_freeCCtx(packer);
    return 0;
}
