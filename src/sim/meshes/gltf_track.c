#include "sim/meshes/gltf_track.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/meshes/importers.h"

enum { MOST_SPLINE_STEPS = 256 };

typedef enum { LINEAR, STEP, SPLINE } Interpolation;

/* How many keyframes stand for the stretch that ends at this one. A step holds the old value, and then has the new. */
static size_t steps_to(const GltfTrack *from, Interpolation kind, size_t key)
{
    if (!key || kind == LINEAR) return 1;
    const double poses = ceilf((from->times[key] - from->times[key - 1]) * POSES_IN_SECOND);
    return kind == STEP ? 2 : (size_t)fmin(fmax(poses, 1), MOST_SPLINE_STEPS);
}

/* One number at the fraction s of the stretch that ends at `key`. A spline's keyframe holds its in-tangents, values
 * and out-tangents, and is a cubic Hermite spline (glTF 2.0, appendix C). */
static float value_at(const GltfTrack *from, Interpolation kind, size_t key, size_t component, float s)
{
    const size_t width = from->width;
    if (kind != SPLINE) return from->values[(s < 1 ? key - 1 : key) * width + component];
    const float *end = from->values + (3 * key + 1) * width + component;
    if (s == 1) return *end;
    const float *start = end - 3 * width, seconds = from->times[key] - from->times[key - 1];
    return *start + s * s * (3 - 2 * s) * (*end - *start) +
           seconds * s * (1 - s) * ((1 - s) * start[width] - s * *(end - width));
}

static bool resample(const GltfTrack *from, Interpolation kind, bool splits_signs, GltfTrack *to, Error *error)
{
    *to = (GltfTrack){.width = from->width * (splits_signs ? 2 : 1)};
    for (size_t key = 0; key < from->count; key++) to->count += steps_to(from, kind, key);
    if (to->count * to->width * sizeof(float) > LARGEST_MESH_FILE)
        return REFUSE(error, "an animation of it takes more than %d MB; shorten it", LARGEST_MESH_FILE >> 20);
    float *time = to->times = calloc(to->count + 1, sizeof(float));
    float *values = to->values = calloc(to->count * to->width + 1, sizeof(float));
    if (!time || !values) return OUT_OF_MEMORY(error);
    for (size_t key = 0; key < from->count; key++) {
        const size_t steps = steps_to(from, kind, key);
        for (size_t step = 1; step <= steps; step++, values += to->width) {
            const float s = (float)step / (float)steps;
            *time++ = kind == SPLINE && s < 1 ? glm_lerp(from->times[key - 1], from->times[key], s) : from->times[key];
            for (size_t k = 0; k < from->width; k++) {
                const float value = value_at(from, kind, key, k, s);
                values[splits_signs && value < 0 ? from->width + k : k] = splits_signs ? fabsf(value) : value;
            }
        }
    }
    return true;
}

bool gltf_linear_track(GltfFile *file, const json_t *sampler, size_t width, GltfTrack *track, Error *error)
{
    const Interpolation kind = gltf_says(sampler, "interpolation", "STEP")          ? STEP
                               : gltf_says(sampler, "interpolation", "CUBICSPLINE") ? SPLINE
                                                                                    : LINEAR;
    *track = (GltfTrack){0};
    GltfTrack from = {0};
    size_t outputs = 0;
    bool good = (from.times = gltf_read(file, json_object_get(sampler, "input"), 1, &from.count, error)) &&
                (from.values = gltf_read(file, json_object_get(sampler, "output"), width, &outputs, error));
    const size_t each = good ? outputs / from.count / (kind == SPLINE ? 3 : 1) : 0;
    from.width = width == 1 ? each : width;
    good = good && (each || REFUSE(error, "it is damaged: an animation has more times than values; export it again")) &&
           resample(&from, kind, width == 1, track, error);
    free(from.times);
    free(from.values);
    if (good) return true;
    free(track->times);
    free(track->values);
    return false;
}
