/* The page of all keys: by section, or those that a search finds. */
#include <string.h>

#include "app/panel/pages.h"
#include "core/base/numbers.h"

void settings_go_to(Panel *panel, const char *name)
{
    const Scene *scene = panel_scene(panel);
    for (Address address = {0}; address_next(scene, &address);) {
        char member[ADDRESS_SIZE];
        address_name(scene, (Address){address.section, NULL, address.member_offset}, member);
        if (strcmp(member, name) != 0) continue;
        panel->section = address.section;
        panel->member = address_index(scene, address);
        panel->search[0] = '\0';
        panel->page = PAGE_SETTINGS;
        return;
    }
}

static bool is_found(const char *search, const char *name, const char *help)
{
    char words[ADDRESS_SIZE];
    SDL_strlcpy(words, search, sizeof words);
    for (char *rest = words; rest;) {
        const char *word = strsep(&rest, " ");
        if (!strcasestr(name, word) && !strcasestr(help, word)) return false;
    }
    return true;
}

static void found_keys(Panel *panel)
{
    const Scene *scene = panel_scene(panel);
    size_t headed = 0; /* the member that has its heading */
    for (Address address = {0}; address_next(scene, &address);) {
        char name[ADDRESS_SIZE];
        address_name(scene, address, name);
        if (!is_found(panel->search, name, address.parameter->help)) continue;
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

static void wish_for_member(Panel *panel, WishKind kind)
{
    Wish *wish = panel_wish(panel, kind, NULL);
    wish->section = panel->section;
    wish->index = panel->member;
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
    if (count < section->capacity && layout_chip(layout, "+ add", false)) wish_for_member(panel, WISH_ADD);
    if (count > 0 && layout_chip(layout, "− remove", false)) wish_for_member(panel, WISH_REMOVE);
    if (section->offset != offsetof(Scene, layers) || panel->member == 0 || !layout_chip(layout, "← earlier", false))
        return;
    wish_for_member(panel, WISH_RAISE);
    panel->member--;
}

void settings_page(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    layout->scope = "settings";
    layout_entry(layout, layout_take(layout, layout->row), "search", panel->search, "Search all settings", NULL);
    if (panel->search[0]) {
        found_keys(panel);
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
