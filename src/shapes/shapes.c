#include "shapes/shapes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "scene/keyframes.h"
#include "scene/sections.h"
#include "scene/shape.h"
#include "shapes/distances.h"
#include "shapes/uses.h"

_Static_assert(MAX_OBSTACLES == MAX_PARTS + 1, "one more is for the painting");

static void take_picture(Stencil *stencil, Picture picture)
{
    free(stencil->picture.rgba);
    stencil->picture = picture;
    stencil->is_stale = true;
}

static bool load_meshes(Shapes *shapes, Error *error)
{
    Use use;
    for (int index = 0; use_at(shapes->scene, index, &use); index++) {
        if (!use.part->mesh[0]) continue;
        if (shapes->stencil_count == COUNT_OF(shapes->stencils)) return refuse_stencil_count(error);
        Stencil *stencil = &shapes->stencils[shapes->stencil_count++];
        stencil->part = use.part;
        if (!(stencil->cast = cast_create(shapes->scene, use.part, use.role, error))) return use_blame(use, error);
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
    shapes->stencil_count = STENCIL_OF_PARTS;
    const bool loaded = load_meshes(shapes, error);
    if (loaded) shapes_stand_still(shapes);
    if (loaded && shapes_see_outline(shapes, NULL, error) && shapes_refresh(shapes, error)) return shapes;
    shapes_destroy(shapes);
    return NULL;
}

void shapes_destroy(Shapes *shapes)
{
    if (!shapes) return;
    for (int i = 0; i < shapes->stencil_count; i++) {
        free(shapes->stencils[i].picture.rgba);
        free(shapes->stencils[i].texels);
        cast_destroy(shapes->stencils[i].cast);
    }
    compute_release(shapes->compute, &shapes->store);
    free(shapes);
}

const Stencil *shapes_stencil(const Shapes *shapes, const Part *part)
{
    if (part->outline) return &shapes->stencils[STENCIL_OUTLINE];
    for (int i = STENCIL_OF_PARTS; i < shapes->stencil_count && part_is_stencil(part); i++)
        if (shapes->stencils[i].part == part) return &shapes->stencils[i];
    return NULL;
}

static bool refresh_picture(Shapes *shapes, Use use, Error *error)
{
    Stencil *stencil = (Stencil *)shapes_stencil(shapes, use.part);
    if (stencil && stencil->cast) {
        stencil->is_stale |= cast_is_stale(stencil->cast, shapes->scene, use.part, shapes->time);
        return true;
    }
    const bool has_colours = use.wants_colours && strcmp(use.section, "particles") != 0;
    shapes->uses_outline |= use.part->outline;
    if (use.part->outline && has_colours && stencil && !stencil->has_colours)
        stencil->has_colours = stencil->is_stale = true;
    if (use.part->outline || (stencil && strcmp(stencil->text, use.part->text) == 0)) return true;
    if (!stencil && shapes->stencil_count == COUNT_OF(shapes->stencils)) return refuse_stencil_count(error);

    Picture picture;
    if (!use_cut_out(use, shapes->reader, &picture, error)) return false;
    if (!stencil) stencil = &shapes->stencils[shapes->stencil_count++];
    stencil->part = use.part;
    stencil->has_colours = has_colours;
    memcpy(stencil->text, use.part->text, TEXT_SIZE);
    take_picture(stencil, picture);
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

static bool make_texels(const Shapes *shapes, Stencil *stencil, Error *error)
{
    stencil->changes++;
    if (stencil->cast)
        return cast_measure(stencil->cast, shapes->scene, stencil->part, shapes->time, &stencil->texels,
                            &stencil->floats, error);
    const size_t pixels = picture_bytes(&stencil->picture) / 4;
    free(stencil->texels);
    stencil->floats = pixels * (stencil->has_colours ? 4 : 1);
    stencil->texels = pixels ? malloc(stencil->floats * sizeof(float)) : NULL;
    if (!pixels) return true;
    if (!stencil->texels) return OUT_OF_MEMORY(error);
    if (stencil->has_colours) write_colours(&stencil->picture, stencil->texels + pixels);
    return distances_from_alpha(&stencil->picture, stencil->texels, error);
}

/* Gives whether the store is a new one. */
static bool store_stencils(Shapes *shapes, bool *is_new, Error *error)
{
    size_t floats = MAX_OBSTACLES * sizeof(Shape) / sizeof(float);
    for (Stencil *stencil = shapes->stencils; stencil < shapes->stencils + shapes->stencil_count; stencil++) {
        if (stencil->is_stale && !make_texels(shapes, stencil, error)) return false;
        stencil->is_stale |= stencil->offset != floats;
        stencil->offset = floats;
        floats += stencil->floats;
    }
    if ((*is_new = floats > shapes->store_floats)) {
        compute_release(shapes->compute, &shapes->store);
        shapes->store = compute_buffer(shapes->compute, (shapes->store_floats = floats) * sizeof(float));
    }
    for (Stencil *stencil = shapes->stencils; stencil < shapes->stencils + shapes->stencil_count; stencil++) {
        if ((stencil->is_stale || *is_new) && stencil->floats)
            compute_write(shapes->compute, shapes->store, stencil->offset * sizeof(float),
                          stencil->floats * sizeof(float), stencil->texels);
        stencil->is_stale = false;
    }
    return true;
}

static Shape with_stencil(Shape shape, const Stencil *stencil)
{
    shape.stencil = (int)stencil->offset;
    shape.texels[0] = stencil->picture.width;
    shape.texels[1] = stencil->picture.height;
    shape.texels[2] = 1;
    shape.edition = (int)(stencil->changes & 0xffffff);
    return shape;
}

static Shape place_stencil(const Shapes *shapes, const Part *part, Shape shape)
{
    const Stencil *stencil = shapes_stencil(shapes, part);
    if (!stencil) return shape;
    if (stencil->cast) return cast_place(stencil->cast, shapes->scene, part, with_stencil(shape, stencil));
    /* The outline lies where the camera's picture does: cropped to fill the domain. */
    const double across = shape.half_sides[0] / (double)stencil->picture.width,
                 up = shape.half_sides[1] / (double)stencil->picture.height;
    const double half_texel = fmax(part->outline && !part->fit.count ? fmax(across, up) : fmin(across, up), 1e-12);
    shape.half_sides[0] = (float)(half_texel * stencil->picture.width);
    shape.half_sides[1] = (float)(half_texel * stencil->picture.height);
    return with_stencil(shape, stencil);
}

Shape shapes_find(const Shapes *shapes, const Part *part)
{
    return place_stencil(shapes, part, shape_of_part(shapes->scene, part));
}

Shape shapes_room(const Shapes *shapes, const Part *part)
{
    return part->mesh[0] ? cast_room(shapes_stencil(shapes, part)->cast, shapes->scene, part)
                         : shape_of_part(shapes->scene, part);
}

static Shape place_obstacle(const Shapes *shapes, int index)
{
    const Part *part = &shapes->scene->obstacles.at[index];
    const Shape shape = shape_of_obstacle(shapes->scene, part, shapes->movements[index].has_moved);
    return shapes_set_moving(shapes, index, place_stencil(shapes, part, shape));
}

/* One that only changes its size or its picture counts as having moved too. */
static void notice_changes(Shapes *shapes)
{
    for (int i = 0; i < shapes->scene->obstacles.count && shapes->time > 0; i++) {
        if (shapes->movements[i].has_moved || shapes->scene->solver != SOLVER_WATER) continue;
        const Shape now = place_obstacle(shapes, i), *before = &shapes->obstacles[i];
        const bool differs = now.edition != before->edition || now.radius != before->radius ||
                             !glm_vec3_eqv((float *)now.half_sides, (float *)before->half_sides);
        shapes->movements[i].has_moved = differs && shapes->cells == shapes->scene->domain.cells;
    }
    shapes->cells = shapes->scene->domain.cells;
}

static void store_obstacles(Shapes *shapes, bool always)
{
    const Scene *scene = shapes->scene;
    const Stencil *painting = &shapes->stencils[STENCIL_PAINTING];
    const int count = scene->obstacles.count + (painting->floats > 0);
    bool changed = count != shapes->obstacle_count;
    for (int i = 0; i < count; i++) {
        const Shape shape =
            i < scene->obstacles.count ? place_obstacle(shapes, i) : with_stencil(shape_of_domain(scene), painting);
        // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same bits are what is asked
        changed |= memcmp(&shape, &shapes->obstacles[i], sizeof shape) != 0;
        shapes->obstacles[i] = shape;
    }
    shapes->obstacle_count = count;
    shapes->obstacle_changes += changed;
    if (count && (changed || always))
        compute_write(shapes->compute, shapes->store, 0, (size_t)count * sizeof(Shape), shapes->obstacles);
}

void shapes_place_obstacles(Shapes *shapes)
{
    store_obstacles(shapes, false);
}

bool shapes_refresh(Shapes *shapes, Error *error)
{
    Use use;
    bool good = true, is_new;
    for (int index = 0; good && use_at(shapes->scene, index, &use); index++)
        good = !part_is_stencil(use.part) || refresh_picture(shapes, use, error);
    if (!good || !store_stencils(shapes, &is_new, error)) return false;
    notice_changes(shapes);
    store_obstacles(shapes, is_new);
    return compute_check(shapes->compute, error);
}

bool shapes_see_outline(Shapes *shapes, const Picture *picture, Error *error)
{
    Picture copy = {picture ? picture->width : 1, picture ? picture->height : 1, NULL};
    if (!(copy.rgba = calloc(picture_bytes(&copy), 1))) return OUT_OF_MEMORY(error);
    shapes->sees_visitor = false;
    for (int y = 0; picture && y < copy.height; y++)
        for (int x = 0; x < copy.width; x++) {
            const uint8_t *pixel =
                picture->rgba + 4 * (y * copy.width + (shapes->scene->camera.flip ? copy.width - 1 - x : x));
            memcpy(copy.rgba + 4 * (y * copy.width + x), pixel, 4);
            shapes->sees_visitor |= pixel[3] >= 128;
        }
    take_picture(&shapes->stencils[STENCIL_OUTLINE], copy);
    return true;
}
