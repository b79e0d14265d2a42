#include "app/panel/page_files.h"

#include <stdio.h>
#include <string.h>

#include "app/runtime/saving.h"
#include "core/base/file.h"
#include "core/base/numbers.h"

typedef struct {
    const char *label;
    SDL_Keycode key;
    bool is_lit;
} KeyButton;

static void key_buttons(Panel *panel, const KeyButton *buttons, int count)
{
    PanelLayout *layout = &panel->layout;
    const Area row = layout_take(layout, layout->row);
    for (int i = 0; i < count; i++)
        if (layout_button(layout, layout_column(layout, row, i, count), buttons[i].label, buttons[i].is_lit))
            panel->key = buttons[i].key;
}

/* True for Enter or the button. */
static bool entry_with_button(PanelLayout *layout, char *text, const char *hint, const char *label)
{
    Area row = layout_take(layout, layout->row);
    const Area button = layout_cut(layout, &row, -2.3F * layout->row);
    bool entered;
    layout_entry(layout, row, "name", text, hint, &entered);
    return layout_button(layout, button, label, false) || entered;
}

void transport_buttons(Panel *panel)
{
    const KeyButton buttons[] = {{"Pause", SDLK_SPACE, panel->is_paused},
                                 {"Restart", SDLK_r, false},
                                 {"Full screen", SDLK_f, SDL_GetWindowFlags(panel->window) & SDL_WINDOW_FULLSCREEN}};
    key_buttons(panel, buttons, COUNT_OF(buttons));
}

static void ask_to_save(Panel *panel)
{
    Error error;
    char path[PATH_SIZE];
    panel->replacing[0] = panel->message[0] = '\0';
    if (!saving_path(panel->save_name[0] ? panel->save_name : "my-scene", path, &error))
        panel_show_message(panel, true, "%s", error.message);
    else if (file_exists(path))
        memcpy(panel->replacing, path, sizeof path);
    else
        panel_queue(panel, (PanelCommand){PANEL_SAVE, .text = path});
}

static void ask_to_replace(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    char question[PATH_SIZE + 32];
    snprintf(question, sizeof question, "%s exists.", panel->replacing);
    layout_paragraph(layout, COLOUR_WARNING, question);
    const bool replaces = layout_chip(layout, "Replace it", false);
    if (replaces) panel_queue(panel, (PanelCommand){PANEL_SAVE, .text = panel->replacing});
    if (layout_chip(layout, "Keep it", false) || replaces) panel->replacing[0] = '\0';
}

void files_page(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    layout_heading(layout, "Save as scene");
    if (entry_with_button(layout, panel->save_name, "my-scene", "Save")) ask_to_save(panel);
    if (panel->replacing[0]) ask_to_replace(panel);
    layout_paragraph(layout, COLOUR_DIM,
                     "Writes every setting to a text file, in the folder that Undine was started in, and lists it "
                     "among your scenes. While it plays, what you save in an editor shows here at once.");
    if (layout_chip(layout, "Undo all changes", false)) panel_queue(panel, (PanelCommand){.kind = PANEL_REVERT});
    layout_heading(layout, "Open");
    if (entry_with_button(layout, panel->open_name, "a file's path", "Open") && panel->open_name[0])
        panel_queue(panel, (PanelCommand){PANEL_OPEN, .text = panel->open_name});
    layout_paragraph(layout, COLOUR_DIM, "Or drop a scene, a picture or a video on the window.");
    layout_heading(layout, "Pictures");
    const KeyButton buttons[] = {{"Screenshot", SDLK_s, false}, {"Record video", SDLK_v, panel->is_recording}};
    key_buttons(panel, buttons, COUNT_OF(buttons));
    layout_paragraph(layout, COLOUR_DIM, "The panel is in neither.");
}
