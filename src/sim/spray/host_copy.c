#include "sim/spray/host_copy.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

_Static_assert(sizeof(SprayParticle) == sizeof(float[SPRAY_PLANES]) &&
                   offsetof(SprayParticle, velocity) == sizeof(float[SPRAY_VELOCITY]) &&
                   offsetof(SprayParticle, mass) == sizeof(float[SPRAY_MASS]),
               "a particle has a word for each plane");

enum { MOST_SLOTS = 1 << 26 };

static int flags_at(const float *pool, int slot)
{
    int flags;
    memcpy(&flags, pool + SPRAY_INDEX(slot, SPRAY_FLAGS), sizeof flags);
    return flags;
}

static bool is_present(int flags)
{
    return (flags & SPRAY_KIND) > SPRAY_LEFT && !(flags & SPRAY_LANDS);
}

SprayParticle *spray_read(SprayPoints points, Compute *compute, int *count, Error *error)
{
    const float *pool = points.slots ? compute_map(compute, points.pool) : NULL;
    size_t room = 1;
    for (int slot = 0; pool && slot < points.slots; slot++) room += is_present(flags_at(pool, slot));
    SprayParticle *particles = malloc(room * sizeof *particles);
    *count = 0;
    for (int slot = 0; pool && particles && slot < points.slots; slot++) {
        if (!is_present(flags_at(pool, slot))) continue;
        char *words = (char *)&particles[(*count)++];
        for (int plane = 0; plane < SPRAY_PLANES; plane++)
            memcpy(words + plane * sizeof(float), pool + SPRAY_INDEX(slot, plane), sizeof(float));
    }
    if (pool) compute_unmap(compute, points.pool, pool);
    if ((particles || OUT_OF_MEMORY(error)) && compute_check(compute, error)) return particles;
    free(particles);
    return NULL;
}

bool spray_write(Spray *spray, Compute *compute, const SprayParticle *particles, int count, Error *error)
{
    spray_take_census(spray);
    if (!spray_reserve(spray, compute, max_int(count, 1), error)) return false;
    float *pool = calloc(spray_bytes(spray->capacity), 1);
    if (!pool) return OUT_OF_MEMORY(error);
    spray->census = (SprayCensus){.end = count};
    for (int slot = 0; slot < count; slot++) {
        for (int plane = 0; plane < SPRAY_PLANES; plane++)
            memcpy(pool + SPRAY_INDEX(slot, plane), (const char *)&particles[slot] + plane * sizeof(float),
                   sizeof(float));
        spray->census.drops += SPRAY_HAS_MASS(particles[slot].flags);
        spray->census.whitewater += SPRAY_IS_WHITEWATER(particles[slot].flags);
    }
    compute_write(compute, spray->pool, 0, spray_bytes(spray->capacity), pool);
    free(pool);
    return compute_check(compute, error);
}

double spray_mass(SprayPoints points, Compute *compute)
{
    const float *pool = points.slots ? compute_map(compute, points.pool) : NULL;
    double mass = 0;
    for (int slot = 0; pool && slot < points.slots; slot++) {
        const int flags = flags_at(pool, slot);
        if (is_present(flags) && SPRAY_HAS_MASS(flags)) mass += pool[SPRAY_INDEX(slot, SPRAY_MASS)];
    }
    if (pool) compute_unmap(compute, points.pool, pool);
    return mass;
}

/* Before version 5 each drop and each fleck of foam had records of its own. */
static void read_host_particles(Spray *spray, Compute *compute, Archive *archive)
{
    Error error;
    const int count = archive_serialize_count(archive, "speck_count", 0, MOST_SLOTS);
    SprayParticle *particles = calloc((size_t)count + 1, sizeof *particles);
    int drop_count;
    SERIALIZE(archive, "time", spray->time);
    SERIALIZE(archive, "drop_count", drop_count);
    for (SprayParticle *particle = particles; particles && particle < particles + count; particle++) {
        float life = 0;
        SERIALIZE(archive, "place", particle->position);
        SERIALIZE(archive, "velocity", particle->velocity);
        SERIALIZE(archive, "dye", particle->dye);
        SERIALIZE(archive, "mass", particle->mass);
        SERIALIZE(archive, "radius", particle->radius);
        SERIALIZE(archive, "life", life);
        archive_serialize_flag(archive, "rests", &(bool){false});
        particle->flags = particle->mass > 0 ? SPRAY_DROP : SPRAY_FOAM;
        particle->age = particle->mass > 0 ? 1 : 1 - life;
    }
    const bool good =
        particles ? !count || spray_write(spray, compute, particles, count, &error) : OUT_OF_MEMORY(&error);
    if (!good) archive_fail(archive, &error);
    free(particles);
}

static bool is_sound(const SprayCensus *census)
{
    const int counts[] = {census->drops, census->whitewater, census->end, census->births / 16};
    for (int i = 0; i < COUNT_OF(counts); i++)
        if (counts[i] < 0 || counts[i] > MOST_SLOTS) return false;
    return true;
}

/* Only the slots that the newest census allows for are stored. */
static void serialize_pool(Spray *spray, Compute *compute, Archive *archive)
{
    Error error;
    Spray newest = {.capacity = spray->capacity, .census = *spray_peek_census(spray)};
    const size_t bytes = spray_bytes(spray_used_slots(&newest));
    if (bytes == 0) return;
    float *pool = malloc(bytes);
    if (!pool) {
        OUT_OF_MEMORY(&error);
        archive_fail(archive, &error);
        return;
    }
    if (!archive_reads(archive)) compute_read(compute, spray->pool, 0, bytes, pool);
    archive_serialize(archive, "spray", pool, bytes);
    if (archive_reads(archive) && archive_is_good(archive)) compute_write(compute, spray->pool, 0, bytes, pool);
    free(pool);
}

void spray_serialize(Spray *spray, Compute *compute, Archive *archive)
{
    Error error;
    if (archive_reads(archive)) spray_release(spray, compute);
    if (archive_version(archive) < 5) {
        read_host_particles(spray, compute, archive);
        return;
    }
    int capacity = spray->capacity;
    spray_peek_census(spray);
    SERIALIZE(archive, "spray_capacity", capacity);
    SERIALIZE(archive, "time", spray->time);
    SERIALIZE(archive, "census", spray->census);
    SERIALIZE(archive, "next_census", spray->arrived);
    archive_serialize_flag(archive, "is_reporting", &spray->is_reporting);
    SERIALIZE(archive, "cell_mass", spray->cell_mass);
    SERIALIZE(archive, "mass_left", spray->mass_left);
    if (!archive_require(
            archive, capacity >= 0 && capacity <= MOST_SLOTS && is_sound(&spray->census) && is_sound(&spray->arrived),
            "census"))
        return;
    if (spray_reserve(spray, compute, capacity, &error))
        serialize_pool(spray, compute, archive);
    else
        archive_fail(archive, &error);
}
