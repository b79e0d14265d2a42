/* The rows that every section with a shape shares. Its struct starts with a Part. */
#pragma once

#include "scene/sections.h"

// clang-format off
#define SHAPE_KEYS(live)                                                                                               \
    {KEY(Part, box), TYPE_BOX, "none", -FAR, FAR, "m", live, "Low corner, then high corner.", NULL},                   \
    {KEY(Part, sphere), TYPE_SPHERE, "none", -FAR, FAR, "m", live, "Centre, then radius. In 2D, a disc.", NULL},       \
    {KEY(Part, image), TYPE_PATH, "none", 0, 0, "", FIXED, "A picture that gives the shape.", NULL},                   \
    {KEY(Part, mask), TYPE_CHOICE, "auto", 0, 0, "", FIXED,                                                            \
     "What counts of the image. Auto takes its alpha if it has any; else all of it if its colours are used; else "     \
     "what differs from its border.", WORDS("alpha", "bright", "dark", "whole")},                                      \
    {KEY(Part, text), TYPE_TEXT, "", 0, TEXT_SIZE, "", live, "Letters that give the shape. \\n starts a line.", NULL}, \
    {KEY(Part, font), TYPE_FONT, "", 0, FONT_SIZE, "", FIXED,                                                          \
     "An installed font's name, or a font file. The default is the system's bold sans-serif.", NULL},                  \
    {KEY(Part, outline), TYPE_SWITCH, "off", 0, 0, "", FIXED, "The shape is whoever stands before the camera.", NULL}, \
    {KEY(Part, fit), TYPE_BOX, "auto", -FAR, FAR, "m", live,                                                           \
     "An image, text or outline is scaled evenly into this box, centred. Auto is the domain, less a margin for text.", \
     NULL}
// clang-format on

extern const Parameter fill_keys[], emitter_keys[], sink_keys[], pump_keys[], obstacle_keys[];
