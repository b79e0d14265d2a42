/* The public functions that act on a world. */
#include <math.h>

#include "core/base/numbers.h"
#include "sim/api/handles.h"
#include "sim/world/state.h"

enum { LARGEST_SIDE = 16384 };

_Static_assert((int)UNDINE_DRAG == TOOL_DRAG && SOUND_SIGNALS == 6, "the public header gives these numbers");

undine_status undine_world_set(undine_world *world, const char *setting, undine_message *message)
{
    Error error;
    if (!api_change(world, &error) || !GIVEN(setting, &error) || !world_set(world->world, setting, &error))
        return api_report(false, &error, message);
    world->warnings.length = 0;
    scene_warn_of_setting(world_written_scene(world->world), setting, &world->warnings);
    return UNDINE_OK;
}

undine_status undine_world_reset(undine_world *world, undine_message *message)
{
    Error error;
    return api_report(api_change(world, &error) && world_reset(world->world, &error), &error, message);
}

undine_status undine_world_refine(undine_world *world, double cells, double dye_cells, double particles,
                                  undine_message *message)
{
    Error error;
    const double factors[3] = {cells, dye_cells, particles};
    bool good = api_change(world, &error);
    for (int i = 0; good && i < 3; i++)
        good = (factors[i] >= 0.01 && factors[i] <= 100) || REFUSE(&error, "the factors run from 0.01 to 100");
    if (!good) return api_report(false, &error, message);
    const Quality quality = {cells, dye_cells, particles, world->world->quality.pixels,
                             world->world->quality.keeps_look};
    return api_report(world_change_quality(world->world, quality, &error), &error, message);
}

undine_status undine_world_use_tool(undine_world *world, undine_tool tool, const float from[2], const float to[2],
                                    float seconds, float shade, float ink, undine_message *message)
{
    Error error;
    if (!GIVEN(world, &error) || !GIVEN(from, &error) || !GIVEN(to, &error)) return api_report(false, &error, message);
    const float numbers[] = {from[0], from[1], to[0], to[1], seconds, shade, ink};
    bool are_fair = seconds >= 0;
    for (int i = 0; i < COUNT_OF(numbers); i++) are_fair &= fabsf(numbers[i]) <= 1e8F;
    const bool good = ((unsigned)tool < TOOLS || REFUSE(&error, "there is no tool %d", (int)tool)) &&
                      (are_fair || REFUSE(&error, "a stroke's numbers must be within 1e8, and its time not negative"));
    if (good) world_stroke(world->world, (Stroke){{from[0], from[1]}, {to[0], to[1]}, seconds, shade, ink, (Tool)tool});
    return api_report(good, &error, message);
}

undine_status undine_world_stroke(undine_world *world, float from_x, float from_y, float to_x, float to_y,
                                  float seconds, float shade, undine_message *message)
{
    return undine_world_use_tool(world, UNDINE_BRUSH, (const float[2]){from_x, from_y}, (const float[2]){to_x, to_y},
                                 seconds, shade, 1, message);
}

static bool show_picture(World *world, undine_picture_kind kind, const Picture *picture, double interval, Error *error)
{
    if (picture->width < 1 || picture->height < 1 || picture->width > LARGEST_SIDE || picture->height > LARGEST_SIDE)
        return REFUSE(error, "a picture has 1 to %d pixels a side, not %dx%d", LARGEST_SIDE, picture->width,
                      picture->height);
    switch (kind) {
    case UNDINE_CAMERA:
    case UNDINE_MASKED_CAMERA:
        if (!(interval >= 0 && isfinite(interval))) return REFUSE(error, "`interval` must be finite, and not negative");
        return (kind == UNDINE_CAMERA ? world_feed_camera : world_feed_masked_camera)(world, picture, interval, error);
    case UNDINE_FAR_CAMERA: return world_feed_remote_camera(world, picture, error);
    case UNDINE_MOTION: return world_feed_motion(world, picture, error);
    case UNDINE_WALLS: return world_feed_walls(world, picture, error);
    default: return REFUSE(error, "there is no kind of picture %d", (int)kind);
    }
}

undine_status undine_world_show(undine_world *world, undine_picture_kind kind, const uint8_t *rgba, int width,
                                int height, double interval, undine_message *message)
{
    Error error;
    const Picture picture = {width, height, (uint8_t *)rgba};
    return api_report(api_change(world, &error) && GIVEN(rgba, &error) &&
                          show_picture(world->world, kind, &picture, interval, &error),
                      &error, message);
}

undine_status undine_world_set_screen(undine_world *world, double aspect, undine_message *message)
{
    Error error;
    const bool good = GIVEN(world, &error) &&
                      (screen_aspect_is_valid(aspect) || REFUSE(&error, "`aspect` is 0, or from 0.01 to 100")) &&
                      (!world_would_reshape(world->world, aspect) || api_change(world, &error)) &&
                      world_set_screen(world->world, aspect, &error);
    if (good) world->screen_aspect = aspect;
    return api_report(good, &error, message);
}

undine_status undine_world_signal(undine_world *world, int signal, double level, undine_message *message)
{
    Error error;
    const bool good =
        GIVEN(world, &error) && ((signal >= 0 && signal < SIGNALS && level >= 0 && level <= 1) ||
                                 REFUSE(&error, "signals run from 0 to %d, and their levels from 0 to 1", SIGNALS - 1));
    if (good) signals_receive(&world->world->signals, signal, level);
    return api_report(good, &error, message);
}
