/* The keys of [look]. */
#include <string.h>

#include "core/base/spelling.h"
#include "core/scene/keys.h"
#include "core/scene/look_settings.h"

const char *const pattern_names[] = {"plain", "stone", "wood", "sand", "marble", "windows", NULL};

EnvironmentKind look_environment(const LookSettings *look)
{
    static const char *const names[] = {"studio", "day", "sunset", "night", "camera"};
    for (EnvironmentKind kind = 0; kind <= ENVIRONMENT_CAMERA; kind++)
        if (same_word(look->environment, names[kind])) return kind;
    return strchr(look->environment, '/') ? ENVIRONMENT_FILE : ENVIRONMENT_NONE;
}

bool look_check_environment(const LookSettings *look, Error *error)
{
    return !look->environment[0] || look_environment(look) != ENVIRONMENT_NONE ||
           REFUSE(error,
                  "there is no environment \"%s\"; give studio, day, sunset, night, camera, or a panorama's file",
                  look->environment);
}

// clang-format off
const Parameter look_keys[] = {
    {KEY("environment", LookSettings, environment), TYPE_NAMED, "none", 0, PATH_SIZE, "", FIXED,
     "In 3D, what surrounds and lights the scene: studio, day, sunset, night, camera, or a panorama. It takes the place of `sky` and `sun`.", NULL},
    {KEY("environment_strength", LookSettings, environment_strength), TYPE_NUMBER, "1", 0, 1000, "", LIVE,
     "Multiplies the environment's light.", NULL},
    {KEY("material", LookSettings, material), TYPE_CHOICE, "water", 0, 0, "", LIVE,
     "All but water are opaque. It changes the look alone; the viscosity makes a liquid thick.", WORDS("water", "milk", "mud", "paint")},
    {KEY("colour", LookSettings, colour), TYPE_COLOUR, "auto", 0, 1, "", LIVE, "Replaces the colour of an opaque material.", NULL},
    {KEY("water", LookSettings, water), TYPE_COLOUR, "0.001 0.13 0.36", 0, 1, "", LIVE,
     "What is left of white light that has crossed the domain's longest side in water.", NULL},
    {KEY("haze", LookSettings, haze), TYPE_NUMBER, "0.5", 0, 1000, "", LIVE,
     "How cloudy the water is: its optical depth over the longest side. 0 is as clear as glass.", NULL},
    {KEY("dye", LookSettings, dye), TYPE_NUMBER, "40", 0, 1000, "", LIVE,
     "The optical depth of dye of brightness 1 over the longest side.", NULL},
    {KEY("flames", LookSettings, flames), TYPE_NUMBER, "25", 0, 1000, "", LIVE,
     "In 3D smoke, the optical depth of the hottest flame over the longest side. Less shows more of its inside.", NULL},
    {KEY("embers", LookSettings, embers), TYPE_NUMBER, "0", 0, 100, "", LIVE,
     "With an environment, how brightly obstacles glow where flames touch them.", NULL},
    {KEY("heat_haze", LookSettings, heat_haze), TYPE_NUMBER, "0", 0, 100, "", LIVE,
     "With an environment, how far hot gas bends the view of what lies behind it.", NULL},
    {KEY("ripples", LookSettings, ripples), TYPE_NUMBER, "0.5", 0, 2, "", LIVE,
     "The steepness of ripples finer than a cell, which start where the water is disturbed. They weave the caustics. 0 shows the bare surface.",
     NULL},
    {KEY("sky", LookSettings, sky), TYPE_COLOUR, "0.4 0.68 1.1", 0, 1000, "", LIVE,
     "The light from above, which the water mirrors.", NULL},
    {KEY("backdrop", LookSettings, backdrop), TYPE_COLOUR, "0.004 0.009 0.02", 0, 1000, "", LIVE,
     "In 3D, the colour into which distant floor and sky fade, or that of the studio's walls.", NULL},
    {KEY("floor", LookSettings, floor), TYPE_COLOUR, "0.66 0.69 0.72", 0, 1, "", LIVE,
     "In 3D, the colour of the floor. There is one if the bottom is a wall.", NULL},
    {KEY("floor_pattern", LookSettings, floor_pattern), TYPE_CHOICE, "plain", 0, 0, "", LIVE,
     "With an environment, what the floor is made of. `windows` shows on upright faces only.", pattern_names},
    {KEY("floor_roughness", LookSettings, floor_roughness), TYPE_NUMBER, "0.7", 0, 1, "", LIVE,
     "With an environment: 0 is polished, and 1 matt.", NULL},
    {KEY("floor_radius", LookSettings, floor_radius), TYPE_NUMBER, "4", 0.5, 1000, "", LIVE,
     "With an environment, how far the floor reaches before it fades, in longest sides of the domain.", NULL},
    {KEY("tiles", LookSettings, tiles), TYPE_NUMBER, "16", 0, 1000, "", LIVE,
     "Tiles on the domain's floor, along its longest side. 0 leaves it plain.", NULL},
    {KEY("tile_colour", LookSettings, tile_colour), TYPE_COLOUR, "auto", 0, 1, "", LIVE,
     "With an environment, the colour of those tiles. Auto takes `floor`.", NULL},
    {KEY("glass", LookSettings, glass), TYPE_NUMBER, "0.5", 0, 1, "", LIVE,
     "In 3D, how clearly the walls' edges show. With an environment they are panes, which at 1 are 3% of the longest side thick.", NULL},
    {KEY("glass_height", LookSettings, glass_height), TYPE_NUMBER, "1", 0, 1, "", LIVE,
     "How far up the walls those panes are drawn, as a share of the domain's height.", NULL},
    {KEY("sun", LookSettings, sun), TYPE_COLOUR, "1.65 1.42 1.12", 0, 1000, "", LIVE, "The sun's light.", NULL},
    {KEY("sun_yaw", LookSettings, sun_yaw), TYPE_NUMBER, "-125", -360, 360, "°", LIVE,
     "In 3D, how far the sun stands to the right of the front. An environment turns with it, and both tilt with the domain.", NULL},
    {KEY("sun_pitch", LookSettings, sun_pitch), TYPE_NUMBER, "52", 20, 90, "°", LIVE, "In 3D, the sun's elevation above the floor. An environment's own sun overrides it.", NULL},
    {KEY("slice", LookSettings, slice), TYPE_CHOICE, "z", 0, 0, "", LIVE,
     "In 3D, the axis across the plane that shows the colour maps.", WORDS("x", "y", "z")},
    {KEY("slice_at", LookSettings, slice_at), TYPE_NUMBER, "0.5", 0, 1, "", LIVE,
     "The plane's position, as a share of the domain's side.", NULL},
    {KEY("path", LookSettings, path), TYPE_CHOICE, "auto", 0, 0, "", LIVE,
     "How a 3D scene is drawn. Auto is fast on software OpenGL, and fine on a GPU. With an environment it is also fine for `--quality ultra` and `--samples`, and fast on the lowest rungs.", WORDS("fast", "fine")},
    {0},
};
// clang-format on
