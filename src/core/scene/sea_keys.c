#include "core/scene/sea_keys.h"

#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/scene/keys.h"

enum { LEAST_REGION = 24, LEAST_DEPTH = 3, SEA_FOR_REGION = 4, REGION_CELLS_FOR_CELL = 2, MOST_CELLS = 8192 };

// clang-format off
const Parameter sea_keys[] = {
    {KEY("depth", SeaSettings, depth), TYPE_NUMBER, "none", 0, FAR, "m", FIXED, "The height of its surface at rest. It must be given.", NULL},
    {KEY("coupled", SeaSettings, coupled), TYPE_SWITCH, "auto", 0, 0, "", FIXED,
     "Whether the domain is a region of 3D water in it. Auto makes it one if there is a [water] section.", NULL},
    {KEY("size", SeaSettings, size), TYPE_SIZE, "auto", 1e-6, FAR, "m", FIXED,
     "The sea's sides along x and z, round a 3D region. Auto is four times the region. Alone, the sea covers the domain.", NULL},
    {KEY("centre", SeaSettings, centre), TYPE_VECTOR, "auto", -FAR, FAR, "m", FIXED, "The sea's centre, round a 3D region. Auto is the domain's centre.", NULL},
    {KEY("cells", SeaSettings, cells), TYPE_INTEGER, "auto", 8, MOST_CELLS, "", FIXED,
     "Cells along the sea's longest side, round a 3D region. Auto makes them twice as large as the region's.", NULL},
    {KEY("follow", SeaSettings, follow), TYPE_TEXT, "", 0, NAME_SIZE, "", FIXED, "The name of an obstacle that the region and the view follow.", NULL},
    {KEY("edges", SeaSettings, edges), TYPE_CHOICE, "absorb", 0, 0, "", LIVE, "Whether waves run out, or come back.", WORDS("absorb", "reflect")},
    {KEY("dispersion", SeaSettings, dispersion), TYPE_SWITCH, "on", 0, 0, "", FIXED,
     "Whether short waves are slower than long ones, as on real water. Off gives the shallow water equations, with sharp bores.", NULL},
    {KEY("viscosity", SeaSettings, viscosity), TYPE_NUMBER, "1e-6", 0, 1e6, "m²/s", LIVE, "Damps short waves most.", NULL},
    {KEY("drag", SeaSettings, drag), TYPE_NUMBER, "0", 0, 1000, "1/s", LIVE, "Slows all flow alike.", NULL},
    {KEY("rain", SeaSettings, rain), TYPE_NUMBER, "0", 0, 1000, "1/s", LIVE, "How many drops fall on the sea in a second.", NULL},
    {KEY("drop_radius", SeaSettings, drop_radius), TYPE_NUMBER, "auto", 1e-6, FAR, "m", LIVE, "The radius of the dent that a click makes. Auto is a fortieth of the domain.", NULL},
    {0},
};
// clang-format on

int scene_followed(const Scene *scene)
{
    for (int i = 0; scene->sea_count && scene->seas->follow[0] && i < scene->obstacles.count; i++)
        if (same_word(scene->obstacles.at[i].name, scene->seas->follow)) return i;
    return -1;
}

static bool resolve_alone(Scene *scene, SeaSettings *sea, Error *error)
{
    double sides[3];
    scene_sides(scene, sides);
    sea->size = (Numbers){2, .at = {sides[0], sides[2]}};
    sea->centre = (Numbers){3, .at = {sides[0] / 2, 0, sides[2] / 2}};
    sea->cells = max_int(scene->domain.cells, 8);
    if (scene->domain.cells > MOST_CELLS) return REFUSE(error, "a sea has at most %d cells along a side", MOST_CELLS);
    bool needs_water =
        scene->emitters.count + scene->sinks.count + scene->pumps.count + scene->control_count || sea->follow[0];
    for (int i = 0; i < scene->obstacles.count; i++) needs_water |= part_floats(&scene->obstacles.at[i]);
    for (int i = 0; i < scene->fills.count; i++) needs_water |= part_has_sdf(&scene->fills.at[i]);
    return !needs_water || REFUSE(error, "alone, a sea takes only obstacles, and fills that are boxes, spheres or "
                                         "cylinders; add [water] for the rest");
}

static bool resolve_round_region(Scene *scene, SeaSettings *sea, const char **key, Error *error)
{
    double sides[3];
    scene_sides(scene, sides);
    const double cell = scene_cell_size(scene);
    if (!sea->size.count) sea->size = (Numbers){2, .at = {SEA_FOR_REGION * sides[0], SEA_FOR_REGION * sides[2]}};
    if (!sea->centre.count) sea->centre = (Numbers){3, .at = {sides[0] / 2, 0, sides[2] / 2}};
    if (sea->cells < 0)
        sea->cells =
            (int)clamp(round(fmax(sea->size.at[0], sea->size.at[1]) / (REGION_CELLS_FOR_CELL * cell)), 8, MOST_CELLS);
    if (sea->depth >= sides[1] || sea->depth < LEAST_DEPTH * cell)
        return REFUSE(error, "round a region, the depth must be from %d cells (%g m) up to the domain's height",
                      LEAST_DEPTH, LEAST_DEPTH * cell);
    *key = "size";
    if (sea->size.count != 2) return REFUSE(error, "a sea's size has two numbers: along x and along z");
    for (int k = 0; k < 2; k++) {
        const double low = sea->centre.at[2 * k] - sea->size.at[k] / 2, high = low + sea->size.at[k];
        if (low > 0 || high < sides[2 * k])
            return REFUSE(
                error,
                "the 3D region lies outside the sea: along %c it runs from 0 to %g m, and the sea from %g to %g m",
                "xz"[k], sides[2 * k], low, high);
        if (sides[2 * k] < (LEAST_REGION - 0.5) * cell)
            return REFUSE(error, "a 3D region needs %d cells along x and along z", LEAST_REGION);
        scene->walls[4 * k].type = scene->walls[4 * k + 1].type = WALL_NONE;
    }
    *key = "follow";
    return !sea->follow[0] || scene_followed(scene) >= 0 ||
           REFUSE(error, "there is no [obstacle %s] to follow", sea->follow);
}

bool resolve_sea(Scene *scene, const Entries *entries, Error *error)
{
    if (!scene->sea_count) return true;
    SeaSettings *sea = scene->seas;
    const char *key = "depth";
    for (int i = 0; i < entries->count && sea->coupled < 0; i++)
        if (same_word(entries->at[i].section, "water")) sea->coupled = true;
    /* Only the panel resolves a scene without entries, and a scene that it saves always has a [water] section. */
    sea->coupled = sea->coupled > 0 || (sea->coupled < 0 && entries->count == 0);
    if (isnan(sea->drop_radius)) sea->drop_radius = scene_longest_side(scene) / 40;
    const int floor = scene->walls[2].type < 0 ? scene->domain.walls : scene->walls[2].type;
    const bool good = scene->dimensions != 3 ? REFUSE(error, "a sea needs a 3D domain: give domain.size three numbers")
                      : !(sea->depth > 0)    ? REFUSE(error, "this sea has no depth; give it one, as in \"depth = 1\"")
                      : !(scene->domain.gravity.at[1] < 0) ? REFUSE(error, "a sea needs gravity that points down")
                      : !sea->coupled                      ? resolve_alone(scene, sea, error)
                      : floor == WALL_NONE || floor == WALL_OPEN || floor == WALL_PERIODIC
                          ? REFUSE(error, "a region of the sea needs a wall as its bottom")
                          : resolve_round_region(scene, sea, &key, error);
    if (good && !scene->orbit.target.count)
        scene->orbit.target =
            (Numbers){3, .at = {scene->domain.size.at[0] / 2, sea->depth, scene->domain.size.at[2] / 2}};
    return good || entries_blame_key(entries, "sea", sea->name, key, error);
}
