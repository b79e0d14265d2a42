/* The keys of [particles], and what no single one of them can settle. */
#include "scene/part_keys.h"
#include "scene/resolve.h"

// clang-format off
const Parameter particle_keys[] = {
    {KEY(CloudSettings, count), TYPE_INTEGER, "100000", 1, MAX_PARTICLES, "", FIXED, "How many there are.", NULL},
    SHAPE_KEYS(LIVE),
    {0},
};
// clang-format on

bool resolve_clouds(Scene *scene, const Entries *entries, Error *error)
{
    (void)scene, (void)entries, (void)error;
    return true;
}
