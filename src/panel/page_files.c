/* The pages that open and save scenes. */
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/numbers.h"
#include "panel/pages.h"
#include "scene/presets.h"
#include "show/saving.h"

typedef struct {
    const char *label;
    SDL_Keycode key;
    bool is_lit;
} KeyButton;

static void key_buttons(Panel *panel, const KeyButton *buttons, int count)
{
    Sheet *sheet = &panel->sheet;
    const Area row = sheet_take(sheet, sheet->row);
    for (int i = 0; i < count; i++)
        if (sheet_button(sheet, sheet_column(sheet, row, i, count), buttons[i].label, buttons[i].is_lit))
            panel->key = buttons[i].key;
}

static void preset_buttons(Panel *panel)
{
    enum { COLUMNS = 3 };
    Sheet *sheet = &panel->sheet;
    Area row = {0};
    Preset preset;
    for (int i = 0; preset_at(i, &preset); i++) {
        if (i % COLUMNS == 0) row = sheet_take(sheet, sheet->row);
        if (sheet_button(sheet, sheet_column(sheet, row, i % COLUMNS, COLUMNS), preset.name,
                         i == panel->source->preset))
            panel_wish(panel, WISH_PLAY, preset.name);
    }
    sheet_paragraph(sheet, COLOUR_DIM,
                    preset_at(panel->source->preset, &preset) ? preset.summary : panel->source->path);
}

/* True for Enter or the button. */
static bool entry_with_button(Sheet *sheet, char *text, const char *hint, const char *label)
{
    Area row = sheet_take(sheet, sheet->row);
    const Area button = sheet_cut(sheet, &row, -2.3F * sheet->row);
    bool entered;
    sheet_entry(sheet, row, "name", text, hint, &entered);
    return sheet_button(sheet, button, label, false) || entered;
}

void scenes_page(Panel *panel)
{
    Sheet *sheet = &panel->sheet;
    const KeyButton buttons[] = {{"Pause", SDLK_SPACE, panel->transport.is_paused},
                                 {"Restart", SDLK_r, false},
                                 {"Full screen", SDLK_f, SDL_GetWindowFlags(panel->window) & SDL_WINDOW_FULLSCREEN}};
    key_buttons(panel, buttons, COUNT_OF(buttons));
    sheet_heading(sheet, "Presets");
    preset_buttons(panel);
    sheet_heading(sheet, "Your own");
    if (entry_with_button(sheet, panel->open_name, "a file's path", "Open") && panel->open_name[0])
        panel_wish(panel, WISH_OPEN, panel->open_name);
    sheet_paragraph(sheet, COLOUR_DIM, "Or drop a scene, a picture or a video on the window.");
}

static void ask_to_save(Panel *panel)
{
    Error error;
    char path[PATH_SIZE];
    panel->replacing[0] = panel->message[0] = '\0';
    if (!saving_path(panel->save_name[0] ? panel->save_name : "my-scene", path, &error))
        panel_say(panel, true, "%s", error.message);
    else if (file_exists(path))
        memcpy(panel->replacing, path, sizeof path);
    else
        panel_wish(panel, WISH_SAVE, path);
}

static void ask_to_replace(Panel *panel)
{
    Sheet *sheet = &panel->sheet;
    char question[PATH_SIZE + 32];
    snprintf(question, sizeof question, "%s exists.", panel->replacing);
    sheet_paragraph(sheet, COLOUR_WARNING, question);
    const bool replaces = sheet_chip(sheet, "Replace it", false);
    if (replaces) panel_wish(panel, WISH_SAVE, panel->replacing);
    if (sheet_chip(sheet, "Keep it", false) || replaces) panel->replacing[0] = '\0';
}

void save_page(Panel *panel)
{
    Sheet *sheet = &panel->sheet;
    sheet_heading(sheet, "Save as scene");
    if (entry_with_button(sheet, panel->save_name, "my-scene", "Save")) ask_to_save(panel);
    if (panel->replacing[0]) ask_to_replace(panel);
    sheet_paragraph(sheet, COLOUR_DIM,
                    "Writes every setting to a text file, in the folder that Undine was started in. While it plays, "
                    "what you save in an editor shows here at once.");
    if (sheet_chip(sheet, "Undo all changes", false)) panel_wish(panel, WISH_REVERT, NULL);
    sheet_heading(sheet, "Pictures");
    const KeyButton buttons[] = {{"Screenshot", SDLK_s, false},
                                 {"Record video", SDLK_v, panel->transport.is_recording}};
    key_buttons(panel, buttons, COUNT_OF(buttons));
    sheet_paragraph(sheet, COLOUR_DIM, "The panel is in neither.");
}
