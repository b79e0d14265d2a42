#include "sim/control/target.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/scene/control_keys.h"

enum { MOST_PARTICLES = 1 << 24 };
/* These bound the work for a path that is far larger than the domain. The first is in spacings. */
enum { WIDEST_STREAM_RADIUS = 256, MOST_STEPS_IN_SEGMENT = 4096 };

static const float longest_move = 0.2F; /* of the domain's longest side; a shape that goes further has jumped */

bool control_particles_add(ControlParticles *particles, ControlParticle particle, Error *error)
{
    if (particles->count == MOST_PARTICLES)
        return REFUSE(error, "control has at most %d particles; give it fewer cells or seconds, or a wider spacing",
                      MOST_PARTICLES);
    if (particles->count == particles->capacity) {
        ControlParticle *grown = realloc(particles->at, (size_t)(2 * particles->capacity + 256) * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        particles->at = grown;
        particles->capacity = 2 * particles->capacity + 256;
    }
    particles->at[particles->count++] = particle;
    return true;
}

/* A disc of guides across the stream. */
static bool add_cross_section(ControlParticles *particles, const ControlSettings *settings, int dimensions, vec3 middle,
                              vec3 direction, Error *error)
{
    vec3 across, over;
    glm_vec3_cross(direction, dimensions == 2 || fabsf(direction[2]) < 0.9F ? GLM_ZUP : GLM_XUP, across);
    glm_vec3_normalize(across);
    glm_vec3_cross(direction, across, over);
    const float radius = fminf((float)settings->radius / particles->spacing, WIDEST_STREAM_RADIUS);
    const int reach = (int)(radius + 0.5F), depth = dimensions == 3 ? reach : 0;
    for (int j = -depth; j <= depth; j++)
        for (int i = -reach; i <= reach; i++) {
            ControlParticle particle = {.coverage = fminf(radius + 0.5F - hypotf((float)i, (float)j), 1)};
            glm_vec3_copy(middle, particle.position);
            glm_vec3_muladds(across, (float)i * particles->spacing, particle.position);
            glm_vec3_muladds(over, (float)j * particles->spacing, particle.position);
            glm_vec3_scale(direction, (float)settings->speed, particle.velocity);
            if (particle.coverage > 0 && !control_particles_add(particles, particle, error)) return false;
        }
    return true;
}

/* The Catmull-Rom spline through the path's points. A path that ends where it began is a smooth loop. */
static void spline_point(Path *path, int segment, float share, vec3 position)
{
    const int last = path->count - 1;
    const bool loops = glm_vec3_eqv(path->at[0], path->at[last]);
    const int before = segment > 0 ? segment - 1
                       : loops     ? last - 1
                                   : 0,
              after = segment + 2 <= last ? segment + 2
                      : loops             ? 1
                                          : last;
    for (int axis = 0; axis < 3; axis++) {
        const float from = path->at[segment][axis], to = path->at[segment + 1][axis];
        position[axis] =
            glm_hermite(share, from, (to - path->at[before][axis]) / 2, (path->at[after][axis] - from) / 2, to);
    }
}

static bool fill_path(ControlParticles *particles, const ControlSettings *settings, const Scene *scene, Error *error)
{
    const int dimensions = scene->dimensions;
    Path path;
    if (!path_in_domain(settings->path, scene, &path, error)) return false;
    vec3 last, next, direction;
    glm_vec3_copy(path.at[0], last);
    for (int segment = 0; segment + 1 < path.count; segment++) {
        const float length = glm_vec3_distance(path.at[segment], path.at[segment + 1]);
        const int steps = (int)clamp(16 * length / particles->spacing, 1, MOST_STEPS_IN_SEGMENT);
        for (int step = 1; step <= steps; step++) {
            spline_point(&path, segment, (float)step / (float)steps, next);
            if (glm_vec3_distance(last, next) < 0.95F * particles->spacing) continue;
            glm_vec3_sub(next, last, direction);
            glm_vec3_normalize(direction);
            glm_vec3_copy(next, last);
            if (!add_cross_section(particles, settings, dimensions, last, direction, error)) return false;
        }
    }
    return true;
}

/* Between two recorded frames, particles move on at their velocity. */
static bool replay(ControlParticles *particles, const ControlRecording *recording, bool backward, double seconds,
                   Error *error)
{
    ASSERT(recording->frame_count > 0);
    const double last = recording->frame_count - 1, played = clamp(seconds * RECORDING_FPS, 0, last);
    const double at = backward ? last - played : played;
    const int frame = (int)lround(at);
    particles->spacing = recording->all.spacing;
    for (int i = recording->starts[frame]; i < recording->starts[frame + 1]; i++) {
        ControlParticle particle = recording->all.at[i];
        glm_vec3_muladds(particle.velocity, (float)((at - frame) / RECORDING_FPS), particle.position);
        glm_vec3_scale(particle.velocity, played == last ? 0.0F : backward ? -1.0F : 1.0F, particle.velocity);
        if (!control_particles_add(particles, particle, error)) return false;
    }
    return true;
}

static void place_shape(ControlTarget *target, const ControlSettings *settings, const Shapes *shapes, double time,
                        Shape *shape)
{
    const Part *part = &settings->target;
    Shape box = shapes_bounds(shapes, part);
    const float seconds = (float)(time - target->time);
    const bool moves = target->fingerprint && seconds > 0 &&
                       glm_vec3_distance(box.centre, target->centre) < longest_move * scene_longest_side(shapes->scene);
    *shape = shapes_find(shapes, part);
    for (int axis = 0; axis < 3; axis++)
        shape->velocity[axis] = (axis < part->velocity.count ? (float)part->velocity.at[axis] : 0) +
                                (moves ? (box.centre[axis] - target->centre[axis]) / seconds : 0);
    glm_vec3_copy(box.centre, target->centre);
    if (settings->close_up)
        close_up_frame(&target->close_up, &shapes->outline, &box, settings->zooming, seconds, shape);
}

bool target_update(ControlTarget *target, const ControlSettings *settings, const Shapes *shapes,
                   const ControlRecording *recording, double spacing, double time, bool *changed, Error *error)
{
    Shape shape = {0};
    if (target_is_shape(settings)) place_shape(target, settings, shapes, time, &shape);
    target->time = time;
    target->shape = shape;
    const double played = settings->run[0] ? fmin(time - settings->target.start, settings->seconds + 1) : 0;
    const double inputs[] = {spacing, settings->radius, settings->speed, settings->inflate, played};
    const uint64_t fingerprint =
        hash_bytes(hash_bytes(hash_bytes(HASH_START, inputs, sizeof inputs), &shape, sizeof shape), settings->path,
                   strlen(settings->path));
    if (!(*changed = fingerprint != target->fingerprint)) return true;
    target->fingerprint = fingerprint;
    target->particles.count = 0;
    target->particles.spacing = (float)spacing;
    if (settings->run[0]) return replay(&target->particles, recording, settings->backward, played, error);
    return !settings->path[0] || fill_path(&target->particles, settings, shapes->scene, error);
}
