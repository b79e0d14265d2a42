/* The keys that every section with a shape shares. Such a section's struct starts with a Part. */
#pragma once

#include "core/scene/keys.h"
#include "core/scene/part.h"

// clang-format off
#define TIMING_KEYS                                                                                                    \
    {KEY("start", Part, start), TYPE_NUMBER, "0", 0, 1e9, "s", LIVE, "When it begins to act.", NULL},                           \
    {KEY("stop", Part, stop), TYPE_NUMBER, "none", 0, 1e9, "s", LIVE, "When it ends.", NULL}
#define SHAPE_KEYS(live)                                                                                               \
    {KEY("box", Part, box), TYPE_BOX, "none", -FAR, FAR, "m", live, "Low corner, then high corner.", NULL},                   \
    {KEY("sphere", Part, sphere), TYPE_SPHERE, "none", -FAR, FAR, "m", live, "Centre, then radius. In 2D, a disc.", NULL},       \
    {KEY("cylinder", Part, cylinder), TYPE_CYLINDER, "none", -FAR, FAR, "m", live, "Centre, radius, then length.", NULL},  \
    {KEY("along", Part, along), TYPE_CHOICE, "y", 0, 0, "", FIXED,                                                     \
     "The cylinder's axis. In 2D, z gives a disc, and x or y a rectangle.", WORDS("x", "y", "z")},                     \
    {KEY("image", Part, image), TYPE_PATH, "none", 0, 0, "", FIXED, "A picture that gives the shape.", NULL},                   \
    {KEY("mask", Part, mask), TYPE_CHOICE, "auto", 0, 0, "", FIXED,                                                            \
     "What counts of the image. Auto takes its alpha if it has any; else all of it if its colours are used; else "     \
     "what differs from its border.", WORDS("alpha", "bright", "dark", "whole")},                                      \
    {KEY("text", Part, text), TYPE_TEXT, "", 0, TEXT_SIZE, "", live, "Letters that give the shape. \\n starts a line.", NULL}, \
    {KEY("font", Part, font), TYPE_FONT, "", 0, FONT_SIZE, "", FIXED,                                                          \
     "An installed font's name, or a font file. The default is the system's bold sans-serif.", NULL},                  \
    {KEY("outline", Part, outline), TYPE_SWITCH, "off", 0, 0, "", FIXED, "The shape is whoever stands before the camera.", NULL}, \
    {KEY("mesh", Part, mesh), TYPE_NAMED, "", 0, PATH_SIZE, "", FIXED,                                                         \
     "An OBJ, STL, PLY, glTF, FBX, Collada, 3MF or .umesh file that gives the shape; or boat, bottle, figure or glass.", NULL},                 \
    {KEY("up", Part, up), TYPE_CHOICE, "y", 0, 0, "", FIXED, "The mesh's upward axis.", WORDS("y", "z")},                    \
    {KEY("yaw", Part, yaw), TYPE_NUMBER, "0", -360, 360, "°", FIXED, "Turns the mesh about `up`, before `fit`.", NULL},         \
    {KEY("solid", Part, solid), TYPE_SWITCH, "auto", 0, 0, "", FIXED,                                                           \
     "Whether the mesh's holes are closed. Auto closes them, but for an obstacle's wide ones.", NULL},                 \
    {KEY("section", Part, section), TYPE_SWITCH, "off", 0, 0, "", FIXED,                                                          \
     "In 2D, takes a cut through the mesh's middle in place of its silhouette.", NULL},                                \
    {KEY("animation", Part, animation), TYPE_TEXT, "", 0, FONT_SIZE, "", FIXED,                                                     \
     "The mesh's animation: a name, a number from 1, or none. Obstacles and control play the first unless told.", NULL},                     \
    {KEY("animation_speed", Part, animation_speed), TYPE_NUMBER, "1", 0, 100, "", FIXED, "Multiplies the animation's speed.", NULL},                     \
    {KEY("fit", Part, fit), TYPE_BOX, "auto", -FAR, FAR, "m", live,                                                           \
     "An image, text, mesh or outline is scaled evenly into this box, centred. Auto is the domain, less a margin "          \
     "for text; a mesh keeps its own place, in metres.", NULL}
// clang-format on
