#include "app/remote/midi_map.h"

#include <stdlib.h>
#include <string.h>

#include "app/runtime/line_file.h"
#include "core/base/file.h"
#include "core/base/numbers.h"

static const char *const kind_words[] = {[MIDI_CONTROL] = "control", [MIDI_NOTE] = "note", [MIDI_PROGRAM] = "program"};

static bool skip_word(const char **text, const char *word)
{
    if (strncasecmp(*text, word, strlen(word)) != 0) return false;
    *text += strlen(word);
    *text += strspn(*text, " \t");
    return true;
}

/* -1 if no number stands there. */
static int skip_number(const char **text)
{
    char *end;
    const long number = strtol(*text, &end, 10);
    if (end == *text || number < 0 || number > 999) return -1;
    *text = end + strspn(end, " \t");
    return (int)number;
}

static bool read_sender(const char *text, MidiBinding *binding, Error *error)
{
    while ((int)binding->kind < COUNT_OF(kind_words) && !skip_word(&text, kind_words[binding->kind])) binding->kind++;
    binding->number = skip_number(&text);
    const bool has_channel = skip_word(&text, "channel");
    if (has_channel) binding->channel = skip_number(&text);
    if ((int)binding->kind == COUNT_OF(kind_words) || *text || (binding->number < 0 && binding->kind != MIDI_PROGRAM))
        return REFUSE(error, "a line starts as with \"control 7 =\", \"note 36 channel 10 =\" or \"program =\"");
    if (binding->number >= MIDI_NUMBERS) return REFUSE(error, "MIDI's numbers run from 0 to %d", MIDI_NUMBERS - 1);
    return !has_channel || (binding->channel >= 1 && binding->channel <= MIDI_CHANNELS) ||
           REFUSE(error, "MIDI's channels run from 1 to %d", MIDI_CHANNELS);
}

/* It takes the place of an earlier binding of the same sender. */
static bool bind(MidiMap *map, MidiBinding binding, const char *cue, Error *error)
{
    if (!cue_parse(cue, &binding.cue, error)) return false;
    if (cue_lacks_number(&binding.cue) && binding.kind != MIDI_PROGRAM)
        return REFUSE(error, "say which scene or snapshot; only a program change brings its own number");
    if (cue_lacks_value(&binding.cue) && binding.kind == MIDI_PROGRAM)
        return REFUSE(error, "give the cue's value; only a control or a note brings its own");
    MidiBinding *slot = map->at;
    while (slot < map->at + map->count &&
           (slot->kind != binding.kind || slot->number != binding.number || slot->channel != binding.channel))
        slot++;
    if (slot == map->at + MAX_MIDI_BINDINGS) return REFUSE(error, "a map has at most %d bindings", MAX_MIDI_BINDINGS);
    map->count += slot == map->at + map->count;
    *slot = binding;
    return true;
}

static bool read_line(void *map, char *line, Error *error)
{
    const char *cue = line_split(line);
    MidiBinding binding = {0};
    return (cue || REFUSE(error, "expected a line such as control 7 = master")) && read_sender(line, &binding, error) &&
           bind(map, binding, cue, error);
}

bool midi_map_read(MidiMap *map, const char *path, Error *error)
{
    return !file_exists(path) || line_file_read(path, read_line, map, error);
}

bool midi_map_learn(MidiMap *map, MidiMessage message, const char *cue, const char *path, Error *error)
{
    /* The control that has just moved is down, and must not give its cue until it is pressed again. */
    const MidiBinding binding = {message.kind, message.number, message.channel, .is_down = true,
                                 .level = message.level};
    if (!bind(map, binding, cue, error)) return false;
    char line[CUE_TEXT_SIZE + 64];
    snprintf(line, sizeof line, "%s %d channel %d = %s", kind_words[message.kind], message.number, message.channel,
             cue);
    return !path || line_file_append(path, line, error);
}

/* The last that fits, so that what was learnt wins. */
static MidiBinding *find_binding(MidiMap *map, MidiMessage message)
{
    for (int i = map->count - 1; i >= 0; i--) {
        MidiBinding *binding = &map->at[i];
        if (binding->kind == message.kind && (binding->number < 0 || binding->number == message.number) &&
            (!binding->channel || binding->channel == message.channel))
            return binding;
    }
    return NULL;
}

bool midi_map_cue(MidiMap *map, MidiMessage message, Cue *cue)
{
    MidiBinding *binding = find_binding(map, message);
    if (!binding) return false;
    *cue = binding->cue;
    if (cue_lacks_number(cue)) cue->number = message.number + 1;
    if (cue_lacks_value(cue)) {
        cue_take_level(cue, message.level);
        return true;
    }
    /* A button gives its cue as it goes down. Some send only 127, and drum pads may send no note-off. */
    const bool was_down = binding->is_down;
    binding->is_down = message.kind == MIDI_CONTROL ? message.level >= 0.5 : message.level > 0;
    const bool is_repeat = was_down && message.kind == MIDI_CONTROL && (message.level < 1 || binding->level < 1);
    binding->level = message.level;
    return binding->is_down && !is_repeat;
}
