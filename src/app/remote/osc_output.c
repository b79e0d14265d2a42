#include "app/remote/osc_output.h"

#include "app/runtime/draft.h"
#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "io/net/osc.h"
#include "io/system/log.h"
#include "sim/world/measures.h"

enum { MEASURED_SIDE = 96 };

static void send_numbers(const Remote *remote, const char *address, const double *numbers, int count)
{
    ASSERT(count <= MOST_ATOMS);
    Message message = {.address = address, .count = count};
    for (int i = 0; i < count; i++) message.atoms[i].number = numbers[i];
    osc_send(remote->osc_out, &message);
}

static void send_text(const Remote *remote, const char *address, const char *text)
{
    osc_send(remote->osc_out, &(Message){address, 1, {{text, 0}}});
}

void osc_output_complain(const Remote *remote, const char *why)
{
    why += strncmp(why, "--set ", 6) == 0 ? 6 : 0;
    log_note("a message or a cue has no effect: %s", why);
    send_text(remote, "/undine/error", why);
}

void osc_output_refuse(Remote *remote, const char *why)
{
    remote->dropped++;
    osc_output_complain(remote, why);
}

static void send_value(const Remote *remote, const char *address, const Parameter *parameter,
                       const ParameterValue *value)
{
    const ParameterType type = parameter->type;
    if (type == TYPE_NUMBER && !isnan(value->number)) {
        send_numbers(remote, address, &value->number, 1);
    } else if ((type == TYPE_INTEGER || type == TYPE_SWITCH) && value->whole >= 0) {
        send_numbers(remote, address, &(double){value->whole}, 1);
    } else if (type >= TYPE_SIZE && type <= TYPE_RANGE && value->numbers.count) {
        send_numbers(remote, address, value->numbers.at, value->numbers.count);
    } else {
        Text text = {0};
        value_print(&text, parameter, value);
        send_text(remote, address, type == TYPE_TEXT ? value->text : text.chars ? text.chars : "");
        free(text.chars);
    }
}

static bool answer_parameter(const Remote *remote, const char *name, Error *error)
{
    const Scene *scene = world_scene(remote->source->show->world);
    Address found;
    ParameterValue value;
    if (!scene_find(scene, name, &found, error)) return false;
    if (type_may_name_file(found.parameter->type)) return REFUSE(error, "%s may name a file, which is not told", name);
    char address[ADDRESS_SIZE + 8];
    snprintf(address, sizeof address, "/undine/%s", name);
    for (char *at = address; (at = strchr(at, '.'));) *at = '/';
    if (!value_copy(found.parameter, &value, address_value(scene, found)))
        return REFUSE(error, "%s is too long for a message", name);
    send_value(remote, address, found.parameter, &value);
    return true;
}

static void answer_scenes(const Remote *remote)
{
    char names[MOST_ATOMS][NAME_SIZE];
    Message message = {.address = "/undine/scenes"};
    for (; message.count < MOST_ATOMS && supervisor_scene_name(remote->supervisor, message.count, names[message.count]);
         message.count++)
        message.atoms[message.count].text = names[message.count];
    osc_send(remote->osc_out, &message);
    if (!supervisor_scene_name(remote->supervisor, message.count, names[0])) return;
    char warning[96];
    snprintf(warning, sizeof warning, "/undine/scenes lists only the first %d scenes", MOST_ATOMS);
    log_note("%s", warning);
    send_text(remote, "/undine/error", warning);
}

static bool answer_performance(const Remote *remote, const char *name)
{
    const Performance *performance = &remote->source->show->performance;
    const struct {
        const char *address;
        double value;
    } answers[] = {{"/undine/fade", performance->fade_seconds},
                   {"/undine/master", performance->master},
                   {"/undine/blackout", performance->is_blacked_out},
                   {"/undine/pause", performance->is_paused},
                   {"/undine/tempo", 60 * performance->tempo.rate}};
    for (int i = 0; i < COUNT_OF(answers); i++) {
        if (!same_word(name, strrchr(answers[i].address, '/') + 1)) continue;
        send_numbers(remote, answers[i].address, &answers[i].value, 1);
        return true;
    }
    return false;
}

void osc_output_answer(Remote *remote, const char *name)
{
    char playing[NAME_SIZE];
    Error error;
    if (remote->osc_out < 0) {
        osc_output_refuse(remote, "a message without a value asks for one, and answers need --osc-out");
    } else if (strcmp(name, "scene") == 0) {
        supervisor_playing(remote->supervisor, remote->source, playing);
        send_text(remote, "/undine/scene", playing);
    } else if (strcmp(name, "scenes") == 0) {
        answer_scenes(remote);
    } else if (strcmp(name, "status") == 0) {
        const double status[] = {remote->source->show->seconds, (double)remote->frames, remote->frame_seconds,
                                 (double)remote->packets, (double)remote->dropped};
        send_numbers(remote, "/undine/status", status, 5);
    } else if (!answer_performance(remote, name) && !answer_parameter(remote, name, &error)) {
        osc_output_refuse(remote, error.message);
    }
}

static void send_measures(const Remote *remote, const char *address, Measures at)
{
    send_numbers(remote, address,
                 (const double[]){at.share, at.speed, at.fastest, at.swirl, at.position[0], at.position[1], at.way[0],
                                  at.way[1]},
                 8);
}

/* Fingertips are sent as positions in the picture, as /undine/splat takes them. */
static void send_hands(const Remote *remote, const TrackedHands *hands)
{
    const View *view = &remote->pointers->view;
    send_numbers(remote, "/undine/hands", &(double){hands->count}, 1);
    for (const TrackedHand *hand = hands->at; hand < hands->at + hands->count; hand++) {
        Message message = {"/undine/hand", 2, {{NULL, hand->id}, {gesture_name(hand->gesture), 0}}};
        for (int finger = 0; finger < FINGERS; finger++)
            for (int axis = 0; axis < 2; axis++)
                message.atoms[message.count++].number =
                    (hand->landmarks[tip_of(finger)][axis] - view->shift[axis]) / view->scale[axis];
        osc_send(remote->osc_out, &message);
    }
}

static void send_visitors(const Remote *remote, const Signals *signals)
{
    send_numbers(remote, "/undine/visitors", (const double[]){signals->presence, signals->nearness, signals->motion},
                 3);
    send_hands(remote, &remote->source->show->hands.hands);
}

void osc_output_measures(Remote *remote)
{
    World *world = remote->source->show->world;
    Field flow;
    Error ignored;
    if (!world_flow_field(world, MEASURED_SIDE, &flow, &ignored)) return;
    send_measures(remote, "/undine/flow", measures_of(&flow));
    free(flow.values);
    if (world_camera(world)->pictures_seen)
        send_measures(remote, "/undine/motion", world_measure_motion(world, world_camera(world)));
    if (world_signals(world)->has_camera) send_visitors(remote, world_signals(world));
    double fingers = 0;
    for (int i = 0; i < MAX_POINTERS; i++) fingers += remote->pointers->at[i].active && remote->pointers->at[i].pressed;
    send_numbers(remote, "/undine/fingers", &fingers, 1);
}
