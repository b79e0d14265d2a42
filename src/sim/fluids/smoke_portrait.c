#include "sim/fluids/smoke_portrait.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/view_plane.h"
#include "sim/fluids/smoke_camera.h"

static const char source[] = "kernels/sim/fluids/smoke_portrait.cl";
static const double heat_grip = 45;    /* how fast the air in a body takes its heat, 1/s */
static const double brisk_speed = 0.2; /* at which a trail sets in, in shortest sides of the domain in a second */
static const double gust_length = 0.2, gust_beat = 0.43, flicker_length = 0.11, flicker_beat = 2.3;

static double shortest_side(const Scene *scene)
{
    const ViewPlane plane = view_plane_of(scene, 0);
    return fmin(plane.sides[0], plane.sides[1]);
}

/* `length` is in shortest sides of the domain, and `beat` in Hz. */
static Waves waves_of(const MacGrid *mac, double length, double beat)
{
    static const double shares[4] = {0.72, -1, -0.403, 0.277}; /* with no short common period */
    const double time = mac_grid_time(mac);
    Waves waves = {(float)(mac->cell_size / (length * shortest_side(mac->scene))), {0}};
    for (int i = 0; i < COUNT_OF(shares); i++) waves.phases[i] = (float)fmod(shares[i] * beat * time, 1);
    return waves;
}

static void heat_bodies(const MacGrid *mac, cl_mem temperature, Grid grid, const Portrait *portrait)
{
    const CameraSettings *settings = &mac->scene->camera;
    const double sides[2] = {portrait->grid.cells[0], portrait->grid.cells[1]};
    Waves waves = waves_of(mac, flicker_length, flicker_beat);
    waves.per_cell *= grid_ratio(mac->grid, grid).at[0];
    LAUNCH(mac_grid_program(mac, source), "heat_bodies", grid_extent(grid, 0), temperature, grid, portrait->planes,
           crop_of(mac, grid, portrait->grid, sides), (float)settings->heat,
           (float)-expm1(-heat_grip * mac_grid_time_step(mac)), (float)settings->flicker, waves);
}

void smoke_follow_portrait(Smoke *smoke, const Portrait *portrait, const CameraInput *camera)
{
    if (!portrait->planes) return;
    MacGrid *mac = &smoke->mac;
    const CameraSettings *settings = &mac->scene->camera;
    const double time_step = mac_grid_time_step(mac);
    const double sides[2] = {portrait->grid.cells[0], portrait->grid.cells[1]};
    const Crop crop = crop_of(mac, mac->grid, portrait->grid, sides);
    Program *program = mac_grid_program(mac, source);
    compute_stage(mac->compute, "mirror");
    const Triple wind = {{(float)(settings->wind.at[0] * time_step), (float)(settings->wind.at[1] * time_step)}};
    if (settings->gusts > 0 || vector_length(settings->wind.at) > 0)
        LAUNCH(program, "blow_on_bodies", grid_extent(mac->grid, 0), mac->velocity, mac->grid, portrait->planes, crop,
               wind, (float)(settings->gusts * time_step), waves_of(mac, gust_length, gust_beat));
    if (settings->heat != 0) {
        smoke->has_heat = true;
        heat_bodies(mac, smoke->temperature, mac->grid, portrait);
        if (smoke->fine_fire) heat_bodies(mac, smoke->fine_fire, mac->dye_grid, portrait);
    }
    const double trail = camera->motion_seconds > 0 ? settings->trail : 0;
    if (settings->body + trail == 0) return;
    mac->has_dye = true;
    LAUNCH(program, "colour_bodies", grid_extent(mac->dye_grid, 0), mac->dye, mac->dye_grid, portrait->planes,
           crop_of(mac, mac->dye_grid, portrait->grid, sides), camera->motion,
           crop_of(mac, mac->dye_grid, camera->motion_grid, camera->motion_sides),
           (float)-expm1(-settings->body * time_step), (float)-expm1(-trail * time_step),
           (float)(brisk_speed * shortest_side(mac->scene)), smoke->coat);
}
