/* What both of the sea's schemes do to a cell after they have advanced it: the sponge layer, and the limiters. */
#pragma once

#include "kernels/sim/sea/cell.cl"

#define MAX_FROUDE 0.9f              /* the schemes are unstable in supercritical flow, past 1 */
#define MAX_SEA_SPEED 0.25f          /* cells in a step */
#define MAX_WAVE_SPEED_SQUARED 0.55f /* the greatest g h: the CFL limit of the squared wave speed */
#define SPONGE_STRENGTH 9.0f /* a long wave that crosses the sponge layer once keeps exp(-SPONGE_STRENGTH / 3) */

/* Returns the fraction that a step leaves in the sponge layer, whose damping grows quadratically toward the edge.
 * Elevation and discharge decay alike, so the layer matches the sea's impedance and hardly reflects. */
INLINE lanes sponge_factor(Span span, Grid grid, SeaParameters parameters)
{
    if (parameters.sponge <= 0.0f) return 1.0f;
    lanes inside = 1e9f;
    UNROLLED_FOR (int axis = 0; axis < 2; axis++) {
        const lanes at = to_float(coordinate(span, axis));
        inside = lesser(inside, lesser(at, grid.cells[axis] - 1.0f - at));
    }
    const lanes deep = saturate(1.0f - inside * (1.0f / parameters.sponge));
    return 1.0f - lesser(parameters.sponge_rate * SPONGE_STRENGTH * deep * deep, 0.5f);
}

INLINE lanes limit_elevation(lanes elevation, SeaParameters parameters)
{
    return within(elevation, SHALLOWEST - 1.0f, MAX_WAVE_SPEED_SQUARED / parameters.gravity - 1.0f);
}

/* Returns the square of the greatest discharge that water of this height may have. */
INLINE lanes max_discharge_squared(lanes height, SeaParameters parameters)
{
    return height * height *
           lesser(MAX_FROUDE * MAX_FROUDE * parameters.gravity * height, MAX_SEA_SPEED * MAX_SEA_SPEED);
}

/* Adds the cells under the mask to `limited`, but for those that a 3D region hides. */
INLINE void count_limited(__global int *limited, int_lanes mask, Span span, SeaParameters parameters)
{
    const lanes x = to_float(coordinate(span, 0)), z = span.at[1];
    const int_lanes is_seen = (x < parameters.region[0][0]) | (x > parameters.region[1][0]) |
                              (z < parameters.region[0][1]) | (z > parameters.region[1][1]);
    const int count = sum_of_lanes(mask & is_seen ? (lanes)1.0f : (lanes)0.0f);
    if (count && atomic_add(limited, count) > MOST_SEA_CLAMPS) atomic_sub(limited, count);
}
