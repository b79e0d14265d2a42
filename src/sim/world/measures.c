#include "sim/world/measures.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/spray/host_copy.h"
#include "sim/world/state.h"
#include "sim/world/view.h"

enum { MEASURED_SIDE = 80 };

static const double least_speed = 0.05;

/* Values on the device, with y up. Strides are in floats. */
typedef struct {
    cl_mem buffer;
    size_t first, along_x, along_y, along_channel;
    int cells[2];
    double scale[2];
} StridedPlane;

static bool sample(Compute *compute, StridedPlane plane, int longest_side, Field *field, Error *error)
{
    const int skip = divide_up(max_int(plane.cells[0], plane.cells[1]), longest_side);
    *field = (Field){2, {max_int(plane.cells[0] / skip, 1), max_int(plane.cells[1] / skip, 1), 1}, 2, NULL};
    const float *from = field_allocate(field, error) ? compute_map(compute, plane.buffer) : NULL;
    float *to = field->values;
    for (int y = field->cells[1] - 1; from && y >= 0; y--)
        for (int x = 0; x < field->cells[0]; x++) {
            const float *at = from + plane.first +
                              (size_t)((2 * x + 1) * plane.cells[0] / (2 * field->cells[0])) * plane.along_x +
                              (size_t)((2 * y + 1) * plane.cells[1] / (2 * field->cells[1])) * plane.along_y;
            *to++ = (float)(plane.scale[0] * at[0]);
            *to++ = (float)(-plane.scale[1] * at[plane.along_channel]);
        }
    compute_unmap(compute, plane.buffer, from);
    return field->values != NULL;
}

bool world_flow_field(World *world, int longest_side, Field *field, Error *error)
{
    const Scene *scene = world->scene;
    if (!world->fluid->type->read_block) {
        *field = (Field){2, {1, 1, 1}, 2, NULL}; /* a height map has no flow in a vertical plane */
        return field_allocate(field, error);
    }
    int cells[3];
    scene_cells(scene, scene->domain.cells, cells);
    const int low[3] = {0, 0, cells[2] / 2}, sides[3] = {cells[0], cells[1], 1};
    const double cells_in_metre = scene->domain.time_scale / scene_cell_size(scene);
    const StridedPlane plane = {
        world_read_block(world, BLOCK_FLOW, low, sides),       0, 4, 4 * (size_t)cells[0], 1, {cells[0], cells[1]},
        {cells_in_metre / cells[0], cells_in_metre / cells[1]}};
    return sample(world->compute, plane, longest_side, field, error);
}

bool world_motion_field(World *world, const CameraInput *camera, int longest_side, Field *field, Error *error)
{
    *field = (Field){.dimensions = 2, .channels = 2};
    if (camera->motion_seconds <= 0) return true;
    const Grid *grid = &camera->motion_grid;
    const double pixels_in_metre = world->scene->domain.time_scale / camera_motion_pixel_size(camera, world->scene);
    const size_t first = (size_t)grid_index(grid, 0, 0, 0);
    const StridedPlane plane = {camera->motion,
                                first,
                                1,
                                (size_t)grid_index(grid, 0, 1, 0) - first,
                                (size_t)grid->plane,
                                {grid->cells[0], grid->cells[1]},
                                {pixels_in_metre / grid->cells[0], pixels_in_metre / grid->cells[1]}};
    return sample(world->compute, plane, longest_side, field, error);
}

Measures measures_of(const Field *velocity)
{
    const int width = velocity->cells[0], height = velocity->cells[1];
    const double count = width * height, aspect = (double)width / max_int(height, 1);
    Measures sums = {0};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            const float *at = velocity->values + 2 * ((size_t)y * (size_t)width + (size_t)x);
            const double speed = sqrt(aspect * aspect * at[0] * at[0] + (double)at[1] * at[1]),
                         position[2] = {(x + 0.5) / width, (y + 0.5) / height};
            sums.share += (speed > least_speed) / count;
            sums.speed += speed / count;
            sums.fastest = fmax(sums.fastest, speed);
            if (x > 0 && y > 0)
                sums.swirl +=
                    fabs((double)(at[1] - at[-1]) * height - (double)(at[0] - at[-2L * width]) * width) / count;
            for (int axis = 0; axis < 2; axis++) {
                sums.position[axis] += speed * position[axis] / count;
                sums.way[axis] += speed * at[axis] / count;
            }
        }
    for (int axis = 0; axis < 2; axis++) {
        sums.position[axis] = sums.speed > 0 ? sums.position[axis] / sums.speed : 0.5;
        sums.way[axis] = sums.speed > 0 ? sums.way[axis] / sums.speed : 0;
    }
    return sums;
}

Measures world_measure_motion(World *world, const CameraInput *camera)
{
    Field motion;
    Error ignored;
    if (!world_motion_field(world, camera, MEASURED_SIDE, &motion, &ignored)) motion = (Field){0};
    const Measures measures = measures_of(&motion);
    free(motion.values);
    return measures;
}

static bool spray_field(World *world, int most, Field *field, Error *error)
{
    int count;
    SprayParticle *particles = spray_read(world_outputs(world).spray, world->compute, &count, error);
    *field = (Field){2, {min_int(count, most), 1, 1}, 3, NULL};
    const bool good = particles && (count == 0 || field_allocate(field, error));
    double sides[3];
    scene_sides(world->scene, sides);
    for (int i = 0; good && i < field->cells[0]; i++)
        for (int axis = 0; axis < min_int(world->scene->dimensions, 3); axis++) {
            const double share = particles[i].position[axis] / sides[axis];
            field->values[3 * i + axis] = (float)(axis == 1 ? 1 - share : share);
        }
    free(particles);
    return good;
}

bool world_particle_field(World *world, int most, Field *field, Error *error)
{
    const Cloud *cloud = world->scene->cloud_count ? world->particles.clouds : NULL;
    const Tracers *tracers = &world->particles.tracers;
    const int count = cloud ? cloud->count : tracers->count;
    if (count == 0) return spray_field(world, most, field, error);
    *field = (Field){2, {min_int(count, most), 1, 1}, 3, NULL};
    if (!field_allocate(field, error)) return false;
    double sides[3];
    scene_sides(world->scene, sides);
    cl_mem buffer = cloud ? cloud->state : tracers->state;
    const float *state = compute_map(world->compute, buffer);
    for (int i = 0; state && i < field->cells[0]; i++)
        for (int axis = 0; axis < min_int(world->scene->dimensions, 3); axis++) {
            const double share =
                cloud ? state[cloud_index(i, PLANE_POSITION + axis)] / sides[axis] : state[axis * tracers->plane + i];
            field->values[3 * i + axis] = (float)(axis == 1 ? 1 - share : share);
        }
    compute_unmap(world->compute, buffer, state);
    return true;
}
