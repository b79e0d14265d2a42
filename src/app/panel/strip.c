#include "app/panel/strip.h"

#include "app/panel/knob_controls.h"
#include "app/runtime/picture_quota.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "io/system/log.h"

/* Pixels of an ordinary screen. */
enum { MARGIN = 12, GAP = 6, TILE = 104, TILE_HEIGHT = 83, ARROW = 36, SWATCH = 44, BUTTON = 76, COLOUR_HEIGHT = 52 };
enum { NARROW_SWATCH = 34, LEAST_TILES = 2, MOST_TILES = 8 };
/* Seconds. Building a scene takes a while, so a visitor who drums on the tiles must not stall the show. */
static const double countdown = 3, outcome_seconds = 2;

bool strip_open(Panel *panel, Error *error)
{
    const Show *show = panel->source->show;
    const Playlist *playlist = &panel->supervisor->playlist;
    SceneLibrary *library = &panel->tiles.library;
    bool good = strip_parts_parse(show->options, &panel->strip.parts, error);
    if (!good || !panel->strip.parts.scenes) return good;
    for (int i = 0; good && i < playlist->count; i++)
        good = scene_library_add(library, playlist->entries[i].scene, error);
    if (playlist->count) return good;
    /* A visitor must not turn on a camera that the kiosk does not use. */
    return (!panel->source->path[0] || scene_library_add(library, panel->source->path, error)) &&
           scene_library_add_presets(library, show->camera != NULL, error);
}

static float scenes_width(int count, int shown)
{
    return (float)(min_int(count, shown) * (TILE + GAP) + (count > shown ? 2 * (ARROW + GAP) : 0));
}

static float buttons_width(StripParts parts, int swatch)
{
    return (float)((parts.colours ? COLOUR_CHOICES * (swatch + GAP) : 0) + (parts.picture ? BUTTON + GAP : 0));
}

/* All stands in one row, if need be with narrower swatches. An upright screen has the height for two. */
Area strip_place(Panel *panel, const float window[2])
{
    Strip *strip = &panel->strip;
    const float shorter = fminf(window[0], window[1]);
    const float scale = panel->layout.scale =
        (float)(shorter < 480 ? fmax(shorter / 480, 0.5) : fmax(round(4.0 * shorter / 800) / 4, 1));
    const int count = panel->tiles.library.count;
    const float room = window[0] / scale - 2 * MARGIN + GAP, roomy = buttons_width(strip->parts, SWATCH);
    const float between = count && roomy > 0 ? 2 * GAP : 0, narrow = buttons_width(strip->parts, NARROW_SWATCH);
    const bool is_tight = count && roomy > 0 && scenes_width(count, LEAST_TILES + 1) + between + roomy > room;
    strip->is_stacked =
        is_tight && (window[1] > window[0] || scenes_width(count, LEAST_TILES) + between + narrow > room);
    strip->buttons_width = is_tight && !strip->is_stacked ? narrow : roomy;
    const float scenes = scenes_width(count, MOST_TILES);
    const float wanted = strip->is_stacked ? fmaxf(scenes, roomy) : scenes + between + strip->buttons_width;
    const int tall = count ? TILE_HEIGHT + (strip->is_stacked ? COLOUR_HEIGHT + 2 * GAP : 0) : COLOUR_HEIGHT + GAP;
    const float width = fminf(roundf(scale * (wanted + 2 * MARGIN - GAP)), window[0]);
    const float height = fminf(roundf(scale * (float)(tall + MARGIN + GAP)), window[1]);
    return (Area){floorf((window[0] - width) / 2), window[1] - height, width, height};
}

static void lay_out_scenes(Panel *panel, Area area, double now)
{
    PanelLayout *layout = &panel->layout;
    Strip *strip = &panel->strip;
    const int count = panel->tiles.library.count, playing = scene_tiles_playing(&panel->tiles, panel->source);
    const float width = roundf(TILE * layout->scale), pitch = width + layout->gap;
    const float length = pitch * (float)count - layout->gap;
    layout->scope = "strip";
    if (length > area.width + layout->gap) {
        const Area back = layout_cut(layout, &area, ARROW * layout->scale),
                   on = layout_cut(layout, &area, -ARROW * layout->scale);
        const float page = pitch * fmaxf(floorf(area.width / pitch), 1), tall = area.height - layout->gap;
        if (layout_button(layout, (Area){back.x, back.y, back.width, tall}, "◂", false)) strip->target -= page;
        if (layout_button(layout, (Area){on.x, on.y, on.width, tall}, "▸", false)) strip->target += page;
    }
    const float left = pitch * (float)playing;
    if (playing >= 0 && strip->shown_playing != 1 + playing)
        strip->target = (float)clamp(strip->target, left + width - area.width, left);
    strip->shown_playing = 1 + playing;
    const float end = fmaxf(length - area.width, 0), drag = panel->router.scroll;
    strip->target = (float)clamp(strip->target + drag, 0, end);
    strip->offset = (float)clamp(strip->offset + drag + 0.3F * (strip->target - strip->offset - drag), 0, end);
    if (fabsf(strip->target - strip->offset) < 1) strip->offset = strip->target;
    input_router_follow(&panel->router, strip->offset);

    layout->scope = "scenes";
    const float first = area.x + fmaxf(area.width - length, 0) / 2 - strip->offset;
    gui_begin_clip(area);
    for (int i = 0; i < count; i++) {
        const Area tile = {roundf(first + pitch * (float)i), area.y, width, area.height};
        if (!scene_tile(&panel->tiles, layout, tile, i, i == playing, NULL) || i == playing || now < strip->next_choice)
            continue;
        panel_queue(panel, (PanelCommand){PANEL_CHOOSE, .index = i});
    }
    gui_end_clip();
}

static void lay_out_colours(Panel *panel, Area area)
{
    OfferedKnob knobs[MAX_KNOBS];
    const int count = knobs_offered(panel_scene(panel), knobs);
    const OfferedKnob *knob = knobs;
    while (knob < knobs + count && knob->kind != KNOB_COLOURS) knob++;
    panel->layout.scope = "colours";
    for (int choice = 0; knob < knobs + count && choice < COLOUR_CHOICES; choice++)
        knob_colour_choice(panel, knob, choice, layout_column(&panel->layout, area, choice, COLOUR_CHOICES));
}

/* The player takes the picture, as for the key S. Whether it did is read from the folder. */
static void follow_shutter(Panel *panel, const char *folder, double now)
{
    Strip *strip = &panel->strip;
    if (strip->shutter_time > 0 && now >= strip->shutter_time) {
        strip->shutter_time = 0;
        strip->pictures_before = picture_stock_of(folder).count;
        strip->outcome = NULL;
        strip->next_picture = INFINITY;
        panel->key = SDLK_s;
    } else if (isinf(strip->next_picture) && panel->key == SDLK_UNKNOWN) {
        strip->outcome = picture_stock_of(folder).count > strip->pictures_before ? "Saved" : "Failed";
        strip->next_picture = now + outcome_seconds;
    }
}

static void lay_out_shutter(Panel *panel, Area area, double now)
{
    PanelLayout *layout = &panel->layout;
    Strip *strip = &panel->strip;
    const char *given = panel->source->show->options->pictures, *folder = given ? given : ".";
    follow_shutter(panel, folder, now);
    const bool is_busy = strip->shutter_time > 0 || now < strip->next_picture;
    char label[16] = "Picture";
    if (strip->shutter_time > 0)
        snprintf(label, sizeof label, "%.0f", ceil(strip->shutter_time - now));
    else if (is_busy)
        snprintf(label, sizeof label, "%s", strip->outcome ? strip->outcome : "…");
    layout->scope = "strip";
    if (!layout_button(layout, area, label, is_busy) || is_busy) return;
    Error error;
    if (picture_quota_allows(folder, &error)) {
        strip->shutter_time = now + countdown;
        return;
    }
    log_note("%s", error.message);
    strip->outcome = "Full";
    strip->next_picture = now + outcome_seconds;
}

void strip_lay_out(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    const StripParts parts = panel->strip.parts;
    const double now = clock_seconds();
    const float scale = layout->scale, height = panel->router.area.height;
    Area buttons = layout_take(layout, height - 2 * layout->y);
    if (panel->tiles.library.count) {
        Area scenes = {buttons.x, buttons.y, buttons.width, roundf(TILE_HEIGHT * scale)};
        const float below = scenes.height + layout->gap;
        if (panel->strip.is_stacked) {
            buttons = (Area){buttons.x, buttons.y + below, buttons.width, buttons.height - below};
        } else if (panel->strip.buttons_width > 0) {
            buttons = layout_cut(layout, &scenes, -(panel->strip.buttons_width - GAP) * scale);
            buttons.height -= layout->gap;
            scenes.width -= 2 * layout->gap;
        }
        lay_out_scenes(panel, scenes, now);
    }
    panel->router.scroll = 0;
    if (parts.picture)
        lay_out_shutter(panel, parts.colours ? layout_cut(layout, &buttons, -BUTTON * scale) : buttons, now);
    if (parts.colours) lay_out_colours(panel, buttons);
}
