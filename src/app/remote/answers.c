/* What goes out as OSC. */
#include "app/remote/gear.h"
#include "app/runtime/draft.h"
#include "io/net/osc.h"
#include "io/system/log.h"
#include "sim/world/measures.h"

enum { MEASURED_SIDE = 96 };

static void send_numbers(const Gear *gear, const char *address, const double *numbers, int count)
{
    Message message = {.address = address, .count = count};
    for (int i = 0; i < count; i++) message.atoms[i].number = numbers[i];
    osc_send(gear->osc_out, &message);
}

static void send_text(const Gear *gear, const char *address, const char *text)
{
    osc_send(gear->osc_out, &(Message){address, 1, {{text, 0}}});
}

void gear_refuse(Gear *gear, const char *why)
{
    gear->dropped++;
    why += strncmp(why, "--set ", 6) == 0 ? 6 : 0;
    log_note("a message from the network is refused: %s", why);
    send_text(gear, "/undine/error", why);
}

static void send_value(const Gear *gear, const char *address, const Parameter *parameter, const Value *value)
{
    const ParameterType type = parameter->type;
    if (type == TYPE_NUMBER && !isnan(value->number)) {
        send_numbers(gear, address, &value->number, 1);
    } else if ((type == TYPE_INTEGER || type == TYPE_SWITCH) && value->whole >= 0) {
        send_numbers(gear, address, &(double){value->whole}, 1);
    } else if (type >= TYPE_SIZE && type <= TYPE_RANGE && value->numbers.count) {
        send_numbers(gear, address, value->numbers.at, value->numbers.count);
    } else {
        Text text = {0};
        value_print(&text, parameter, value);
        send_text(gear, address, type == TYPE_TEXT ? value->text : text.chars ? text.chars : "");
        free(text.chars);
    }
}

static bool answer_parameter(const Gear *gear, const char *name, Error *error)
{
    const Scene *scene = gear->source->show->world->scene;
    Address found;
    Value value;
    if (!scene_find(scene, name, &found, error)) return false;
    if (type_may_name_file(found.parameter->type)) return REFUSE(error, "%s may name a file, which is not told", name);
    char address[ADDRESS_SIZE + 8];
    snprintf(address, sizeof address, "/undine/%s", name);
    for (char *at = address; (at = strchr(at, '.'));) *at = '/';
    memcpy(&value, address_value(scene, found), parameter_size(found.parameter));
    send_value(gear, address, found.parameter, &value);
    return true;
}

static void answer_scenes(const Gear *gear)
{
    char names[MOST_ATOMS][NAME_SIZE];
    Message message = {.address = "/undine/scenes"};
    for (; message.count < MOST_ATOMS && supervisor_scene_name(gear->supervisor, message.count, names[message.count]);
         message.count++)
        message.atoms[message.count].text = names[message.count];
    osc_send(gear->osc_out, &message);
}

void gear_answer(Gear *gear, const char *name)
{
    char playing[NAME_SIZE];
    Error error;
    if (gear->osc_out < 0) {
        gear_refuse(gear, "a message without a value asks for one, and answers need --osc-out");
    } else if (strcmp(name, "scene") == 0) {
        supervisor_playing(gear->supervisor, gear->source, playing);
        send_text(gear, "/undine/scene", playing);
    } else if (strcmp(name, "scenes") == 0) {
        answer_scenes(gear);
    } else if (strcmp(name, "status") == 0) {
        const double status[] = {gear->source->show->seconds, (double)gear->frames, gear->frame_seconds,
                                 (double)gear->packets, (double)gear->dropped};
        send_numbers(gear, "/undine/status", status, 5);
    } else if (!answer_parameter(gear, name, &error)) {
        gear_refuse(gear, error.message);
    }
}

static void send_measures(const Gear *gear, const char *address, Measures at)
{
    send_numbers(gear, address,
                 (const double[]){at.share, at.speed, at.fastest, at.swirl, at.position[0], at.position[1], at.way[0],
                                  at.way[1]},
                 8);
}

/* Fingertips are told as places in the picture, as /undine/splat takes them. */
static void send_hands(const Gear *gear, const TrackedHands *hands)
{
    const View *view = &gear->pointers->view;
    send_numbers(gear, "/undine/hands", &(double){hands->count}, 1);
    for (const TrackedHand *hand = hands->at; hand < hands->at + hands->count; hand++) {
        Message message = {"/undine/hand", 2, {{NULL, hand->id}, {gesture_name(hand->gesture), 0}}};
        for (int finger = 0; finger < FINGERS; finger++)
            for (int axis = 0; axis < 2; axis++)
                message.atoms[message.count++].number =
                    (hand->landmarks[tip_of(finger)][axis] - view->shift[axis]) / view->scale[axis];
        osc_send(gear->osc_out, &message);
    }
}

static void send_visitors(const Gear *gear, const Signals *signals)
{
    send_numbers(gear, "/undine/visitors", (const double[]){signals->presence, signals->nearness, signals->motion}, 3);
    send_hands(gear, &gear->source->show->hands.hands);
}

void gear_send_measures(Gear *gear)
{
    World *world = gear->source->show->world;
    Field flow;
    Error ignored;
    if (!world_flow_field(world, MEASURED_SIDE, &flow, &ignored)) return;
    send_measures(gear, "/undine/flow", measures_of(&flow));
    free(flow.values);
    if (world->camera.pictures_seen) send_measures(gear, "/undine/motion", world_measure_motion(world, &world->camera));
    if (world->signals.has_camera) send_visitors(gear, &world->signals);
    double fingers = 0;
    for (int i = 0; i < MAX_POINTERS; i++) fingers += gear->pointers->at[i].active && gear->pointers->at[i].pressed;
    send_numbers(gear, "/undine/fingers", &fingers, 1);
}
