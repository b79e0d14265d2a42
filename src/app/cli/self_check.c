#include "app/cli/self_check.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/base/embedded.h"
#include "core/base/numbers.h"
#include "sim/world/world.h"

typedef enum { MEAN_X, MEAN_Y, MEAN_VALUE } Statistic; /* the first two are the centroid, weighted by the value */

typedef struct {
    const char *name, *scene, *unit;
    double seconds;
    FieldName field;
    Statistic statistic; /* of the field's first channel, over a domain whose sides are 1 m */
    double expected, tolerance;
} SelfCheck;

static const SelfCheck checks[] = {
    {"a stream carries dye", "stream", "m", 0.5, FIELD_DYE, MEAN_X, 0.25 + 0.8 * 0.5, 0.01},
    {"a moving wall shears the fluid", "shear", "m/s", 1, FIELD_VELOCITY, MEAN_VALUE, 0.5, 0.005},
    {"a drop falls", "fall", "m", 0.25, FIELD_FILL, MEAN_Y, 0.75 - 9.81 * 0.25 * 0.25 / 2, 0.02},
    {"a pool bears its weight", "pool", "Pa", 0.5, FIELD_PRESSURE, MEAN_VALUE, 1000 * 9.81 * 0.5 * 0.5 / 2, 100},
    {"a broken dam keeps its water", "dam", "m³", 0.5, FIELD_FILL, MEAN_VALUE, 0.25, 0.01},
};

static double statistic_of(const Field *field, Statistic statistic)
{
    const size_t count = field_cell_count(field), width = (size_t)field->cells[0], height = (size_t)field->cells[1];
    double sum = 0, moment = 0;
    for (size_t cell = 0; cell < count; cell++) {
        const size_t position = statistic == MEAN_X ? cell % width : cell / width % height;
        sum += field->values[cell * field->channels];
        moment += field->values[cell * field->channels] * ((double)position + 0.5);
    }
    return statistic == MEAN_VALUE ? sum / (double)count
                                   : moment / sum / (double)(statistic == MEAN_X ? width : height);
}

static bool run_check(Compute *compute, const SelfCheck *check, double *found, Error *error)
{
    char path[64];
    snprintf(path, sizeof path, "assets/checks/%s.ini", check->scene);
    Scene *scene = scene_parse(embedded_text(path), path, (Overrides){0}, error);
    World *world = scene ? world_create(compute, scene, error) : NULL;
    bool good = world != NULL;
    while (good && world_time(world) + world_time_step(world) / 2 < check->seconds) good = world_step(world, error);
    Field field = {0};
    good = good && world_read_field(world, check->field, &field, error);
    if (good) *found = statistic_of(&field, check->statistic);
    free(field.values);
    world_destroy(world);
    free(scene);
    return good;
}

bool self_check(Compute *compute, bool to_the_end, Error *error)
{
    bool all_right = true;
    for (const SelfCheck *check = checks; check < checks + COUNT_OF(checks) && (all_right || to_the_end); check++) {
        double found = NAN;
        if (!run_check(compute, check, &found, error)) return false;
        const bool is_right = fabs(found - check->expected) <= check->tolerance;
        printf("  %s  %s: %.4g %s; theory gives %.4g\n", is_right ? "right" : "WRONG", check->name, found, check->unit,
               check->expected);
        all_right &= is_right;
    }
    return all_right || FAIL(error, "it computes wrong results; update its driver, or choose another --device");
}
