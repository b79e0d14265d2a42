#include "app/panel/page_settings.h"

#include <string.h>

#include "app/panel/key_row.h"
#include "core/base/numbers.h"

static bool matches_search(const char *search, const char *name, const char *help)
{
    char words[VALUE_SIZE];
    SDL_strlcpy(words, search, sizeof words);
    for (char *rest = words; rest;) {
        const char *word = strsep(&rest, " ");
        if (!strcasestr(name, word) && !strcasestr(help, word)) return false;
    }
    return true;
}

static void list_search_results(Panel *panel)
{
    const Scene *scene = panel_scene(panel);
    size_t headed = 0; /* the member that has its heading */
    for (Address address = {0}; address_next(scene, &address);) {
        char name[ADDRESS_SIZE];
        address_name(scene, address, name);
        if (!matches_search(panel->search, name, address.parameter->help)) continue;
        *strrchr(name, '.') = '\0';
        if (headed != address.member_offset) layout_paragraph(&panel->layout, COLOUR_ACCENT, name);
        headed = address.member_offset;
        key_row(panel, address);
    }
    if (!headed) layout_paragraph(&panel->layout, COLOUR_DIM, "No setting has these words.");
}

static void choose_section(Panel *panel)
{
    const Scene *scene = panel_scene(panel);
    if (!section_serves(panel->section, scene)) panel->section = section_named("view");
    panel->layout.scope = "sections";
    for (const Section *section = sections; section->name; section++) {
        if (!section_serves(section, scene) || !layout_chip(&panel->layout, section->name, section == panel->section))
            continue;
        panel->section = section;
        panel->member = 0;
        panel->message[0] = panel->help[0] = '\0';
    }
}

static void queue_member_command(Panel *panel, PanelCommandKind kind)
{
    panel_queue(panel, (PanelCommand){kind, .section = panel->section, .index = panel->member});
}

static void choose_member(Panel *panel, int count)
{
    PanelLayout *layout = &panel->layout;
    const Section *section = panel->section;
    layout->scope = "members";
    for (int i = 0; i < count; i++) {
        const char *name = section_member(section, panel_scene(panel), i);
        if (layout_chip(layout, *name ? name : "(no name)", i == panel->member)) panel->member = i;
    }
    if (section->offset == offsetof(Scene, walls)) return;
    layout->scope = "list";
    if (count < section->capacity && layout_chip(layout, "+ add", false)) queue_member_command(panel, PANEL_ADD);
    if (count > 0 && layout_chip(layout, "− remove", false)) queue_member_command(panel, PANEL_REMOVE);
    if (section->offset != offsetof(Scene, layers) || panel->member == 0 || !layout_chip(layout, "← earlier", false))
        return;
    queue_member_command(panel, PANEL_RAISE);
    panel->member--;
}

void settings_page(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    layout->scope = "settings";
    layout_entry(layout, layout_take(layout, layout->row), "search", panel->search, "Search all settings", NULL);
    if (panel->search[0]) {
        list_search_results(panel);
        return;
    }
    choose_section(panel);
    const Section *section = panel->section;
    const int count = section_count(section, panel_scene(panel));
    panel->member = max_int(0, min_int(panel->member, count - 1));
    layout_heading(layout, section->help);
    if (section->capacity) choose_member(panel, count);
    for (const Parameter *parameter = section->parameters; parameter->name && count > 0; parameter++)
        key_row(panel,
                (Address){section, parameter, section_member_offset(section, panel_scene(panel), panel->member)});
}
