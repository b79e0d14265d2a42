#include "sim/shapes/shapes.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/scene/capabilities.h"
#include "core/scene/keyframes.h"
#include "core/scene/sections.h"
#include "core/scene/shape.h"
#include "sim/shapes/device_sdf.h"
#include "sim/shapes/distance_transform.h"
#include "sim/shapes/part_uses.h"

_Static_assert(MAX_OBSTACLES == MAX_PARTS + 1, "one more is for the painting");

bool shapes_refuse_sdf_count(Error *error)
{
    return REFUSE(error, "a scene has at most %d images, texts and meshes", MAX_SDFS);
}

static void take_picture(Sdf *sdf, Picture picture)
{
    free(sdf->picture.rgba);
    sdf->picture = picture;
    sdf->is_stale = true;
}

static bool load_meshes(Shapes *shapes, Error *error)
{
    PartUse use;
    for (int index = 0; part_use_at(shapes->scene, index, &use); index++) {
        if (!use.part->mesh[0]) continue;
        if (shapes->sdf_count == COUNT_OF(shapes->sdfs)) return shapes_refuse_sdf_count(error);
        Sdf *sdf = &shapes->sdfs[shapes->sdf_count++];
        sdf->part = use.part;
        if (!(sdf->mesh_sdf = mesh_sdf_create(shapes->scene, use.part, use.role, error)))
            return part_use_blame(use, error);
        if (model_moves(&sdf->mesh_sdf->model) && !device_sdf_create(sdf, error)) return false;
    }
    return true;
}

Shapes *shapes_create(Compute *compute, const Scene *scene, PictureReader reader, Error *error)
{
    Shapes *shapes = calloc(1, sizeof *shapes);
    if (!shapes) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    shapes->compute = compute;
    shapes->scene = scene;
    shapes->reader = reader;
    shapes->sdf_count = SDF_OF_PARTS;
    const bool loaded = load_meshes(shapes, error);
    if (loaded) shapes_reset_motion(shapes);
    if (loaded && shapes_set_outline(shapes, NULL, error) && shapes_refresh(shapes, error)) return shapes;
    shapes_destroy(shapes);
    return NULL;
}

void shapes_destroy(Shapes *shapes)
{
    if (!shapes) return;
    for (int i = 0; i < shapes->sdf_count; i++) {
        free(shapes->sdfs[i].picture.rgba);
        free(shapes->sdfs[i].texels);
        mesh_sdf_destroy(shapes->sdfs[i].mesh_sdf);
        device_sdf_destroy(&shapes->sdfs[i], shapes->compute);
    }
    readback_cancel(&shapes->outline.readback);
    compute_release(shapes->compute, &shapes->outline.listed);
    compute_release(shapes->compute, &shapes->store);
    free(shapes);
}

const Sdf *shapes_sdf(const Shapes *shapes, const Part *part)
{
    if (part->outline) return &shapes->sdfs[SDF_OUTLINE];
    for (int i = SDF_OF_PARTS; i < shapes->sdf_count && part_has_sdf(part); i++)
        if (shapes->sdfs[i].part == part) return &shapes->sdfs[i];
    return NULL;
}

static bool refresh_picture(Shapes *shapes, PartUse use, Error *error)
{
    Sdf *sdf = (Sdf *)shapes_sdf(shapes, use.part);
    if (sdf && sdf->mesh_sdf) {
        sdf->is_stale |= mesh_sdf_is_stale(sdf->mesh_sdf, shapes->scene, use.part, shapes->time);
        return true;
    }
    const bool has_colours = use.wants_colours && !use.part->heals && strcmp(use.section, "particles") != 0;
    shapes->uses_outline |= use.part->outline;
    if (use.part->outline && has_colours && sdf && !sdf->has_colours) sdf->has_colours = sdf->is_stale = true;
    if (use.part->outline || (sdf && strcmp(sdf->text, use.part->text) == 0)) return true;
    if (!sdf && shapes->sdf_count == COUNT_OF(shapes->sdfs)) return shapes_refuse_sdf_count(error);

    Picture picture;
    if (!part_use_cut_out(use, shapes->reader, &picture, error)) return false;
    if (!sdf) sdf = &shapes->sdfs[shapes->sdf_count++];
    sdf->part = use.part;
    sdf->has_colours = has_colours;
    memcpy(sdf->text, use.part->text, TEXT_SIZE);
    take_picture(sdf, picture);
    return true;
}

static void write_colours(const Picture *picture, float *planes)
{
    float to_linear[256];
    for (int i = 0; i < COUNT_OF(to_linear); i++) to_linear[i] = (float)srgb_to_linear(i / 255.0);
    for (int channel = 0; channel < 3; channel++)
        for (int y = picture->height - 1; y >= 0; y--)
            for (int x = 0; x < picture->width; x++)
                *planes++ = to_linear[picture->rgba[4 * (y * picture->width + x) + channel]];
}

/* A deforming mesh has four planes. It takes some more room than its pose needs, so that the store seldom grows. */
static bool make_mesh_texels(const Shapes *shapes, Sdf *sdf, Error *error)
{
    const size_t count = mesh_sdf_pose(sdf->mesh_sdf, shapes->scene, sdf->part, shapes->time);
    if (sdf->device) {
        if (4 * count > sdf->floats) sdf->floats = 4 * count + count / 2;
        return true;
    }
    if (count > sdf->floats) {
        free(sdf->texels);
        sdf->floats = (sdf->texels = calloc(count, sizeof(float))) ? count : 0;
    }
    const VoxelGrid grid = mesh_sdf_grid(sdf->mesh_sdf);
    return sdf->texels ? voxelise(&grid, sdf->texels, error) : OUT_OF_MEMORY(error);
}

/* For an SDF that the device builds, this only finds the size. */
static bool make_texels(const Shapes *shapes, Sdf *sdf, Error *error)
{
    sdf->changes++;
    if (sdf->mesh_sdf) return make_mesh_texels(shapes, sdf, error);
    const size_t pixels = picture_bytes(&sdf->picture) / 4;
    free(sdf->texels);
    sdf->texels = NULL;
    sdf->floats = pixels * (sdf->has_colours ? 4 : 1);
    if (!pixels || sdf->device) return true;
    sdf->texels = malloc(sdf->floats * sizeof(float));
    if (!sdf->texels) return OUT_OF_MEMORY(error);
    if (sdf->has_colours) write_colours(&sdf->picture, sdf->texels + pixels);
    return sdf_from_alpha(&sdf->picture, sdf->texels, error);
}

/* Rebuilds the stale SDFs in the store. `*is_new` tells whether the store had to be reallocated. */
static bool store_sdfs(Shapes *shapes, bool *is_new, Error *error)
{
    size_t floats = MAX_OBSTACLES * sizeof(Shape) / sizeof(float);
    for (Sdf *sdf = shapes->sdfs; sdf < shapes->sdfs + shapes->sdf_count; sdf++) {
        if (sdf->is_stale && !make_texels(shapes, sdf, error)) return false;
        sdf->is_stale |= sdf->offset != floats;
        sdf->offset = floats;
        floats += sdf->floats;
    }
    if ((*is_new = floats > shapes->store_floats)) {
        cl_mem store = compute_buffer(shapes->compute, (shapes->store_floats = floats) * sizeof(float));
        if (shapes->device_moves_bodies)
            compute_copy(shapes->compute, store, shapes->store, MAX_OBSTACLES * sizeof(Shape));
        compute_release(shapes->compute, &shapes->store);
        shapes->store = store;
    }
    for (Sdf *sdf = shapes->sdfs; sdf < shapes->sdfs + shapes->sdf_count; sdf++) {
        const bool is_due = (sdf->is_stale || *is_new) && sdf->floats;
        sdf->is_stale = false;
        if (!is_due) continue;
        if (sdf->device)
            device_sdf_build(sdf, shapes->compute, shapes->store);
        else
            compute_write(shapes->compute, shapes->store, sdf->offset * sizeof(float), sdf->floats * sizeof(float),
                          sdf->texels);
        if (sdf->device && sdf == &shapes->sdfs[SDF_OUTLINE]) shapes_find_visitors(shapes);
    }
    return true;
}

static Shape with_sdf(Shape shape, const Sdf *sdf)
{
    shape.sdf = (int)sdf->offset;
    shape.texels[0] = sdf->picture.width;
    shape.texels[1] = sdf->picture.height;
    shape.texels[2] = 1;
    shape.edition = (int)(sdf->changes & 0xffffff);
    return shape;
}

static Shape place_sdf(const Shapes *shapes, const Part *part, Shape shape)
{
    const Sdf *sdf = shapes_sdf(shapes, part);
    if (!sdf) return shape;
    if (sdf->mesh_sdf) return mesh_sdf_place(sdf->mesh_sdf, shapes->scene, part, with_sdf(shape, sdf));
    /* The outline lies where the camera's picture does: cropped to fill the domain. */
    const double across = shape.half_sides[0] / (double)sdf->picture.width,
                 up = shape.half_sides[1] / (double)sdf->picture.height;
    const double half_texel = fmax(part->outline && !part->fit.count ? fmax(across, up) : fmin(across, up), 1e-12);
    shape.half_sides[0] = (float)(half_texel * sdf->picture.width);
    shape.half_sides[1] = (float)(half_texel * sdf->picture.height);
    return with_sdf(shape, sdf);
}

Shape shapes_find(const Shapes *shapes, const Part *part)
{
    return place_sdf(shapes, part, shape_of_part(shapes->scene, part));
}

Shape shapes_bounds(const Shapes *shapes, const Part *part)
{
    return part->mesh[0] ? mesh_sdf_bounds(shapes_sdf(shapes, part)->mesh_sdf, shapes->scene, part)
                         : shape_of_part(shapes->scene, part);
}

static Shape place_obstacle(const Shapes *shapes, int index)
{
    const Part *part = &shapes->scene->obstacles.at[index];
    const Shape shape = shape_of_obstacle(shapes->scene, part, shapes->obstacle_motions[index].has_moved);
    return shapes_apply_motion(shapes, index, place_sdf(shapes, part, shape));
}

/* Marks an obstacle as moving once its size or its SDF changes, since its boundary then moves too. A change that
 * comes from regridding does not count. */
static void mark_resized_obstacles(Shapes *shapes)
{
    for (int i = 0; i < shapes->scene->obstacles.count && shapes->time > 0; i++) {
        if (shapes->obstacle_motions[i].has_moved || !scene_has(shapes->scene, FLUID_CELL_OBSTACLES)) continue;
        const Shape now = place_obstacle(shapes, i), *before = &shapes->obstacles[i];
        const bool differs = now.edition != before->edition || now.radius != before->radius ||
                             !glm_vec3_eqv((float *)now.half_sides, (float *)before->half_sides);
        shapes->obstacle_motions[i].has_moved = differs && shapes->cells == shapes->scene->domain.cells;
    }
    shapes->cells = shapes->scene->domain.cells;
}

/* Stores the obstacles from `first` up to but not including `end`. */
static void store_run(Shapes *shapes, int first, int end)
{
    if (first < end)
        compute_write(shapes->compute, shapes->store, (size_t)first * sizeof(Shape),
                      (size_t)(end - first) * sizeof(Shape), shapes->obstacles + first);
}

/* Stores what has changed of a body's form, and leaves its pose to the device. */
static void store_form(Shapes *shapes, int index, const Shape *shape)
{
    const size_t first = offsetof(Shape, half_sides), bytes = offsetof(Shape, velocity) - first;
    const char *form = (const char *)shape + first;
    if (memcmp(form, (const char *)&shapes->obstacles[index] + first, bytes) != 0)
        compute_write(shapes->compute, shapes->store, (size_t)index * sizeof(Shape) + first, bytes, form);
}

static void store_obstacles(Shapes *shapes, bool always)
{
    const Scene *scene = shapes->scene;
    const Sdf *painting = &shapes->sdfs[SDF_PAINTING];
    const int count = scene->obstacles.count + (painting->floats > 0);
    ASSERT(count <= MAX_OBSTACLES);
    bool any_changed = count != shapes->obstacle_count || shapes->device_moves_bodies;
    int first = count, end = 0;
    for (int i = 0; i < count; i++) {
        const bool is_part = i < scene->obstacles.count, floats = is_part && part_floats(&scene->obstacles.at[i]);
        const Shape shape = is_part ? place_obstacle(shapes, i) : with_sdf(shape_of_domain(scene), painting);
        // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same bits are what is asked
        const bool changed = memcmp(&shape, &shapes->obstacles[i], sizeof shape) != 0;
        if (floats && shapes->device_moves_bodies) {
            store_form(shapes, i, &shape);
            store_run(shapes, first, end);
            first = count;
        } else if (changed || always || floats || i >= shapes->obstacle_count) {
            first = min_int(first, i);
            end = i + 1;
        }
        any_changed |= changed;
        shapes->obstacles[i] = shape;
    }
    store_run(shapes, first, end);
    shapes->obstacle_count = count;
    shapes->obstacle_changes += any_changed;
}

void shapes_place_obstacles(Shapes *shapes)
{
    store_obstacles(shapes, false);
}

bool shapes_refresh(Shapes *shapes, Error *error)
{
    PartUse use;
    bool good = true, is_new;
    for (int index = 0; good && part_use_at(shapes->scene, index, &use); index++)
        good = !part_has_sdf(use.part) || refresh_picture(shapes, use, error);
    if (!good || !store_sdfs(shapes, &is_new, error)) return false;
    mark_resized_obstacles(shapes);
    store_obstacles(shapes, is_new);
    return compute_check(shapes->compute, error);
}
