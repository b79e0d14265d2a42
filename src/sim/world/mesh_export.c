#include "sim/world/mesh_export.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/scene/spray_rules.h"
#include "sim/surface/drop_mesh.h"
#include "sim/world/state.h"
#include "sim/world/view.h"

/* Water may be unbounded, so its flow is read a block at a time, with a margin for the cells round a vertex. */
enum { BLOCK = 60, MARGIN = 2, SIDE = BLOCK + 2 * MARGIN };

/* Interpolates from the wet cells within two cells of `position`, which counts from the block's corner. Dry cells
 * hold zeros, and are left out. */
static void velocity_at(const float (*flow)[4], const double position[3], float velocity[3])
{
    double sums[4] = {0};
    for (int reach = 1; reach <= MARGIN && sums[3] < 1e-3; reach++)
        for (int i = 0, width = 2 * reach; i < width * width * width; i++) {
            const int steps[3] = {i % width, i / width % width, i / (width * width)};
            double weight = 1;
            int index = 0;
            for (int axis = 2; axis >= 0; axis--) {
                const int cell = (int)clamp(floor(position[axis] + 0.5) - reach + steps[axis], 0, SIDE - 1);
                weight *= fmax(1 - fabs(cell + 0.5 - position[axis]) / reach, 0);
                index = SIDE * index + cell;
            }
            const float *at = flow[index];
            if (at[0] == 0 && at[1] == 0 && at[2] == 0 && at[3] == 0) continue;
            for (int k = 0; k < 4; k++) sums[k] += weight * (k < 3 ? at[k] : 1);
        }
    for (int axis = 0; axis < 3; axis++) velocity[axis] = sums[3] > 0 ? (float)(sums[axis] / sums[3]) : 0;
}

static void find_velocities(World *world, MeshCopy *copy, const BinnedVertex *binned, int count)
{
    const double cell = scene_cell_size(world->scene);
    int low[3];
    for (int axis = 0; axis < 3; axis++) low[axis] = BLOCK * binned->cube[axis] - MARGIN;
    cl_mem block = world_read_block(world, BLOCK_FLOW, low, (const int[3]){SIDE, SIDE, SIDE});
    const float(*flow)[4] = compute_map(world->compute, block);
    for (const BinnedVertex *entry = binned; flow && entry < binned + count; entry++) {
        double position[3];
        for (int axis = 0; axis < 3; axis++)
            position[axis] = copy->vertices[entry->vertex].position[axis] / cell - low[axis];
        velocity_at(flow, position, copy->velocities[entry->vertex]);
        glm_vec3_scale(copy->velocities[entry->vertex], (float)world->scene->domain.time_scale,
                       copy->velocities[entry->vertex]);
    }
    compute_unmap(world->compute, block, flow);
}

static bool copy_3d_surface(World *world, MeshCopy *copy, Error *error)
{
    const Mesh *mesh = world_extract_surface(world, error);
    if (!mesh || !mesh_copy_of(copy, mesh, error)) return false;
    BinnedVertex *binned = mesh_bin_vertices(mesh, BLOCK * scene_cell_size(world->scene));
    if (!binned) return OUT_OF_MEMORY(error);
    for (int first = 0, next; first < mesh->vertex_count; first = next) {
        next = next_bin(binned, mesh->vertex_count, first);
        find_velocities(world, copy, binned + first, next - first);
    }
    free(binned);
    return compute_check(world->compute, error);
}

static bool copy_grid_surface(World *world, MeshCopy *copy, Error *error)
{
    Fluid *fluid = world->fluid;
    if (!fluid->type->mesh_height_map) return copy_3d_surface(world, copy, error);
    MeshCopy region = {0};
    const bool good =
        copy_3d_surface(world, &region, error) && fluid->type->mesh_height_map(fluid, &region.mesh, copy, error);
    mesh_copy_free(&region);
    return good;
}

/* As spray_read, with the particles where they are now. */
static SprayParticle *read_present_spray(const World *world, int *count, Error *error)
{
    const SprayPoints spray = world_outputs(world).spray;
    SprayParticle *particles = spray_read(spray, world->compute, count, error);
    for (int i = 0; particles && i < *count; i++)
        glm_vec3_muladds(particles[i].velocity, (float)spray.age, particles[i].position);
    return particles;
}

/* Liquid that has become too thin for the grid is still a part of the surface. */
bool world_copy_surface(World *world, MeshCopy *copy, Error *error)
{
    const double time_scale = world->scene->domain.time_scale;
    int count = 0;
    SprayParticle *particles = copy_grid_surface(world, copy, error) ? read_present_spray(world, &count, error) : NULL;
    const bool good = particles && mesh_add_drops(copy, particles, count, SPRAY_PARCEL, spray_shutter(world->scene),
                                                  time_scale, error);
    free(particles);
    return good;
}

bool world_copy_spray(const World *world, bool foam, MeshCopy *copy, Error *error)
{
    int found, count = 0;
    SprayParticle *particles = read_present_spray(world, &found, error);
    const bool good = particles && mesh_copy_make(copy, found, 0, true, error);
    for (int i = 0; good && i < found; i++) {
        SprayParticle particle = particles[i];
        if (foam ? !SPRAY_IS_WHITEWATER(particle.flags) : (particle.flags & SPRAY_KIND) != SPRAY_DROP) continue;
        glm_vec3_copy(particle.position, copy->vertices[count].position);
        glm_vec3_scale(particle.velocity, (float)world->scene->domain.time_scale, copy->velocities[count]);
        copy->radii[count++] = particle.radius * (foam ? sqrtf(glm_clamp_zo(1 - particle.age)) : 1);
    }
    if (good) copy->mesh.vertex_count = count;
    free(particles);
    return good;
}

static void copy_cloud(const World *world, const Cloud *cloud, MeshCopy *copy, int first)
{
    const float *state = compute_map(world->compute, cloud->state);
    for (int i = 0; state && i < cloud->count; i++)
        for (int axis = 0; axis < min_int(world->scene->dimensions, 3); axis++) {
            copy->vertices[first + i].position[axis] = state[cloud_index(i, PLANE_POSITION + axis)];
            copy->velocities[first + i][axis] =
                state[cloud_index(i, PLANE_VELOCITY + axis)] * (float)world->scene->domain.time_scale;
        }
    compute_unmap(world->compute, cloud->state, state);
}

bool world_copy_particles(const World *world, MeshCopy *copy, Error *error)
{
    const Tracers *tracers = &world->particles.tracers;
    const int clouds = world->scene->cloud_count;
    int count = tracers->count, first = 0;
    for (int i = 0; i < clouds; i++) count += world->particles.clouds[i].count;
    if (!mesh_copy_make(copy, count, 0, true, error)) return false;
    for (int i = 0; i < clouds; first += world->particles.clouds[i++].count)
        copy_cloud(world, &world->particles.clouds[i], copy, first);
    double sides[3];
    scene_sides(world->scene, sides);
    const float *state = tracers->count ? compute_map(world->compute, tracers->state) : NULL;
    for (int axis = 0; state && axis < min_int(world->scene->dimensions, 3); axis++)
        for (int i = 0; i < tracers->count; i++)
            copy->vertices[first + i].position[axis] = (float)(sides[axis] * state[axis * tracers->plane + i]);
    if (state) compute_unmap(world->compute, tracers->state, state);
    return compute_check(world->compute, error);
}
