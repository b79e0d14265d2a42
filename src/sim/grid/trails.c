#include "sim/grid/trails.h"

#include <math.h>

enum { MOST_COPIES = 1024 }; /* bounds the cost of a leap from far outside the domain */

void trails_reset(EmitterTrails *trails, const MacGrid *mac)
{
    for (int i = 0; i < MAX_PARTS; i++)
        for (int axis = 0; axis < 3; axis++) trails->centres[i][axis] = NAN;
    trails_advance(trails, mac);
}

void trails_advance(EmitterTrails *trails, const MacGrid *mac)
{
    const Parts *emitters = &mac->scene->emitters;
    for (int i = 0; i < emitters->count; i++) {
        const bool acts = part_acts(&emitters->at[i], mac_grid_time(mac)), acted = isfinite(trails->centres[i][0]);
        const Shape bounds = shapes_bounds(mac->shapes, &emitters->at[i]);
        double travel = 0;
        for (int axis = 0; axis < mac->dimensions && acts && acted; axis++)
            travel = hypot(travel, bounds.centre[axis] - trails->centres[i][axis]);
        const bool has_jumped =
            shapes_emitter_jumped(mac->shapes, &emitters->at[i], travel, mac->shapes->time, mac_grid_time_step(mac));
        trails->starts[i] = acts && (!acted || has_jumped);
        for (int axis = 0; axis < mac->dimensions; axis++) {
            trails->moves[i][axis] = acts && !trails->starts[i] ? bounds.centre[axis] - trails->centres[i][axis] : 0;
            trails->centres[i][axis] = acts ? bounds.centre[axis] : NAN;
        }
    }
}

void trails_serialize(EmitterTrails *trails, const MacGrid *mac, Archive *archive)
{
    if (archive_version(archive) < 4)
        trails_reset(trails, mac);
    else
        archive_serialize(archive, "emitter_centres", trails->centres,
                          (size_t)mac->scene->emitters.count * sizeof *trails->centres);
}

Trail trail_of(const EmitterTrails *trails, int emitter, Shape shape, float cell_size)
{
    const float *move = trails->moves[emitter], length = hypotf(hypotf(move[0], move[1]), move[2]);
    if (!(length > 0 && isfinite(length))) return (Trail){0};
    /* Spheres of radius r that are d apart leave notches of d² / 8r, which this keeps to a sixteenth of a cell. */
    const float spacing = fmaxf(cell_size / 2, sqrtf(shape.radius * cell_size / 2));
    const float gaps = fminf(ceilf(length / spacing), MOST_COPIES);
    /* The last step has acted at the far end. */
    return (Trail){(int)gaps - 1, {-move[0] / gaps, -move[1] / gaps, -move[2] / gaps}};
}
