#include "core/scene/part_keys.h"

#include "core/scene/look_settings.h"

// clang-format off
#define FEATHER_KEY(live)                                                                                              \
    {KEY("feather", Part, feather), TYPE_NUMBER, "0", 0, FAR, "m", live, "The width of a soft edge.", NULL}
#define SOURCE_KEYS(live)                                                                                              \
    SHAPE_KEYS(live), FEATHER_KEY(live),                                                                               \
    {KEY("velocity", Part, velocity), TYPE_VECTOR, "none", -FAST, FAST, "m/s", live, "None leaves the velocity alone.", NULL},     \
    {KEY("dye", Part, dye), TYPE_COLOUR, "none", 0, 1000, "", live, "Linear red, green, blue.", NULL},                        \
    {KEY("thickness", Part, thickness), TYPE_NUMBER, "1", 0, 100, "", live, "Of its dye as paint. 1 just hides the ground.", NULL}, \
    {KEY("own_colours", Part, own_colours), TYPE_SWITCH, "auto", 0, 0, "", FIXED,                                                     \
     "Whether an image or outline gives its colours to the fluid, times `dye`. Auto does if no value is given.", NULL},    \
    {KEY("temperature", Part, temperature), TYPE_NUMBER, "none", 0, HOT, "K", live, "None leaves the temperature alone.", NULL},      \
    {KEY("fuel", Part, fuel), TYPE_NUMBER, "none", 0, 100, "", live, "For smoke; see [fire]. None leaves the fuel alone.", NULL}, \
    {KEY("flicker", Part, flicker), TYPE_NUMBER, "0", 0, 1, "", live,                                                             \
     "How far the values dip, in patches that come and go.", NULL}

const Parameter fill_keys[] = {SOURCE_KEYS(FIXED), {0}};
const Parameter emitter_keys[] = {
    SOURCE_KEYS(LIVE),
    {KEY("rate", Part, rate), TYPE_NUMBER, "none", 0, 1e6, "1/s", LIVE,
     "How fast smoke takes on its values: 63% of the way in 1 / rate. None sets them at once.", NULL},
    {KEY("heals", Part, heals), TYPE_SWITCH, "off", 0, 0, "", FIXED,
     "In 2D smoke, all the dye returns to its picture at that rate, so what was carried out of the shape is cleared too.", NULL},
    {KEY("calm", Part, calm), TYPE_NUMBER, "none", 1e-6, FAST, "m/s", LIVE,
     "It heals only where the flow is slower than about this, and there brings it to rest. None heals at any speed.", NULL},
    TIMING_KEYS,
    {0},
};
const Parameter sink_keys[] = {SHAPE_KEYS(LIVE), FEATHER_KEY(LIVE), TIMING_KEYS, {0}};
const Parameter pump_keys[] = {
    SHAPE_KEYS(LIVE),
    {KEY("velocity", Part, velocity), TYPE_VECTOR, "0 0 0", -FAST, FAST, "m/s", LIVE, "The velocity of the water inside.", NULL},
    {KEY("bubbles", Part, bubbles), TYPE_NUMBER, "0", 0, 1e5, "1/s", LIVE, "How many bubbles it blows in a second, as an air stone does.", NULL},
    TIMING_KEYS,
    {0},
};
const Parameter obstacle_keys[] = {
    SHAPE_KEYS(LIVE),
    {KEY("temperature", Part, temperature), TYPE_NUMBER, "none", 0, HOT, "K", FIXED, "None insulates.", NULL},
    {KEY("hollow", Part, hollow), TYPE_NUMBER, "0", 0, FAR, "m", FIXED,
     "Above 0, the thickness of a vessel: a box or an upright cylinder loses its lid, a lying cylinder becomes a pipe, "
     "and a sphere a bowl.", NULL},
    {KEY("slip", Part, slip), TYPE_NUMBER, "0", 0, 1, "", FIXED, "For water: 0 is no-slip, and 1 free-slip.", NULL},
    {KEY("angle", Part, angle), TYPE_NUMBER, "0", -1e6, 1e6, "°", LIVE,
     "Turns it anticlockwise about its centre.", NULL},
    {KEY("spin", Part, spin), TYPE_NUMBER, "0", -1e5, 1e5, "°/s", LIVE, "Adds to the angle as time goes on.", NULL},
    {KEY("axis", Part, axis), TYPE_CHOICE, "z", 0, 0, "", FIXED, "In 3D, the axis that it turns about.", WORDS("x", "y", "z")},
    {KEY("draggable", Part, draggable), TYPE_SWITCH, "off", 0, 0, "", LIVE, "Whether a mouse or a finger can move it.", NULL},
    {KEY("return_after", Part, return_after), TYPE_NUMBER, "none", 0, 1e6, "s", FIXED,
     "So long after it was last dragged, it glides back. A body is put back once it has been farther than its own length from its place for so long.", NULL},
    {KEY("density", Part, density), TYPE_NUMBER, "none", 1e-3, 1e6, "kg/m³", FIXED,
     "In [water], makes it a body that falls, floats or sinks. `angle` and `spin` are then those of its start.", NULL},
    {KEY("ballast", Part, ballast), TYPE_NUMBER, "0", 0, 1, "", FIXED,
     "Lowers a body's centre of mass by this share of the way to its bottom.", NULL},
    {KEY("velocity", Part, velocity), TYPE_VECTOR, "none", -FAST, FAST, "m/s", FIXED, "A floating body's velocity at the start.", NULL},
    {KEY("colour", Part, colour), TYPE_COLOUR, "auto", 0, 1000, "", LIVE, "Its colour in 3D. Auto takes `view.obstacles`, or with `look.environment` a glTF's own colours.", NULL},
    {KEY("roughness", Part, roughness), TYPE_NUMBER, "0.5", 0, 1, "", LIVE, "With `look.environment`: 0 is polished, and 1 matt.", NULL},
    {KEY("metal", Part, metal), TYPE_SWITCH, "off", 0, 0, "", LIVE, "With `look.environment`, whether it reflects in its own colour.", NULL},
    {KEY("pattern", Part, pattern), TYPE_CHOICE, "plain", 0, 0, "", LIVE, "With `look.environment`, what it is made of.", pattern_names},
    {KEY("clear", Part, clear), TYPE_SWITCH, "off", 0, 0, "", FIXED, "In a 3D liquid, draws a mesh as thin glass.", NULL},
    {0},
};
// clang-format on
