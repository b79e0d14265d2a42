#include "core/scene/control_keys.h"

#include <stdio.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/part_keys.h"

// clang-format off
const Parameter control_keys[] = {
    SHAPE_KEYS(LIVE),
    {KEY("close_up", ControlSettings, close_up), TYPE_SWITCH, "off", 0, 0, "", FIXED,
     "Enlarges an outline until the tallest visitor stands on the floor of `fit` and nears its top.", NULL},
    {KEY("zooming", ControlSettings, zooming), TYPE_NUMBER, "0.5", 1e-6, 1e6, "s", LIVE,
     "The lag with which a close-up follows their height.", NULL},
    {KEY("inflate", ControlSettings, inflate), TYPE_NUMBER, "0", 0, 10, "", LIVE,
     "In 3D, rounds an outline, text or image like a body: a limb's depth over its width. 0 gives a flat cushion.", NULL},
    {KEY("velocity", Part, velocity), TYPE_VECTOR, "none", -FAST, FAST, "m/s", LIVE, "Adds to the velocity of the shape's own motion.", NULL},
    {KEY("path", ControlSettings, path), TYPE_TEXT, "", 0, TEXT_SIZE, "", LIVE,
     "In place of a shape: points separated by bars, through which a stream runs.", NULL},
    {KEY("radius", ControlSettings, radius), TYPE_NUMBER, "auto", 1e-9, FAR, "m", LIVE,
     "The stream's radius. Auto is a twentieth of the longest side.", NULL},
    {KEY("speed", ControlSettings, speed), TYPE_NUMBER, "1", -FAST, FAST, "m/s", LIVE, "The stream's speed.", NULL},
    {KEY("run", ControlSettings, run), TYPE_NAMED, "", 0, PATH_SIZE, "", FIXED,
     "In place of a shape: a scene with a liquid, which is simulated first and then followed from `start` on.", NULL},
    {KEY("cells", ControlSettings, cells), TYPE_INTEGER, "32", 2, 1024, "", FIXED, "The run's cells along its longest side.", NULL},
    {KEY("seconds", ControlSettings, seconds), TYPE_NUMBER, "3", 0.01, 600, "s", FIXED,
     "The run's length. Its last moment then stays.", NULL},
    {KEY("backward", ControlSettings, backward), TYPE_SWITCH, "off", 0, 0, "", FIXED, "Plays the run from its end.", NULL},
    {KEY("attraction", ControlSettings, attraction), TYPE_NUMBER, "auto", -1e6, 1e6, "m/s²", LIVE,
     "The pull toward particles that lack fluid. Auto is twice gravity, or 20 without any.", NULL},
    {KEY("lift", ControlSettings, lift), TYPE_NUMBER, "1", 0, 4, "", LIVE,
     "The share of a liquid's weight that the particles bear.", NULL},
    {KEY("updraught", ControlSettings, updraught), TYPE_NUMBER, "0", 0, 1e6, "m/s²", LIVE,
     "Drives fluid up along y under particles that lack it, however far above they are.", NULL},
    {KEY("steering", ControlSettings, steering), TYPE_NUMBER, "4", 0, 1e4, "1/s", LIVE,
     "How fast the fluid takes up the particles' velocity.", NULL},
    {KEY("detail", ControlSettings, detail), TYPE_NUMBER, "1", 0, 1.2, "", LIVE,
     "At 1 only the smoothed flow is steered, and at 0 every eddy. Above 1 eddies grow.", NULL},
    {KEY("condensation", ControlSettings, condensation), TYPE_NUMBER, "0", 0, FAST, "m/s", LIVE,
     "In [water], how fast the surface grows within the target, by water that is added.", NULL},
    {KEY("evaporation", ControlSettings, evaporation), TYPE_NUMBER, "0", 0, FAST, "m/s", LIVE,
     "How fast the surface shrinks outside the target, while there is a target.", NULL},
    {KEY("scatter", ControlSettings, scatter), TYPE_NUMBER, "0", 0, FAST, "m/s", LIVE,
     "Stirs the water that evaporates at random, so that a target which moves leaves [spray] behind.", NULL},
    {KEY("level", ControlSettings, level), TYPE_NUMBER, "0", -FAR, FAR, "m", LIVE,
     "The height along y under which nothing evaporates, so that a pool stays.", NULL},
    {KEY("spacing", ControlSettings, spacing), TYPE_NUMBER, "0", 0, FAR, "m", FIXED,
     "The distance between control particles. It is rounded to 1, 2 or 4 cells, and grows on a large grid.", NULL},
    {KEY("reach", ControlSettings, reach), TYPE_NUMBER, "2.5", 1, 16, "", LIVE, "How far a control particle acts, in units of `spacing`.", NULL},
    TIMING_KEYS,
    {0},
};
// clang-format on

static bool read_path(const char *text, int dimensions, const double sides[3], Path *path, Error *error)
{
    const PlacementForm form = {dimensions, dimensions, dimensions};
    char copy[TEXT_SIZE];
    snprintf(copy, sizeof copy, "%s", text);
    path->count = 0;
    for (char *rest = copy, *words; (words = strsep(&rest, "|")); path->count++) {
        Numbers position = {0};
        if (path->count == MAX_PATH_PLACES) return REFUSE(error, "a path has at most %d places", MAX_PATH_PLACES);
        if (placement_is_meant(words)
                ? !placement_read(words, form, &position, error)
                : !numbers_read(words, (NumberFormat){dimensions, dimensions, .unit = "m"}, &position, error))
            return false;
        placement_apply(&position, form, sides);
        for (int axis = 0; axis < 3; axis++) path->at[path->count][axis] = (float)clamp(position.at[axis], -FAR, FAR);
    }
    return path->count > 1 || REFUSE(error, "a path needs two places or more, parted by bars");
}

bool path_parse(const char *text, int dimensions, Path *path, Error *error)
{
    return read_path(text, dimensions, (const double[3]){1, 1, 1}, path, error);
}

bool path_in_domain(const char *text, const Scene *scene, Path *path, Error *error)
{
    return read_path(text, scene->dimensions, scene->domain.size.at, path, error);
}

static bool resolve_control(const Scene *scene, ControlSettings *control, const char **key, Error *error)
{
    if (part_shape_count(&control->target) + !!control->path[0] + !!control->run[0] != 1)
        return REFUSE(error,
                      "control needs one target: a box, sphere, cylinder, image, text, mesh, outline, path or run");
    *key = "close_up";
    if (control->close_up && !control->target.outline) return REFUSE(error, "only an outline can be seen close up");
    const double gravity = vector_length(scene->domain.gravity.at);
    if (isnan(control->attraction)) control->attraction = gravity > 0 ? fmin(2 * gravity, 1e6) : 20;
    if (isnan(control->radius)) control->radius = scene_longest_side(scene) / 20;
    *key = "path";
    Path path;
    return !control->path[0] || path_parse(control->path, scene->dimensions, &path, error);
}

bool resolve_controls(Scene *scene, const Entries *entries, Error *error)
{
    for (ControlSettings *control = scene->controls; control < scene->controls + scene->control_count; control++) {
        const char *key = "sphere";
        if (!resolve_control(scene, control, &key, error))
            return entries_blame_key(entries, "control", control->target.name, key, error);
    }
    return true;
}
