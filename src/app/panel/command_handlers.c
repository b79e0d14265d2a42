#include "app/panel/command_handlers.h"

#include <stdio.h>
#include <string.h>

#include "app/runtime/edit_follow.h"
#include "app/runtime/edits.h"
#include "app/runtime/file_drop.h"

static bool save(Panel *panel, const char *path, Error *error)
{
    if (!source_save(panel->source, path, error)) return false;
    char full[PATH_SIZE];
    panel_show_message(panel, false, "Saved %s.", realpath(path, full) ? full : path);
    return true;
}

static bool run_command(Panel *panel, const PanelCommand *command, char added[ADDRESS_SIZE], Error *error)
{
    SceneSource *source = panel->source;
    Show *show = source->show;
    const double fade_seconds = panel->is_paused ? 0 : CROSS_FADE_SECONDS;
    if (show->replay && command->kind != PANEL_SAVE) return REFUSE(error, "A replay is running.");
    switch (command->kind) {
    case PANEL_SET: return edit_key(show, command->name, command->text, error);
    case PANEL_ANIMATE: return edit_animate(show, command->name, added, error);
    case PANEL_ADD: return edit_add(show, command->section, added, error);
    case PANEL_REMOVE: return edit_remove(show, command->section, command->index, error);
    case PANEL_RAISE: return edit_raise(show, command->section, command->index, error);
    case PANEL_REVERT: return edit_follow(show, source->opened, panel_scene(panel), error);
    case PANEL_PLAY: return source_play(source, command->text, fade_seconds, error);
    case PANEL_OPEN: return file_drop_open(source, command->text, fade_seconds, error);
    case PANEL_SAVE: return save(panel, command->text, error);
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
        if (!run_command(panel, &queue->at[i], added, &error))
            panel_show_message(panel, true, "%s", error.message);
        else if (added[0])
            panel_go_to_member(panel, added);
    }
    if (queue->failed) panel_show_message(panel, true, "A change was lost for lack of memory.");
    command_queue_clear(queue);
}
