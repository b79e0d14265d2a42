#include "shapes/shapes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "scene/keyframes.h"
#include "scene/sections.h"
#include "scene/shape.h"
#include "shapes/distances.h"

_Static_assert(MAX_OBSTACLES == MAX_PARTS + 1, "one more is for the painting");

typedef struct {
    const Part *part;
    const char *section;
    bool wants_colours;
} Use;

/* The parts of a scene, the homes of particles among them; false past the last. */
static bool use_at(const Scene *scene, int index, Use *use)
{
    static const char *const names[] = {"fill", "emitter", "sink", "pump", "obstacle"};
    const Parts *const lists[] = {&scene->fills, &scene->emitters, &scene->sinks, &scene->pumps, &scene->obstacles};
    for (int list = 0; list < COUNT_OF(lists); index -= lists[list++]->count)
        if (index < lists[list]->count) {
            *use = (Use){&lists[list]->at[index], names[list], list < 2 && lists[list]->at[index].own_colours};
            return true;
        }
    if (index < scene->cloud_count) *use = (Use){&scene->clouds[index].home, "particles", true};
    return index < scene->cloud_count;
}

static bool cut_out(Use use, PictureReader reader, Picture *picture, Error *error)
{
    if (cutout_make(use.part, use.wants_colours, reader, picture, error)) return true;
    error_prefix(error, "[%s%s%s]: ", use.section, use.part->name[0] ? " " : "", use.part->name);
    return false;
}

/* With `earlier`, only the texts that differ from that scene's. */
static bool check_parts(const Scene *scene, const Scene *earlier, PictureReader reader, Error *error)
{
    Use use, before;
    for (int index = 0, count = 0; use_at(scene, index, &use); index++) {
        if (!use.part->image[0] && !use.part->text[0]) continue;
        if (++count > MAX_STENCILS) return REFUSE(error, "a scene has at most %d images and texts", MAX_STENCILS);
        if (earlier && use_at(earlier, index, &before) && strcmp(before.part->text, use.part->text) == 0) continue;
        Picture picture;
        if (!cut_out(use, reader, &picture, error)) return false;
        free(picture.rgba);
    }
    return true;
}

bool shapes_check(const Scene *scene, PictureReader reader, Error *error)
{
    if (!check_parts(scene, NULL, reader, error)) return false;
    if (!scene->track_count) return true;
    Scene *now = scene_clone(scene, error), *before = scene_clone(scene, error);
    bool good = now && before;
    for (double time = keyframes_next(scene, 0); good && isfinite(time); time = keyframes_next(scene, time)) {
        keyframes_apply(now, time);
        good = check_parts(now, before, reader, error);
        scene_copy(before, now);
    }
    free(now);
    free(before);
    return good;
}

static void take_picture(Stencil *stencil, Picture picture)
{
    free(stencil->picture.rgba);
    stencil->picture = picture;
    stencil->is_stale = true;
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
    shapes_stand_still(shapes);
    if (shapes_see_outline(shapes, NULL, error) && shapes_refresh(shapes, error)) return shapes;
    shapes_destroy(shapes);
    return NULL;
}

void shapes_destroy(Shapes *shapes)
{
    if (!shapes) return;
    for (int i = 0; i < shapes->stencil_count; i++) {
        free(shapes->stencils[i].picture.rgba);
        free(shapes->stencils[i].texels);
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
    const bool has_colours = use.wants_colours && strcmp(use.section, "particles") != 0;
    shapes->uses_outline |= use.part->outline;
    if (use.part->outline && has_colours && !stencil->has_colours) stencil->has_colours = stencil->is_stale = true;
    if (use.part->outline || (stencil && strcmp(stencil->text, use.part->text) == 0)) return true;
    if (!stencil && shapes->stencil_count == COUNT_OF(shapes->stencils))
        return REFUSE(error, "a scene has at most %d images and texts", MAX_STENCILS);

    Picture picture;
    if (!cut_out(use, shapes->reader, &picture, error)) return false;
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

static bool make_texels(Stencil *stencil, Error *error)
{
    const size_t pixels = picture_bytes(&stencil->picture) / 4;
    free(stencil->texels);
    stencil->floats = pixels * (stencil->has_colours ? 4 : 1);
    stencil->texels = pixels ? malloc(stencil->floats * sizeof(float)) : NULL;
    stencil->changes++;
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
        if (stencil->is_stale && !make_texels(stencil, error)) return false;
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
    shape.edition = (int)(stencil->changes & 0xffffff);
    return shape;
}

static Shape place_stencil(const Shapes *shapes, const Part *part, Shape shape)
{
    const Stencil *stencil = shapes_stencil(shapes, part);
    if (!stencil) return shape;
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

static void store_obstacles(Shapes *shapes, bool always)
{
    const Scene *scene = shapes->scene;
    const Stencil *painting = &shapes->stencils[STENCIL_PAINTING];
    const int count = scene->obstacles.count + (painting->floats > 0);
    bool changed = count != shapes->obstacle_count;
    for (int i = 0; i < count; i++) {
        const Part *part = &scene->obstacles.at[i];
        const Shape shape =
            i < scene->obstacles.count
                ? shapes_set_moving(shapes, i, place_stencil(shapes, part, shape_of_obstacle(scene, part)))
                : with_stencil(shape_of_domain(scene), painting);
        // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same bits are what is asked
        changed |= memcmp(&shape, &shapes->obstacles[i], sizeof shape) != 0;
        shapes->obstacles[i] = shape;
    }
    shapes->obstacle_count = count;
    shapes->obstacle_changes += changed;
    if (count && (changed || always))
        compute_write(shapes->compute, shapes->store, 0, (size_t)count * sizeof(Shape), shapes->obstacles);
}

bool shapes_refresh(Shapes *shapes, Error *error)
{
    Use use;
    bool good = true, is_new;
    for (int index = 0; good && use_at(shapes->scene, index, &use); index++)
        good = !part_is_stencil(use.part) || refresh_picture(shapes, use, error);
    if (!good || !store_stencils(shapes, &is_new, error)) return false;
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
