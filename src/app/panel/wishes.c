/* Does what the pages asked for. */
#include <stdio.h>
#include <string.h>

#include "app/panel/pages.h"
#include "app/runtime/edits.h"
#include "core/base/numbers.h"

void panel_say(Panel *panel, bool is_refusal, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(panel->message, sizeof panel->message, format, arguments);
    va_end(arguments);
    panel->is_refusal = is_refusal;
}

Wish *panel_wish(Panel *panel, WishKind kind, const char *text)
{
    panel->wish_count = min_int(panel->wish_count + 1, MOST_WISHES);
    Wish *wish = &panel->wishes[panel->wish_count - 1];
    *wish = (Wish){.kind = kind};
    snprintf(wish->text, sizeof wish->text, "%s", text ? text : "");
    return wish;
}

static bool save(Panel *panel, const char *path, Error *error)
{
    if (!source_save(panel->source, path, error)) return false;
    char full[PATH_SIZE];
    panel_say(panel, false, "Saved %s.", realpath(path, full) ? full : path);
    return true;
}

static bool grant(Panel *panel, const Wish *wish, char added[ADDRESS_SIZE], Error *error)
{
    Source *source = panel->source;
    Show *show = source->show;
    const double fade_seconds = panel->transport.is_paused ? 0 : CROSS_FADE_SECONDS;
    if (show->replay && wish->kind != WISH_SAVE) return REFUSE(error, "A replay is running.");
    switch (wish->kind) {
    case WISH_SET: return edit_key(show, wish->name, wish->text, error);
    case WISH_ANIMATE: return edit_animate(show, wish->text, added, error);
    case WISH_ADD: return edit_add(show, wish->section, added, error);
    case WISH_REMOVE: return edit_remove(show, wish->section, wish->index, error);
    case WISH_RAISE: return edit_raise(show, wish->section, wish->index, error);
    case WISH_REVERT: return edit_follow(show, source->opened, panel_scene(panel), error);
    case WISH_PLAY: return source_play(source, wish->text, fade_seconds, error);
    case WISH_OPEN: return source_take_file(source, wish->text, fade_seconds, error);
    case WISH_SAVE: return save(panel, wish->text, error);
    case WISH_QUALITY: return show_choose_quality(show, (QualityWish)wish->index, error);
    case WISH_DEVICE: return show_choose_device(show, wish->index, error);
    default: return show_choose_camera(show, wish->text, error);
    }
}

void panel_grant_wishes(Panel *panel)
{
    if (panel->wish_count) panel->message[0] = '\0';
    for (const Wish *wish = panel->wishes; wish < panel->wishes + panel->wish_count; wish++) {
        Error error;
        char added[ADDRESS_SIZE] = "";
        if (!grant(panel, wish, added, &error))
            panel_say(panel, true, "%s", error.message);
        else if (added[0])
            settings_go_to(panel, added);
    }
    panel->wish_count = 0;
}
