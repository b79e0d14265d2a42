/* Acts on requests from the network, within what it may ask. */
#include "app/remote/gear.h"
#include "app/runtime/draft.h"

enum { MOST_SETTINGS_IN_FRAME = 8 };

static const double between_scenes = 1; /* s */

/* Faders know neither whole numbers nor words. */
static void print_number(Text *text, const Parameter *parameter, double number)
{
    const bool is_whole = parameter->type >= TYPE_INTEGER && parameter->type <= TYPE_SWITCH;
    number = is_whole ? round(number) : number;
    for (int i = 0; parameter->type == TYPE_CHOICE && parameter->choices[i]; i++)
        if (i == number) {
            text_print(text, "%s", parameter->choices[i]);
            return;
        }
    /* A float's digits past the seventh are noise, and could lie past a limit. */
    text_print(text, !is_whole && fabs(number) < 1e30 && (float)number == number ? "%.7g " : "%.17g ", number);
}

static bool handle_setting(Show *show, const Setting *setting, Error *error)
{
    Address address;
    if (!scene_find(show->world->written, setting->name, &address, error)) return false;
    if (!address.parameter->live || type_may_name_file(address.parameter->type))
        return REFUSE(error, "%s cannot change while the scene runs", setting->name);
    Text text = {0};
    text_print(&text, "%s=", setting->name);
    for (int i = 0; i < setting->numbers.count; i++) print_number(&text, address.parameter, setting->numbers.at[i]);
    if (setting->numbers.count == 0) parameter_print(&text, &(Parameter){.type = TYPE_TEXT}, setting->text);
    char *assignment = text_finish(&text, error);
    const bool good = assignment && show_apply(show, (Event){.kind = EVENT_SET, .assignment = assignment}, error);
    free(assignment);
    return good;
}

static bool change_scene(Gear *gear, Error *error)
{
    Requests *requests = &gear->requests;
    char playing[NAME_SIZE];
    supervisor_playing(gear->supervisor, gear->source, playing);
    if (requests->scene_number && !supervisor_scene_name(gear->supervisor, requests->scene_number - 1, requests->scene))
        return REFUSE(error, "there is no scene number %d", requests->scene_number);
    if (requests->scene[0])
        return strcmp(requests->scene, playing) == 0 ||
               supervisor_play(gear->supervisor, gear->source, requests->scene, error);
    if (requests->next) return supervisor_play_next(gear->supervisor, gear->source, CROSS_FADE_SECONDS, error);
    return show_apply(gear->source->show, (Event){.kind = EVENT_RESET}, error);
}

void gear_handle_requests(Gear *gear)
{
    Show *show = gear->source->show;
    Requests *requests = &gear->requests;
    Error error;
    /* Settings that follow a change of scene are meant for the new one, and wait with it. */
    if (requests->scene[0] || requests->scene_number || requests->next || requests->reset) {
        if (gear->now < gear->next_scene) return;
        const int64_t before = show->scenes;
        if (!show->replay && !change_scene(gear, &error)) gear_refuse(gear, error.message);
        if (show->scenes != before || requests->reset) gear->next_scene = gear->now + between_scenes;
        requests->scene[0] = '\0';
        requests->scene_number = requests->next = requests->reset = 0;
    }
    const int count =
        requests->setting_count < MOST_SETTINGS_IN_FRAME ? requests->setting_count : MOST_SETTINGS_IN_FRAME;
    for (int i = 0; i < count && !show->replay; i++)
        if (!handle_setting(show, &requests->settings[i], &error)) gear_refuse(gear, error.message);
    requests->setting_count -= count;
    memmove(requests->settings, requests->settings + count, (size_t)requests->setting_count * sizeof(Setting));
    for (int i = 0; i < requests->query_count; i++) gear_answer(gear, requests->queries[i]);
    requests->query_count = 0;
}
