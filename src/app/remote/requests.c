#include "app/remote/requests.h"

#include <stdio.h>
#include <string.h>

#include "core/base/numbers.h"

static const char prefix[] = "/undine/";
static const double max_splat_speed = 100;

static bool is_plain(const char *text, const char *forbidden)
{
    for (; *text; text++)
        if ((unsigned char)*text < ' ' || strchr(forbidden, *text)) return false;
    return true;
}

static bool name_of(const char *address, char name[ADDRESS_SIZE])
{
    if (strncmp(address, prefix, strlen(prefix)) == 0) address += strlen(prefix);
    const size_t length = strlen(address);
    if (length == 0 || *address == '/' || length >= ADDRESS_SIZE || !is_plain(address, "=\"")) return false;
    memcpy(name, address, length + 1);
    for (char *at = name; (at = strchr(at, '/'));) *at = '.';
    return true;
}

static bool add_splat(Requests *requests, const Message *message, Tool tool)
{
    const int count = tool == TOOL_BRUSH ? 4 : 2;
    if (!message_has_numbers(message, 0, count) || requests->splat_count == MAX_SPLATS) return false;
    Splat *splat = &requests->splats[requests->splat_count++];
    *splat = (Splat){.tool = tool,
                     .shade = message_has_numbers(message, count, 1) ? clamp(message->atoms[count].number, 0, 1) : NAN};
    for (int axis = 0; axis < 2; axis++) {
        splat->position[axis] = clamp(message->atoms[axis].number, -1, 2);
        if (tool == TOOL_BRUSH)
            splat->velocity[axis] = clamp(message->atoms[2 + axis].number, -max_splat_speed, max_splat_speed);
    }
    return true;
}

/* Max splits a text into one atom for each word, so the atoms are joined again. */
static bool join_atoms(const Message *message, char text[TEXT_SIZE])
{
    int length = 0;
    for (int i = 0; i < message->count && length < TEXT_SIZE; i++) {
        const Atom *atom = &message->atoms[i];
        length += atom->text
                      ? snprintf(text + length, (size_t)(TEXT_SIZE - length), "%s%s", i ? " " : "", atom->text)
                      : snprintf(text + length, (size_t)(TEXT_SIZE - length), "%s%.7g", i ? " " : "", atom->number);
    }
    return length < TEXT_SIZE && is_plain(text, "");
}

static bool add_setting(Requests *requests, const char name[ADDRESS_SIZE], const Message *message)
{
    const bool is_numbers = message->count <= MAX_NUMBERS && message_has_numbers(message, 0, message->count);
    char text[TEXT_SIZE];
    text[0] = '\0';
    int index = 0;
    while (index < requests->setting_count && strcmp(requests->settings[index].name, name) != 0) index++;
    if (index == MAX_PARAMETER_REQUESTS || (!is_numbers && !join_atoms(message, text))) return false;
    ParameterRequest *setting = &requests->settings[index];
    requests->setting_count += index == requests->setting_count;
    memcpy(setting->name, name, strlen(name) + 1);
    memcpy(setting->text, text, strlen(text) + 1);
    setting->numbers.count = is_numbers ? message->count : 0;
    for (int i = 0; i < setting->numbers.count; i++) setting->numbers.at[i] = message->atoms[i].number;
    return true;
}

static bool add_scene(Requests *requests, const Atom *atom)
{
    snprintf(requests->scene, sizeof requests->scene, "%s", atom->text ? atom->text : "");
    requests->scene_number = atom->text ? 0 : (int)clamp(round(atom->number), 0, 1e6);
    return requests->scene[0] || requests->scene_number;
}

bool requests_add_message(void *context, const Message *message)
{
    static const char *const tools[] = {[TOOL_BRUSH] = "splat", [TOOL_DROP] = "drop", [TOOL_POUR] = "pour"};
    Requests *requests = context;
    char name[ADDRESS_SIZE];
    if (!name_of(message->address, name)) return false;
    for (int tool = 0; tool < COUNT_OF(tools); tool++)
        if (strcmp(name, tools[tool]) == 0) return add_splat(requests, message, (Tool)tool);
    /* A button sends 1 when it is pressed, and 0 when it is let go. */
    const bool is_pressed = !message_has_numbers(message, 0, 1) || message->atoms[0].number != 0;
    const bool is_next = strcmp(name, "next") == 0, is_reset = strcmp(name, "reset") == 0;
    requests->next |= is_next && is_pressed;
    requests->reset |= is_reset && is_pressed;
    if (is_next || is_reset) return true;
    if (message->count > 0 && strcmp(name, "scene") == 0) return add_scene(requests, message->atoms);
    if (message->count > 0) return strchr(name, '.') && add_setting(requests, name, message);
    if (requests->query_count == MAX_QUERIES) return false;
    memcpy(requests->queries[requests->query_count++], name, strlen(name) + 1);
    return true;
}
