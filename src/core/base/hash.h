/* Hashes that stand in for random numbers, so that a result depends on nothing but its inputs. */
#pragma once

#include <stdint.h>

/* The integer hash lowbias32, by Chris Wellons. */
static inline uint32_t hash_mix(uint32_t bits)
{
    bits = (bits ^ bits >> 16) * 0x7feb352dU;
    bits = (bits ^ bits >> 15) * 0x846ca68bU;
    return bits ^ bits >> 16;
}

static inline uint32_t hash_pair(uint32_t first, uint32_t second)
{
    return hash_mix(hash_mix(first + 0x9e3779b9U) + second);
}

/* Maps a hash to [0, 1). */
static inline float hash_unit(uint32_t bits)
{
    return (float)(bits >> 8) * 0x1p-24F;
}

#define HASH_START 0xcbf29ce484222325ULL

/* FNV-1a, continued from `hash`. */
static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, uint64_t count)
{
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): it does not know the bytes of a double
    for (uint64_t i = 0; i < count; i++) hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3ULL;
    return hash;
}
