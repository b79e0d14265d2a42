#include "app/remote/requests.h"

#include <stdio.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/spelling.h"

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
    while (index < requests->setting_count && (requests->settings[index].cues_before != requests->queued_cues ||
                                               strcmp(requests->settings[index].name, name) != 0))
        index++;
    if (index == MAX_PARAMETER_REQUESTS || (!is_numbers && !join_atoms(message, text))) return false;
    ParameterRequest *setting = &requests->settings[index];
    requests->setting_count += index == requests->setting_count;
    setting->cues_before = requests->queued_cues;
    memcpy(setting->name, name, strlen(name) + 1);
    memcpy(setting->text, text, strlen(text) + 1);
    setting->numbers.count = is_numbers ? message->count : 0;
    for (int i = 0; i < setting->numbers.count; i++) setting->numbers.at[i] = message->atoms[i].number;
    return true;
}

/* A message without a value asks for one, unless it is a button's. */
static bool is_question(const char *name, const Message *message)
{
    static const char *const words[] = {"scene", "fade", "master", "blackout", "pause", "tempo"};
    for (int i = 0; i < COUNT_OF(words); i++)
        if (same_word(name, words[i])) return message->count == 0;
    return message->count == 0 && !cue_is_word(name);
}

static bool add_cue(Requests *requests, const char *word, const Message *message, Error *error)
{
    Cue cue;
    /* A button sends 1 when it is pressed, and 0 when it is let go. */
    if (cue_is_button(word) && message_has_numbers(message, 0, 1) && message->atoms[0].number == 0) return true;
    if (!cue_read(word, message->atoms, message->count, &cue, error)) return false;
    if (cue_lacks_value(&cue) || cue_lacks_number(&cue)) return REFUSE(error, "it lacks its last value");
    if (requests->cue_count == MAX_CUES) return REFUSE(error, "a frame takes at most %d cues", MAX_CUES);
    requests->cues[requests->cue_count++] = cue;
    requests->queued_cues += !cue_acts_at_once(&cue);
    return true;
}

static bool refuse_address(const char *name, Error *error)
{
    char meant[NAME_SIZE];
    snprintf(meant, sizeof meant, "%s", name && cue_nearest_word(name) ? cue_nearest_word(name) : "");
    for (char *at = meant; (at = strchr(at, '.'));) *at = '/';
    return *meant ? REFUSE(error, "there is no such address; did you mean %s%s?", prefix, meant)
                  : REFUSE(error, "there is no such address; they are as in %sview/bloom and %sscene", prefix, prefix);
}

static bool add_message(Requests *requests, const Message *message, Error *error)
{
    static const char *const tools[] = {[TOOL_BRUSH] = "splat", [TOOL_DROP] = "drop", [TOOL_POUR] = "pour"};
    char name[ADDRESS_SIZE];
    if (!name_of(message->address, name)) return refuse_address(NULL, error);
    for (int tool = 0; tool < COUNT_OF(tools); tool++)
        if (strcmp(name, tools[tool]) == 0)
            return add_splat(requests, message, (Tool)tool) ||
                   REFUSE(error, "it takes the numbers x y%s, and a frame takes %d", tool == TOOL_BRUSH ? " dx dy" : "",
                          MAX_SPLATS);
    const bool is_setting = strchr(name, '.') && strncasecmp(name, "snapshot", 8) != 0;
    const bool is_fact = strcmp(name, "scenes") == 0 || strcmp(name, "status") == 0;
    if (!cue_is_word(name) && !is_setting && !is_fact) return refuse_address(name, error);
    if (is_question(name, message)) {
        if (requests->query_count == MAX_QUERIES) return REFUSE(error, "a frame takes %d questions", MAX_QUERIES);
        memcpy(requests->queries[requests->query_count++], name, strlen(name) + 1);
        return true;
    }
    if (is_fact) return REFUSE(error, "it takes no value");
    return cue_is_word(name) ? add_cue(requests, name, message, error)
                             : add_setting(requests, name, message) ||
                                   REFUSE(error, "its text is too long or not plain, or %d settings are waiting",
                                          MAX_PARAMETER_REQUESTS);
}

bool requests_add_message(void *context, const Message *message)
{
    Requests *requests = context;
    Error error;
    if (add_message(requests, message, &error)) return true;
    if (requests->complaint_count == MAX_COMPLAINTS) return false;
    /* The address goes into the log, so only plain ASCII of it is kept. */
    char address[80];
    snprintf(address, sizeof address, "%s", message->address);
    for (char *at = address; *at; at++)
        if (*at < ' ' || *at > '~') *at = '?';
    error_prefix(&error, "%s: ", address);
    requests->complaints[requests->complaint_count++] = error;
    return false;
}
