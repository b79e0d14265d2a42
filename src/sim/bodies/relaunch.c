#include "sim/bodies/relaunch.h"

#include <string.h>

static const double estimate_error = 2; /* cells by which the host's pose may miss the device's */

static void relaunch(Bodies *bodies, const LbmSolver *lbm, int index)
{
    Shapes *shapes = bodies->shapes;
    const Part *part = &shapes->scene->obstacles.at[index];
    ObstacleMotion *motion = &shapes->obstacle_motions[index];
    memset(motion->lag, 0, sizeof motion->lag);
    memset(motion->velocity, 0, sizeof motion->velocity);
    memset(motion->angular_velocity, 0, sizeof motion->angular_velocity);
    memset(motion->orientation, 0, sizeof motion->orientation);
    motion->orientation[part->axis] = sinf(glm_rad((float)part->angle) / 2);
    motion->orientation[3] = cosf(glm_rad((float)part->angle) / 2);
    motion->away_seconds = 0;
    /* Its box is still that of the place that it leaves, so the next step frees the cells there. */
    BodyState state = body_state_at_rest(shapes, index);
    glm_vec3_adds(state.box_reach, (float)(estimate_error * lbm->cell_size), state.box_reach);
    compute_write(shapes->compute, bodies->device.states, (size_t)index * sizeof state, sizeof state, &state);
}

void bodies_relaunch(Bodies *bodies, const LbmSolver *lbm)
{
    /* In these steps no read of the poses is under way, which would bring the old one back. */
    if (lbm->steps == 0 || lbm->steps % TILE_UPDATE_INTERVAL != 0) return;
    const Parts *obstacles = &lbm->scene->obstacles;
    for (int i = 0; i < obstacles->count; i++)
        if (part_floats(&obstacles->at[i]) &&
            bodies->shapes->obstacle_motions[i].away_seconds > obstacles->at[i].return_after)
            relaunch(bodies, lbm, i);
}
