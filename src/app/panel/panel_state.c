#include "app/panel/panel_state.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/base/clock.h"

void panel_show_message(Panel *panel, bool is_refusal, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(panel->message, sizeof panel->message, format, arguments);
    va_end(arguments);
    panel->is_refusal = is_refusal;
    panel->message_time = clock_seconds();
}

void panel_turn_to(Panel *panel, PanelPage page)
{
    panel->page = page;
    panel->message[0] = panel->help[0] = '\0';
    if (page == PAGE_FILES) panel->layout.focus = "Save as scene/name";
}

void panel_go_to_member(Panel *panel, const char *name)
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
