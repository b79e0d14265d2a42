#include "scene/sections.h"

// clang-format off
const Parameter look_keys[] = {
    {KEY(LookSettings, water), TYPE_COLOUR, "0.2 0.65 0.75", 0, 1, "", LIVE,
     "What is left of white light that has crossed the domain's longest side in water.", NULL},
    {0},
};
// clang-format on
