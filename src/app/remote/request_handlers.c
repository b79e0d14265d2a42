#include "app/remote/request_handlers.h"

#include "app/remote/osc_output.h"
#include "app/runtime/draft.h"
#include "io/system/log.h"

enum { MAX_SETTINGS_IN_FRAME = 8 };

static const double min_scene_interval = 1; /* s */

/* A fader sends only floats. They are rounded for an integer or a switch, and index the words of a choice. */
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

static bool handle_setting(Show *show, const ParameterRequest *setting, Error *error)
{
    Address address;
    if (!scene_find(world_written_scene(show->world), setting->name, &address, error)) return false;
    if (!address.parameter->live || type_may_name_file(address.parameter->type))
        return REFUSE(error, "%s cannot change while the scene runs", setting->name);
    Text text = {0};
    text_print(&text, "%s=", setting->name);
    for (int i = 0; i < setting->numbers.count; i++) print_number(&text, address.parameter, setting->numbers.at[i]);
    if (setting->numbers.count == 0) parameter_print(&text, &(Parameter){.type = TYPE_TEXT}, setting->text);
    char *assignment = text_finish(&text, error);
    const bool good = assignment && show_apply(show, (Event){.kind = EVENT_SET, .assignment = assignment}, error);
    Text warnings = {0};
    if (good && setting->numbers.count == 0)
        scene_warn_of_setting(world_written_scene(show->world), assignment, &warnings);
    if (warnings.length) log_note("warning: %s", warnings.chars); /* a peer may send many */
    free(warnings.chars);
    free(assignment);
    return good;
}

static bool change_scene(Remote *remote, Error *error)
{
    Requests *requests = &remote->requests;
    char playing[NAME_SIZE];
    supervisor_playing(remote->supervisor, remote->source, playing);
    if (requests->scene_number &&
        !supervisor_scene_name(remote->supervisor, requests->scene_number - 1, requests->scene))
        return REFUSE(error, "there is no scene number %d", requests->scene_number);
    if (requests->scene[0])
        return strcmp(requests->scene, playing) == 0 ||
               supervisor_play(remote->supervisor, remote->source, requests->scene, error);
    if (requests->next) return supervisor_play_next(remote->supervisor, remote->source, CROSS_FADE_SECONDS, error);
    return show_apply(remote->source->show, (Event){.kind = EVENT_RESET}, error);
}

void handle_requests(Remote *remote)
{
    Show *show = remote->source->show;
    Requests *requests = &remote->requests;
    Error error;
    /* Settings that follow a change of scene are meant for the new one, and wait with it. */
    if (requests->scene[0] || requests->scene_number || requests->next || requests->reset) {
        if (remote->now < remote->next_scene) return;
        const int64_t before = show->scenes;
        if (!show->replay && !change_scene(remote, &error)) osc_output_refuse(remote, error.message);
        if (show->scenes != before || requests->reset) remote->next_scene = remote->now + min_scene_interval;
        requests->scene[0] = '\0';
        requests->scene_number = requests->next = requests->reset = 0;
    }
    const int count = requests->setting_count < MAX_SETTINGS_IN_FRAME ? requests->setting_count : MAX_SETTINGS_IN_FRAME;
    for (int i = 0; i < count && !show->replay; i++)
        if (!handle_setting(show, &requests->settings[i], &error)) osc_output_refuse(remote, error.message);
    requests->setting_count -= count;
    memmove(requests->settings, requests->settings + count, (size_t)requests->setting_count * sizeof(ParameterRequest));
    for (int i = 0; i < requests->query_count; i++) osc_output_answer(remote, requests->queries[i]);
    requests->query_count = 0;
}
