#include "app/window/help.h"

#include "core/scene/capabilities.h"

#define STIR_HELP "Mouse, fingers\tstir; the right button leaves no colour"
#define VIEW_CONTROLS_HELP                                                                                             \
    "Right button\torbit\nWheel, + and -\tzoom\nTwo fingers\torbit and zoom\n"                                         \
    "Shift and drag\ttilt\nI J K L, U\ttilt, and level again"

const char *help_greeting(const Scene *scene)
{
    if (scene_has(scene, FLUID_LIQUID)) return "Drag to push the water, click to drop some, hold to pour.";
    if (scene->dimensions == 3) return "Blow it about with the mouse or your fingers; the right button orbits.";
    return "Stir with the mouse or your fingers.";
}

const char *help_scene_controls(const Scene *scene)
{
    if (scene_has(scene, FLUID_LIQUID)) return "Drag, click, hold\tpush, drop, pour\n" VIEW_CONTROLS_HELP;
    if (scene->dimensions == 3) return "Mouse, fingers\tstir\n" VIEW_CONTROLS_HELP;
    if (!scene_has(scene, FLUID_PAINTED_OBSTACLES)) return STIR_HELP;
    return STIR_HELP "\nCtrl and drag\tpaint an obstacle; the right button erases";
}

const char help_keys[] = "Tab\tthe panel\n"
                         "Space\tpause\n"
                         "Right, full stop\tone step\n"
                         "R\treset\n"
                         "N, P\tnext scene, and the one before\n"
                         "C, X\tcut to the next; its look on this fluid\n"
                         "Page up, down\tlonger and shorter fades\n"
                         "Up, down, B\tthe master fader; blackout\n"
                         "1 to 9\trecall a snapshot; Ctrl stores one\n"
                         "T\ttap the tempo\n"
                         "F, F11\tfull screen\n"
                         "S\tscreenshot\n"
                         "V\trecord a video, or stop\n"
                         "H, F1\tthese keys\n"
                         "Esc, Q\tquit";
