#include "sim/control/guides.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/scene/control_keys.h"
#include "sim/control/inflation.h"
#include "sim/shapes/probe.h"

enum { MOST_GUIDES = 1 << 24, MOST_ALONG_PIECE = 4096 };

static const float longest_move = 0.2F; /* of the domain's longest side; a shape that goes further has jumped */

bool guides_add(Guides *guides, Guide guide, Error *error)
{
    if (guides->count == MOST_GUIDES)
        return REFUSE(error, "control has at most %d particles; give it fewer cells or seconds, or a wider spacing",
                      MOST_GUIDES);
    if (guides->count == guides->room) {
        Guide *grown = realloc(guides->at, (size_t)(2 * guides->room + 256) * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        guides->at = grown;
        guides->room = 2 * guides->room + 256;
    }
    guides->at[guides->count++] = guide;
    return true;
}

static bool is_drawn_out(const Probe *probe)
{
    return probe->texels && probe->shape.texels[2] == 1 && probe->dimensions == 3;
}

/* A picture that is drawn out along z is rounded like a cushion, as a liquid with flat faces looks dead. */
static float rounded_distance(const Probe *probe, vec3 position)
{
    const Shape *shape = &probe->shape;
    if (!is_drawn_out(probe)) return probe_distance(probe, position);
    Probe flat = *probe;
    flat.dimensions = 2;
    const float edge = probe_distance(&flat, position), depth = shape->half_sides[2];
    const float rim = 1 - glm_clamp_zo(-edge / (1.5F * depth));
    return fmaxf(edge, fabsf(position[2] - shape->centre[2]) - depth * (0.25F + 0.75F * sqrtf(1 - rim * rim)));
}

/* `inflation` is NULL unless it gives the shape its depth. */
static bool fill_nodes(Guides *guides, const Probe *probe, const Inflation *inflation, const int nodes[3], Error *error)
{
    const float spacing = guides->spacing;
    vec3 reach;
    shape_reach(&probe->shape, reach);
    int low[3] = {0}, high[3] = {1, 1, 1};
    for (int axis = 0; axis < min_int(probe->dimensions, 3); axis++) {
        const double count = nodes[axis];
        low[axis] = (int)clamp(floorf((probe->shape.centre[axis] - reach[axis]) / spacing), 0, count);
        high[axis] = (int)clamp(ceilf((probe->shape.centre[axis] + reach[axis]) / spacing), 0, count);
    }
    for (int z = low[2]; z < high[2]; z++)
        for (int y = low[1]; y < high[1]; y++)
            for (int x = low[0]; x < high[0]; x++) {
                Guide guide = {.position = {spacing * ((float)x + 0.5F), spacing * ((float)y + 0.5F),
                                            probe->dimensions == 3 ? spacing * ((float)z + 0.5F) : 0}};
                const float gap =
                    (inflation ? inflation_distance(inflation, x, y, guide.position[2] - probe->shape.centre[2])
                               : rounded_distance(probe, guide.position)) /
                    spacing;
                guide.cover = fminf(0.5F - gap, 1);
                if (gap > 2 && !inflation) x += (int)fminf(0.8F * gap, 1e6F) - 1;
                if (guide.cover <= 0.01F) continue;
                probe_velocity(probe, guide.position, guide.velocity);
                if (!guides_add(guides, guide, error)) return false;
            }
    return true;
}

static bool fill_shape(Guides *guides, const Probe *probe, const Scene *scene, double roundness, Error *error)
{
    double sides[3];
    scene_sides(scene, sides);
    int nodes[3] = {1, 1, 1};
    for (int axis = 0; axis < min_int(scene->dimensions, 3); axis++)
        nodes[axis] = (int)ceil(sides[axis] / guides->spacing - 1e-3);
    if (roundness == 0 || !is_drawn_out(probe)) return fill_nodes(guides, probe, NULL, nodes, error);
    Inflation inflation;
    if (!inflation_make(&inflation, probe, nodes, guides->spacing, (float)roundness, error)) return false;
    const bool good = fill_nodes(guides, probe, &inflation, nodes, error);
    inflation_free(&inflation);
    return good;
}

/* A disc of guides across the stream. */
static bool cross_stream(Guides *guides, const ControlSettings *settings, int dimensions, vec3 middle, vec3 way,
                         Error *error)
{
    vec3 across, over;
    glm_vec3_cross(way, dimensions == 2 || fabsf(way[2]) < 0.9F ? GLM_ZUP : GLM_XUP, across);
    glm_vec3_normalize(across);
    glm_vec3_cross(way, across, over);
    const float radius = fminf((float)settings->radius / guides->spacing, 256);
    const int reach = (int)(radius + 0.5F), depth = dimensions == 3 ? reach : 0;
    for (int j = -depth; j <= depth; j++)
        for (int i = -reach; i <= reach; i++) {
            Guide guide = {.cover = fminf(radius + 0.5F - hypotf((float)i, (float)j), 1)};
            glm_vec3_copy(middle, guide.position);
            glm_vec3_muladds(across, (float)i * guides->spacing, guide.position);
            glm_vec3_muladds(over, (float)j * guides->spacing, guide.position);
            glm_vec3_scale(way, (float)settings->speed, guide.velocity);
            if (guide.cover > 0 && !guides_add(guides, guide, error)) return false;
        }
    return true;
}

/* Catmull and Rom's curve through the places. One that ends where it began is a smooth loop. */
static void along_path(Path *path, int piece, float share, vec3 position)
{
    const int last = path->count - 1;
    const bool loops = glm_vec3_eqv(path->at[0], path->at[last]);
    const int before = piece > 0 ? piece - 1
                       : loops   ? last - 1
                                 : 0,
              after = piece + 2 <= last ? piece + 2
                      : loops           ? 1
                                        : last;
    for (int axis = 0; axis < 3; axis++) {
        const float from = path->at[piece][axis], to = path->at[piece + 1][axis];
        position[axis] =
            glm_hermite(share, from, (to - path->at[before][axis]) / 2, (path->at[after][axis] - from) / 2, to);
    }
}

static bool fill_path(Guides *guides, const ControlSettings *settings, int dimensions, Error *error)
{
    Path path;
    if (!path_parse(settings->path, dimensions, &path, error)) return false;
    vec3 last, next, way;
    glm_vec3_copy(path.at[0], last);
    for (int piece = 0; piece + 1 < path.count; piece++) {
        const float length = glm_vec3_distance(path.at[piece], path.at[piece + 1]);
        const int steps = (int)clamp(16 * length / guides->spacing, 1, MOST_ALONG_PIECE);
        for (int step = 1; step <= steps; step++) {
            along_path(&path, piece, (float)step / (float)steps, next);
            if (glm_vec3_distance(last, next) < 0.95F * guides->spacing) continue;
            glm_vec3_sub(next, last, way);
            glm_vec3_normalize(way);
            glm_vec3_copy(next, last);
            if (!cross_stream(guides, settings, dimensions, last, way, error)) return false;
        }
    }
    return true;
}

/* Between two moments, guides go on at their velocity. */
static bool replay(Guides *guides, const Recording *recording, bool backward, double seconds, Error *error)
{
    const double last = recording->moment_count - 1, played = clamp(seconds * MOMENTS_IN_SECOND, 0, last);
    const double at = backward ? last - played : played;
    const int moment = (int)lround(at);
    guides->spacing = recording->all.spacing;
    for (int i = recording->starts[moment]; i < recording->starts[moment + 1]; i++) {
        Guide guide = recording->all.at[i];
        glm_vec3_muladds(guide.velocity, (float)((at - moment) / MOMENTS_IN_SECOND), guide.position);
        glm_vec3_scale(guide.velocity, played == last ? 0.0F : backward ? -1.0F : 1.0F, guide.velocity);
        if (!guides_add(guides, guide, error)) return false;
    }
    return true;
}

static bool place_shape(Target *target, const ControlSettings *settings, const Shapes *shapes, double time,
                        Shape *shape, Error *error)
{
    const Part *part = &settings->target;
    Shape room = shapes_room(shapes, part);
    const float seconds = (float)(time - target->time);
    const bool moves =
        target->fingerprint && seconds > 0 &&
        glm_vec3_distance(room.centre, target->centre) < longest_move * scene_longest_side(shapes->scene);
    *shape = shapes_find(shapes, part);
    for (int axis = 0; axis < 3; axis++)
        shape->velocity[axis] = (axis < part->velocity.count ? (float)part->velocity.at[axis] : 0) +
                                (moves ? (room.centre[axis] - target->centre[axis]) / seconds : 0);
    glm_vec3_copy(room.centre, target->centre);
    return !settings->close_up ||
           close_up_frame(&target->close_up, shapes_sdf(shapes, part), &room, settings->zooming, seconds, shape, error);
}

bool target_update(Target *target, const ControlSettings *settings, const Shapes *shapes, const Recording *recording,
                   double spacing, double time, bool *changed, Error *error)
{
    Shape shape = {0};
    if (!settings->path[0] && !settings->run[0] && !place_shape(target, settings, shapes, time, &shape, error))
        return false;
    target->time = time;
    target->shape = shape;
    const double played = settings->run[0] ? fmin(time - settings->target.start, settings->seconds + 1) : 0;
    const double facts[] = {spacing, settings->radius, settings->speed, settings->inflate, played};
    const uint64_t fingerprint =
        hash_bytes(hash_bytes(hash_bytes(HASH_START, facts, sizeof facts), &shape, sizeof shape), settings->path,
                   strlen(settings->path));
    if (!(*changed = fingerprint != target->fingerprint)) return true;
    target->fingerprint = fingerprint;
    target->guides.count = 0;
    target->guides.spacing = (float)spacing;
    if (settings->run[0]) return replay(&target->guides, recording, settings->backward, played, error);
    if (settings->path[0]) return fill_path(&target->guides, settings, shapes->scene->dimensions, error);
    const Probe probe = probe_of(shapes, shape);
    return fill_shape(&target->guides, &probe, shapes->scene, settings->inflate, error);
}
