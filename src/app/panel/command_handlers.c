#include "app/panel/command_handlers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/panel/page_front.h"
#include "app/runtime/edit_follow.h"
#include "app/runtime/edits.h"
#include "app/runtime/file_drop.h"
#include "app/runtime/own_scenes.h"
#include "core/base/clock.h"
#include "core/base/file.h"
#include "io/system/log.h"

static const double least_scene_seconds = 0.5; /* on a kiosk's strip */

static bool enlist(Panel *panel, const char *path, Error *error)
{
    const int *size = panel->source->show->picture_size;
    Picture picture = {size[0], size[1], NULL};
    const bool good = ((picture.rgba = malloc(picture_bytes(&picture))) || OUT_OF_MEMORY(error)) &&
                      presenter_update(panel->presenter, picture.width, picture.height, error) &&
                      presenter_capture(panel->presenter, &picture, false, error) &&
                      own_scene_enlist(path, &picture, error);
    free(picture.rgba);
    return good;
}

static bool save(Panel *panel, const char *path, Error *error)
{
    if (!source_save(panel->source, path, error)) return false;
    char full[PATH_SIZE];
    panel_show_message(panel, false, "Saved %s.", realpath(path, full) ? full : path);
    if (enlist(panel, path, error)) return true;
    error_prefix(error, "%s But the front page may lack it or its picture: ", panel->message);
    return false;
}

/* The list then starts from its top, where the new scene stands. */
static bool keep(Panel *panel, const char *path, Error *error)
{
    char folder[PATH_SIZE];
    if (!own_scenes_folder(folder, error) || !file_make_folder(folder, error) || !save(panel, path, error))
        return false;
    panel_show_message(panel, false, "Saved. You will find it here, under Yours.");
    front_page_refresh(panel);
    panel->front.is_removing = false;
    panel->router.scroll = -1e9F;
    return true;
}

static bool unlist(Panel *panel, const LibraryScene *scene, Error *error)
{
    char kept[PATH_SIZE];
    if (!own_scene_remove(scene->source, kept, error)) return false;
    if (file_exists(kept)) panel_show_message(panel, false, "Taken off the list. Its file is kept as %s.", kept);
    front_page_refresh(panel);
    return true;
}

/* A playlist goes on from the scene that was chosen. A scene that was broken is tried again, since it may have
 * been mended. */
static bool choose(Panel *panel, LibraryScene *scene, double fade_seconds, Error *error)
{
    const Playlist *playlist = &panel->supervisor->playlist;
    for (int i = 0; i < playlist->count; i++) {
        if (strcmp(playlist->entries[i].scene, scene->source) != 0) continue;
        Cue cue = cue_of(CUE_SCENE);
        cue.number = i + 1;
        return performance_cue(&panel->source->show->performance, cue, error);
    }
    if (scene->preset < 0 && !scene_library_check_again(scene)) return REFUSE(error, "%s", scene->fault);
    if (source_play(panel->source, scene->source, fade_seconds, error)) return true;
    if (scene->preset < 0) scene_library_blame(scene, error);
    return false;
}

static bool give_cue(Show *show, const char *text, Error *error)
{
    Cue cue;
    return cue_parse(text, &cue, error) && performance_cue(&show->performance, cue, error);
}

static bool run_command(Panel *panel, const PanelCommand *command, char added[ADDRESS_SIZE], Error *error)
{
    SceneSource *source = panel->source;
    Show *show = source->show;
    const double fade_seconds = performance_fade_seconds(&show->performance, NAN);
    if (command->kind == PANEL_CUE) return give_cue(show, command->text, error);
    if (show->replay && command->kind != PANEL_SAVE && command->kind != PANEL_KEEP)
        return REFUSE(error, "A replay is running.");
    switch (command->kind) {
    case PANEL_SET: return edit_key(show, command->name, command->text, error);
    case PANEL_ASSIGN: return show_apply(show, (Event){.kind = EVENT_SET, .assignment = command->text}, error);
    case PANEL_ANIMATE: return edit_animate(show, command->name, added, error);
    case PANEL_ADD: return edit_add(show, command->section, added, error);
    case PANEL_REMOVE: return edit_remove(show, command->section, command->index, error);
    case PANEL_RAISE: return edit_raise(show, command->section, command->index, error);
    case PANEL_REVERT: return edit_follow(show, source->opened, panel_scene(panel), error);
    case PANEL_CHOOSE: return choose(panel, &panel->tiles.library.at[command->index], fade_seconds, error);
    case PANEL_UNLIST: return unlist(panel, &panel->tiles.library.at[command->index], error);
    case PANEL_OPEN: return file_drop_open(source, command->text, fade_seconds, error);
    case PANEL_SAVE: return save(panel, command->text, error);
    case PANEL_KEEP: return keep(panel, command->text, error);
    case PANEL_QUALITY: return show_choose_quality(show, (QualityMode)command->index, error);
    case PANEL_DEVICE: return show_choose_device(show, command->index, error);
    default: return show_choose_camera(show, command->text, error);
    }
}

void panel_run_commands(Panel *panel)
{
    CommandQueue *queue = &panel->commands;
    if (queue->count) panel->message[0] = '\0';
    for (int i = 0; i < queue->count; i++) {
        Error error;
        char added[ADDRESS_SIZE] = "";
        if (run_command(panel, &queue->at[i], added, &error)) {
            if (added[0]) panel_go_to_member(panel, added);
        } else if (panel->is_strip) {
            log_note("a visitor's choice failed: %s", error.message);
        } else {
            panel_show_message(panel, true, "%s", error.message);
        }
        /* Counted from the end of the change, so that taps which have waited meanwhile make no further ones. */
        if (queue->at[i].kind == PANEL_CHOOSE) panel->strip.next_choice = clock_seconds() + least_scene_seconds;
    }
    if (queue->failed) panel_show_message(panel, true, "A change was lost for lack of memory.");
    command_queue_clear(queue);
}
