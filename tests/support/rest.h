/* Still water of random depth, offset and resolution, for the quick and the long tests of rest. */
#pragma once

#include <stdio.h>

#include "support/pool.h"

typedef enum { REST_POOL, REST_POOL_BETWEEN_ROWS, REST_SHORE, REST_KINDS } RestKind;

/* A shore is a slab that is turned so that it rises out of the water, with any slip. */
static inline World *open_still_water(uint32_t *seed, RestKind kind, int dimensions)
{
    const bool is_3d = dimensions == 3;
    const int cells = (int)(is_3d ? random_between(seed, 12, 17) : random_between(seed, 24, 49));
    const double rows = random_between(seed, 0.2F, 0.4F) * (double)cells;
    char text[512];
    const int length = snprintf(
        text, sizeof text, "[domain]\nsize = 2 1.2%s\ncells = %d\nwalls = %s\n[water]\n[fill]\nbox = 0 0%s 2 %.9f%s\n",
        is_3d ? " 0.7" : "", cells, random_between(seed, 0, 1) < 0.5F ? "no-slip" : "free-slip", is_3d ? " 0" : "",
        (kind == REST_POOL_BETWEEN_ROWS ? floor(rows) : rows) * 2 / cells, is_3d ? " 1" : "");
    const float angle = random_between(seed, 25, 60), slip = random_between(seed, 0, 1);
    if (kind == REST_SHORE)
        snprintf(text + length, sizeof text - (size_t)length, "[obstacle]\nbox = %s\nangle = %f\nslip = %f\n",
                 is_3d ? "-1 -0.4 -1 4.4 0.4 2" : "-1 -0.4 4.4 0.4", angle, slip);
    return open_world(text, NULL, 0);
}

/* Returns the greatest speed in m/s at twenty moments. Destroys the world. */
static inline double fastest_within(World *world, double seconds)
{
    double fastest = 0;
    for (int look = 1; look <= 20; look++) {
        run_until(world, seconds * look / 20);
        const LbmTotals totals = lbm_totals(lbm_of(world));
        assert_between(totals.max_speed, 0, 100);
        assert_int_equal(totals.clamped, 0);
        fastest = fmax(fastest, totals.max_speed);
    }
    world_destroy(world);
    return fastest;
}
