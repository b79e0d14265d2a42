/* What a visitor does to the sea. */
#include "core/base/vector.h"
#include "core/scene/orbit.h"
#include "sim/world/stir.h"

enum { MOST_DABS = 16 };

/* Where the pointer meets the sea's level; false if it points at the sky. */
static bool point_at(const Sea *sea, const ViewCamera *eye, double x, double y, double position[2])
{
    double ray[3];
    view_camera_ray(eye, x, y, ray);
    const double way = (sea->settings->depth - eye->position[1]) / ray[1];
    for (int k = 0; k < 2; k++) position[k] = eye->position[2 * k] + way * ray[2 * k];
    return way > 0 && way < 1e3 * eye->distance;
}

bool stir_sea(Sea *sea, const Stroke *stroke, double time)
{
    const Scene *scene = sea->scene;
    const ViewCamera eye = orbit_camera(scene, time);
    double from[2], to[2], box[2][2];
    if (!point_at(sea, &eye, stroke->to[0], stroke->to[1], to)) return false;
    region_box(sea, box);
    if (to[0] > box[0][0] && to[0] < box[1][0] && to[1] > box[0][1] && to[1] < box[1][1]) return false;
    const double radius = sea->settings->drop_radius;
    if (stroke->tool == TOOL_DROP) sea_splash(sea, to, radius, 0.6 * radius);
    if (stroke->tool == TOOL_POUR) {
        const double beat = 2 * M_PI * sea->wave_speed / (1.5 * radius);
        sea_dent(sea, to, radius, 0.3 * radius * (sin(beat * (time + stroke->seconds)) - sin(beat * time)));
    }
    if (stroke->tool != TOOL_BRUSH || !point_at(sea, &eye, stroke->from[0], stroke->from[1], from)) return true;
    /* A finger leaves a furrow, whose sides run out as waves. */
    const double length = hypot(to[0] - from[0], to[1] - from[1]),
                 width = fmax(scene->stir.radius * eye.spread * eye.distance, radius);
    const int dabs = (int)clamp(ceil(4 * length / width), 1, MOST_DABS);
    for (int dab = 0; dab < dabs && length > 0; dab++) {
        const double share = (dab + 0.5) / dabs;
        sea_dent(sea, (const double[2]){from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])},
                 width, 0.7 * scene->stir.force * fmin(length / dabs, width / 4));
    }
    return true;
}
