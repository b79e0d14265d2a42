#include "app/remote/request_handlers.h"

#include "app/kiosk/cue_runner.h"
#include "app/remote/osc_output.h"
#include "app/runtime/draft.h"
#include "core/base/numbers.h"
#include "core/scene/keyframes.h"
#include "io/system/log.h"

enum { MAX_SETTINGS_IN_FRAME = 8 };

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

/* A drive wins over keyframes. */
static void tell_if_overridden(Remote *remote, Address address, const char *name)
{
    const World *world = remote->source->show->world;
    const Scene *scene = world_written_scene(world);
    const Drive *drive = drives_driver(scene, address_value(scene, address));
    const Track *track = keyframes_driver(scene, address_value(scene, address));
    const bool is_driven = drive && drive_acts(drive, world_signals(world));
    if (!is_driven && !track) return;
    const char *member = is_driven ? drive->name : track->name;
    Error why;
    REFUSE(&why, "%s is set, but [%s%s%s] overrides it", name, is_driven ? "drive" : "keyframes", *member ? " " : "",
           member);
    osc_output_complain(remote, why.message);
}

static bool handle_setting(Remote *remote, const ParameterRequest *setting, Error *error)
{
    Show *show = remote->source->show;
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
    if (good) tell_if_overridden(remote, address, setting->name);
    Text warnings = {0};
    const bool is_colour = address.parameter->type == TYPE_COLOUR || address.parameter->type == TYPE_GRADIENT;
    if (good && (setting->numbers.count == 0 || is_colour))
        scene_warn_of_setting(world_written_scene(show->world), assignment, &warnings);
    if (warnings.length) log_note("warning: %s", warnings.chars); /* a peer may send many */
    free(warnings.chars);
    free(assignment);
    return good;
}

void queue_requested_cues(Remote *remote)
{
    Requests *requests = &remote->requests;
    Error error;
    for (int i = 0; i < requests->cue_count; i++)
        if (!performance_cue(&remote->source->show->performance, requests->cues[i], &error))
            osc_output_refuse(remote, error.message);
    for (int i = 0; i < requests->complaint_count; i++) osc_output_complain(remote, requests->complaints[i].message);
    requests->cue_count = requests->complaint_count = 0;
}

/* Applies up to `*budget` of the settings that wait for no cue. False if some are left. */
static bool handle_due_settings(Remote *remote, int *budget)
{
    Show *show = remote->source->show;
    const CueQueue *cues = &show->performance.cues;
    Requests *requests = &remote->requests;
    int due = 0;
    while (due < requests->setting_count &&
           (requests->settings[due].cues_before <= cues->done || !cue_queue_first(cues)))
        due++;
    const int count = min_int(due, *budget);
    Error error;
    for (int i = 0; i < count && !show->replay; i++)
        if (!handle_setting(remote, &requests->settings[i], &error)) osc_output_refuse(remote, error.message);
    *budget -= count;
    requests->setting_count -= count;
    memmove(requests->settings, requests->settings + count, (size_t)requests->setting_count * sizeof(ParameterRequest));
    return count == due;
}

void handle_requests(Remote *remote)
{
    const CueQueue *cues = &remote->source->show->performance.cues;
    Requests *requests = &remote->requests;
    /* Settings and cues act in the order in which they came. */
    int budget = MAX_SETTINGS_IN_FRAME;
    for (int costly = 0; handle_due_settings(remote, &budget) && cue_queue_first(cues);) {
        if (cue_is_costly(cue_queue_first(cues)) && costly++) break;
        Error error;
        if (cue_run_first(remote->supervisor, remote->source, &error)) continue;
        osc_output_refuse(remote, error.message);
        remote->cue_refusal = error;
    }
    for (int i = 0; i < requests->query_count; i++) osc_output_answer(remote, requests->queries[i]);
    requests->query_count = 0;
}
