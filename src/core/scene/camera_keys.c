#include "core/scene/camera_keys.h"

#include <stdio.h>
#include <string.h>

#include "core/base/homography.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"

// clang-format off
const Parameter camera_keys[] = {
    {KEY("use", CameraSettings, use), TYPE_SWITCH, "off", 0, 0, "", FIXED,
     "Whether a window opens the first camera without being given `--camera`.", NULL},
    {KEY("flip", CameraSettings, flip), TYPE_SWITCH, "on", 0, 0, "", LIVE, "Swaps left and right, as a mirror does.", NULL},
    {KEY("pixels", CameraSettings, pixels), TYPE_INTEGER, "640", 16, 4096, "", FIXED,
     "Larger frames are scaled down to this longest side.", NULL},
    {KEY("blend", CameraSettings, blend), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE,
     "How fast the colour turns into the camera's picture.", NULL},
    {KEY("imprint", CameraSettings, imprint), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE,
     "Adds to `blend` where something moves, so that it stays sharp and leaves a wake.", NULL},
    {KEY("force", CameraSettings, force), TYPE_NUMBER, "1", 0, 20, "", LIVE,
     "The fluid's speed over that of what moves in the picture.", NULL},
    {KEY("ink", CameraSettings, ink), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE,
     "How fast what moves leaves colour from `stir.palette`.", NULL},
    {KEY("body", CameraSettings, body), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE,
     "In 2D smoke, how fast the colour within the visitors turns into their portrait, even while they hold still.", NULL},
    {KEY("trail", CameraSettings, trail), TYPE_NUMBER, "0", 0, 1e4, "1/s", LIVE,
     "As `body`, but where the visitors move briskly. It only brightens, as in a long exposure.", NULL},
    {KEY("heat", CameraSettings, heat), TYPE_NUMBER, "0", -HOT, HOT, "K", LIVE,
     "In 2D smoke, the temperature above ambient of the visitors' lightest parts. The darkest have 0.7 of it.", NULL},
    {KEY("flicker", CameraSettings, flicker), TYPE_NUMBER, "0", 0, 1, "", LIVE,
     "How far that heat is held only in wandering patches, from which flames rise.", NULL},
    {KEY("wind", CameraSettings, wind), TYPE_POINT, "0 0", -1e4, 1e4, "m/s²", LIVE,
     "In 2D smoke, drives the fluid within the visitors, to the right and up.", NULL},
    {KEY("gusts", CameraSettings, gusts), TYPE_NUMBER, "0", 0, 1e4, "m/s²", LIVE, "As `wind`, but in eddies that come and go.", NULL},
    {KEY("reflection", CameraSettings, reflection), TYPE_NUMBER, "0", 0, 1, "", LIVE,
     "How clearly the visitors' portrait is drawn: behind the fluid, and in the surface of water.", NULL},
    {KEY("tones", CameraSettings, tones), TYPE_GRADIENT, "auto", 0, 0, "", LIVE,
     "The portrait's colours, from its darkest parts to its lightest. Auto keeps their own.", NULL},
    {KEY("own_colours", CameraSettings, own_colours), TYPE_NUMBER, "0", 0, 1, "", LIVE,
     "How far the visitors' own colours show through those `tones`.", NULL},
    {KEY("tint", CameraSettings, tint), TYPE_COLOUR, "1 1 1", 0, 1000, "", LIVE, "Multiplies each of the portrait's channels.", NULL},
    {KEY("vividness", CameraSettings, vividness), TYPE_NUMBER, "0", 0, 4, "", LIVE,
     "Adds contrast and saturation to the visitors' own colours.", NULL},
    {KEY("rim", CameraSettings, rim), TYPE_NUMBER, "0", 0, 10, "", LIVE,
     "Lights the portrait's edge, so that dark clothes show against the dark.", NULL},
    {KEY("room", CameraSettings, room), TYPE_NUMBER, "1", 0, 1, "", LIVE,
     "The brightness of all but the visitors, for `blend`, `imprint` and particles that take the camera's colours.", NULL},
    {KEY("frame", CameraSettings, frame), TYPE_CHOICE, "cover", 0, 0, "", LIVE,
     "How the picture meets a domain of another shape. Cover fills it, whole leaves margins, and auto moves between "
     "the two so that heads and hands stay in view.", WORDS("auto", "cover", "whole")},
    {KEY("rotate", CameraSettings, rotate), TYPE_NUMBER, "0", -360, 360, "°", LIVE,
     "Turns the picture clockwise, for a camera that lies on its side or hangs askew.", NULL},
    {KEY("crop", CameraSettings, crop), TYPE_RECTANGLE, "0 0 1 1", 0, 1, "", LIVE,
     "The part that is used: left, top, right and bottom, as shares of the turned picture, before `flip`.", NULL},
    {KEY("zoom", CameraSettings, zoom), TYPE_NUMBER, "1", 0.1, 20, "", LIVE, "Enlarges what `frame` shows.", NULL},
    {KEY("pan", CameraSettings, pan), TYPE_POINT, "0 0", -1, 1, "", LIVE,
     "Moves the view to the right and down as it is shown, by shares of the crop.", NULL},
    {KEY("corners", CameraSettings, corners), TYPE_TEXT, "", 0, CORNERS_SIZE, "", LIVE,
     "Where the camera sees a projection's top left, top right, bottom right and bottom left corners: x and y of "
     "each, as shares of its picture. They take the place of `flip`, `frame`, `rotate`, `crop`, `zoom` and `pan`.", NULL},
    {KEY("finder", CameraSettings, finder), TYPE_CHOICE, "auto", 0, 0, "", LIVE,
     "What finds the visitors: a network that knows people, a model of the empty room, or a range of depth. Auto "
     "joins the first two, or takes the alpha of a source that has one.",
     WORDS("person", "room", "depth")},
    {KEY("depth", CameraSettings, depth), TYPE_RANGE, "0.3 2.5", 0, 1000, "m", LIVE,
     "For a depth camera, the distances between which something is a visitor.", NULL},
    {KEY("depth_unit", CameraSettings, depth_unit), TYPE_NUMBER, "0.001", 1e-6, 1, "m", LIVE,
     "The distance that one level of its 16-bit grey stands for.", NULL},
    {KEY("hands", CameraSettings, hands), TYPE_SWITCH, "off", 0, 0, "", LIVE,
     "Makes pointers of up to four hands: a pointing finger draws, an open hand pushes, and a pinch drops or pours.", NULL},
    {KEY("contrast", CameraSettings, contrast), TYPE_NUMBER, "1", 0.1, 10, "", LIVE,
     "How far a visitor must differ from the empty room to have an outline. Raise it if specks show.", NULL},
    {KEY("fine", CameraSettings, fine), TYPE_SWITCH, "off", 0, 0, "", FIXED,
     "Finds outlines on up to 640 cells on a side, not 320, at four times the cost. For visitors who stand far off.", NULL},
    {KEY("memory", CameraSettings, memory), TYPE_NUMBER, "60", 0.1, 1e6, "s", LIVE,
     "What stands still for this long becomes part of the room, and loses its outline.", NULL},
    {0},
};
// clang-format on

static int count_words(const char *text, const char *separators)
{
    int count = 0;
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        text += strcspn(text, separators);
        count++;
    }
    return count;
}

bool corners_parse(const char *text, float corners[4][2], Error *error)
{
    /* If there are eight words, a comma is a decimal comma. Otherwise it separates x from y, as in --corners. */
    const char *separators = count_words(text, " |\t") == 8 ? " |\t" : " |\t,";
    if (count_words(text, separators) != 8)
        return REFUSE(error, "expected x and y of four corners, such as \"0.1 0 | 0.9 0 | 1 1 | 0 1\"");
    for (int i = 0; i < 8; i++) {
        char word[CORNERS_SIZE];
        text += strspn(text, separators);
        const int length = (int)strcspn(text, separators);
        snprintf(word, sizeof word, "%.*s", length - (text[length - 1] == ','), text);
        text += length;
        Numbers number;
        if (!numbers_parse(word, 1, 1, &number, error)) return false;
        if (fabs(number.at[0]) > 4) return REFUSE(error, "corners are shares of the picture, from -4 to 4, not pixels");
        corners[i / 2][i % 2] = (float)number.at[0];
    }
    /* Either winding is allowed: the corners run anticlockwise for a camera behind the screen. */
    return corners_winding(corners) != 0 ||
           REFUSE(error, "the corners must follow one another round a shape without a dent");
}

bool resolve_camera(const Scene *scene, const Entries *entries, Error *error)
{
    float corners[4][2];
    return !scene->camera.corners[0] || corners_parse(scene->camera.corners, corners, error) ||
           entries_blame_key(entries, "camera", "", "corners", error);
}

static bool has_outline(const Scene *scene)
{
    bool has = false;
    const Parts *const lists[] = {&scene->fills, &scene->emitters, &scene->sinks, &scene->pumps, &scene->obstacles};
    for (int list = 0; list < COUNT_OF(lists); list++)
        for (int i = 0; i < lists[list]->count; i++) has |= lists[list]->at[i].outline;
    for (int i = 0; i < scene->cloud_count; i++) has |= scene->clouds[i].home.outline;
    for (int i = 0; i < scene->control_count; i++) has |= scene->controls[i].target.outline;
    return has || scene_shows(scene, SHOW_OUTLINE);
}

bool scene_follows_camera(const Scene *scene, SignalSource signal)
{
    for (int i = 0; i < scene->drive_count; i++)
        if (scene->drives[i].from == (int)signal) return true;
    return false;
}

bool scene_wants_portrait(const Scene *scene)
{
    const CameraSettings *camera = &scene->camera;
    const double *tint = camera->tint.at;
    const bool acts = camera->body + camera->trail + camera->gusts + camera->reflection > 0 || camera->heat != 0 ||
                      vector_length(camera->wind.at) > 0;
    const bool is_graded = camera->tones.count || camera->vividness + camera->rim > 0 || camera->room < 1 ||
                           tint[0] != 1 || tint[1] != 1 || tint[2] != 1;
    bool has_grains = false;
    for (int i = 0; i < scene->cloud_count; i++) has_grains |= scene->clouds[i].colour == COLOUR_VISITORS;
    return acts || is_graded || has_grains || scene_shows(scene, SHOW_PORTRAIT);
}

bool scene_wants_mask(const Scene *scene)
{
    return has_outline(scene) || scene_wants_portrait(scene) || scene->camera.frame == FRAME_AUTO ||
           scene_follows_camera(scene, FROM_PRESENCE) || scene_follows_camera(scene, FROM_NEARNESS);
}
