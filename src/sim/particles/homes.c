#include "sim/particles/homes.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/scene/shape.h"
#include "sim/particles/plant.h"
#include "sim/shapes/device_sdf.h"
#include "sim/shapes/probe.h"

enum { GROUP = 64 };

static const double plant_share = 0.92; /* of the domain's sides, where no `fit` is given */

#define LAUNCH_PER_PARTICLE(cloud, shapes, kernel, ...)                                                                \
    program_launch_items(                                                                                              \
        program_get((shapes)->compute, "kernels/sim/particles/homes.cl", (shapes)->scene->dimensions), kernel,         \
        (size_t)cloud_rows(cloud) * CLOUD_ROW, GROUP,                                                                  \
        (const Argument[]){ARGUMENTS((cloud)->state, (cloud)->rng_seed, __VA_ARGS__)},                                 \
        2 + ARGUMENT_COUNT(__VA_ARGS__))

/* OpenCL keeps a released buffer until the kernels that read it have run. */
static cl_mem buffer_of(Compute *compute, const void *values, size_t bytes)
{
    cl_mem buffer = compute_raw_buffer(compute, bytes);
    compute_write(compute, buffer, 0, bytes, values);
    return buffer;
}

/* Lists the texels that particles may rest on, by columns. One that is partly covered is listed with that probability.
 */
static int list_sites(const Picture *picture, Site *sites, int *starts)
{
    int count = 0;
    for (int x = 0; x < picture->width; x++) {
        starts[x] = count;
        for (int y = 0; y < picture->height; y++) {
            const int texel = (picture->height - 1 - y) * picture->width + x;
            const uint8_t *pixel = picture->rgba + 4 * (size_t)texel;
            if (pixel[3] == 255 || (pixel[3] && pixel[3] > hash_mix((uint32_t)texel) % 255))
                sites[count++] = (Site){(uint16_t)x, (uint16_t)y, {pixel[0], pixel[1], pixel[2], 0}};
        }
    }
    return starts[picture->width] = count;
}

static bool place_in_picture(Cloud *cloud, const Shapes *shapes, const Picture *picture, Error *error)
{
    Compute *compute = shapes->compute;
    Site *sites = malloc(picture_bytes(picture) / 4 * sizeof *sites);
    int *starts = malloc((picture->width + 1) * sizeof *starts);
    const bool good = sites && starts;
    cloud->is_on_sdf = good && list_sites(picture, sites, starts) > 0;
    if (cloud->is_on_sdf) {
        float to_linear[256];
        for (int i = 0; i < COUNT_OF(to_linear); i++) to_linear[i] = (float)srgb_to_linear(i / 255.0);
        cl_mem tables[] = {buffer_of(compute, sites, starts[picture->width] * sizeof *sites),
                           buffer_of(compute, starts, (picture->width + 1) * sizeof *starts),
                           buffer_of(compute, to_linear, sizeof to_linear)};
        LAUNCH_PER_PARTICLE(cloud, shapes, "homes_in_sdf", tables[0], tables[1], tables[2], picture->width,
                            picture->height);
        for (int i = 0; i < COUNT_OF(tables); i++) compute_release(compute, &tables[i]);
    }
    free(sites);
    free(starts);
    return good || OUT_OF_MEMORY(error);
}

static bool place_in_mesh(Cloud *cloud, const Shapes *shapes, const Sdf *sdf, Error *error)
{
    const Shape shape = shapes_find(shapes, sdf->part);
    const int *sides = shape.texels, texel_count = sides[0] * sides[1] * sides[2];
    const float growth = shape.growth * (float)sides[0] / (2 * shape.half_sides[0]);
    int *sites = malloc((size_t)texel_count * sizeof *sites), count = 0;
    if (!sites) return OUT_OF_MEMORY(error);
    const float *texels = sdf_texels(shapes, sdf);
    for (int i = 0; texels && i < texel_count; i++)
        if (texels[i] <= growth) sites[count++] = i;
    if ((cloud->is_on_sdf = count > 0)) {
        cl_mem list = buffer_of(shapes->compute, sites, (size_t)count * sizeof *sites);
        LAUNCH_PER_PARTICLE(cloud, shapes, "homes_in_mesh", list, count, sides[0], sides[1], sides[2]);
        compute_release(shapes->compute, &list);
    }
    free(sites);
    return true;
}

static bool place_on_plant(Cloud *cloud, const Shapes *shapes, Error *error)
{
    const Scene *scene = shapes->scene;
    Plant plant;
    const bool good =
        plant_grow(&cloud->settings->plant, scene->dimensions, (uint32_t)scene->domain.seed, &plant, error);
    if (good) {
        cl_mem stems = buffer_of(shapes->compute, plant.stems, plant.count * sizeof(Stem));
        LAUNCH_PER_PARTICLE(cloud, shapes, "homes_on_plant", stems, plant.count);
        compute_release(shapes->compute, &stems);
        memcpy(cloud->plant_sides, plant.half_sides, sizeof cloud->plant_sides);
    }
    free(plant.stems);
    return good;
}

static Shape shape_of_plant(const Cloud *cloud, const Scene *scene)
{
    const Part bounds = {.box = cloud->settings->home.fit};
    Shape shape = shape_of_part(scene, &bounds);
    double scale = INFINITY;
    for (int axis = 0; axis < scene->dimensions; axis++) {
        if (!bounds.box.count) shape.half_sides[axis] *= (float)plant_share;
        scale = fmin(scale, shape.half_sides[axis] / fmax(cloud->plant_sides[axis], 1e-6));
    }
    shape.centre[1] += (float)(scale * cloud->plant_sides[1]) - shape.half_sides[1];
    for (int axis = 0; axis < scene->dimensions; axis++) shape.half_sides[axis] = (float)scale;
    return shape;
}

/* If the shape is empty, as an outline is while nobody is there, the homes spread over the domain. */
static HomeBox box_of(const Cloud *cloud, const Shapes *shapes)
{
    const Part *home = &cloud->settings->home;
    const Shape shape = cloud->settings->plant.axiom[0]           ? shape_of_plant(cloud, shapes->scene)
                        : part_has_sdf(home) && !cloud->is_on_sdf ? shape_of_domain(shapes->scene)
                                                                  : shapes_find(shapes, home);
    HomeBox box;
    for (int axis = 0; axis < 3; axis++) {
        box.centre[axis] = shape.centre[axis];
        box.half_sides[axis] = shape.half_sides[axis] + shape.radius;
    }
    return box;
}

/* A hash of all that decides where in its box each home lies, and whether it takes a colour from there. */
static uint64_t fingerprint(const CloudSettings *settings, const Sdf *sdf)
{
    const PlantSettings *plant = &settings->plant;
    const double facts[] = {plant->angle,     plant->wildness,
                            plant->trunk,     settings->home.sphere.count - settings->home.cylinder.count,
                            settings->colour, sdf ? (double)sdf->changes : -1};
    return hash_bytes(HASH_START, facts, sizeof facts);
}

static bool place_homes(Cloud *cloud, const Shapes *shapes, const Sdf *sdf, Error *error)
{
    cloud->is_on_sdf = false;
    if (cloud->settings->plant.axiom[0]) return place_on_plant(cloud, shapes, error);
    const Picture picture = sdf ? sdf_picture(sdf, shapes->compute) : (Picture){0};
    if (picture.rgba && !place_in_picture(cloud, shapes, &picture, error)) return false;
    if (sdf && sdf->mesh_sdf && !place_in_mesh(cloud, shapes, sdf, error)) return false;
    if (cloud->is_on_sdf) return true;
    const Shape shape = shape_of_part(shapes->scene, &cloud->settings->home);
    LAUNCH_PER_PARTICLE(cloud, shapes, "homes_in_solid", (int)(shape.radius > 0), shape.cylinder);
    return true;
}

bool homes_update(Cloud *cloud, const Shapes *shapes, bool always, Error *error)
{
    const Sdf *sdf = shapes_sdf(shapes, &cloud->settings->home);
    const uint64_t now = fingerprint(cloud->settings, sdf);
    if ((always || now != cloud->fingerprint) && !place_homes(cloud, shapes, sdf, error)) return false;
    cloud->fingerprint = now;
    cloud->box = box_of(cloud, shapes);
    return true;
}
