#include "app/runtime/cue.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"

enum { MOST_VALUES = 4 };

static const double longest_fade = 600, fader_fade = 10;                                /* s */
static const double slowest_tempo = 20, fastest_tempo = 400, fader_tempi[] = {60, 187}; /* beats a minute */

typedef struct {
    const char *word;
    CueKind kind;
    bool keeps_fluid, cuts;
    /* A letter for each value: a Scene, a snapshot's Number, an Other snapshot's, a Value, and a fade's Time. */
    const char *values;
    const char *usage;
} CueWord;

static const CueWord words[] = {
    {"scene", CUE_SCENE, false, false, "ST", "a scene's name or number, and perhaps the seconds of its fade"},
    {"cut", CUE_SCENE, false, true, "S", "a scene's name or number"},
    {"look", CUE_SCENE, true, false, "ST", "a scene's name or number, and perhaps the seconds of its fade"},
    {"next", CUE_NEXT, false, false, "", ""},
    {"next.cut", CUE_NEXT, false, true, "", ""},
    {"next.look", CUE_NEXT, true, false, "", ""},
    {"previous", CUE_PREVIOUS, false, false, "", ""},
    {"prepare", CUE_PREPARE, false, false, "S", "a scene's name or number"},
    {"reset", CUE_RESET, false, false, "", ""},
    {"fade", CUE_FADE, false, false, "V", "seconds from 0 to 600"},
    {"snapshot.store", CUE_STORE, false, false, "N", "a number from 1 to 32"},
    {"snapshot.recall", CUE_RECALL, false, false, "NT", "a number from 1 to 32, and perhaps the seconds of its fade"},
    {"snapshot.blend", CUE_BLEND, false, false, "NOV", "two numbers from 1 to 32, and a share from 0 to 1"},
    {"master", CUE_MASTER, false, false, "VT", "a level from 0 to 1, and perhaps the seconds of its fade"},
    {"blackout", CUE_BLACKOUT, false, false, "V", "0 or 1"},
    {"blackout.toggle", CUE_BLACKOUT, false, false, "", ""},
    {"pause", CUE_PAUSE, false, false, "V", "0 or 1"},
    {"pause.toggle", CUE_PAUSE, false, false, "", ""},
    {"tap", CUE_TAP, false, false, "", ""},
    {"tempo", CUE_TEMPO, false, false, "V", "20 to 400 beats a minute, or 0 to follow the sound"},
};

static const CueWord *find_word(const char *word)
{
    for (const CueWord *row = words; row < words + COUNT_OF(words); row++)
        if (same_word(word, row->word)) return row;
    return NULL;
}

bool cue_is_word(const char *word)
{
    return find_word(word) != NULL;
}

bool cue_is_button(const char *word)
{
    const CueWord *row = find_word(word);
    return row && !*row->values;
}

const char *cue_nearest_word(const char *word)
{
    Spelling spelling = {.typed = word};
    for (int i = 0; i < COUNT_OF(words); i++) spelling_offer(&spelling, words[i].word);
    return spelling_is_close(&spelling) ? spelling.nearest : NULL;
}

static bool is_switch(CueKind kind)
{
    return kind == CUE_BLACKOUT || kind == CUE_PAUSE;
}

static bool value_fits(CueKind kind, double value)
{
    if (kind == CUE_TEMPO) return value == 0 || (value >= slowest_tempo && value <= fastest_tempo);
    /* A switch of Max or of a MIDI bridge may send 127 for on. */
    return is_switch(kind) || (value >= 0 && value <= (kind == CUE_FADE ? longest_fade : 1));
}

static bool take_value(char letter, const Atom *atom, Cue *cue)
{
    if (atom->text) return letter == 'S' && snprintf(cue->name, sizeof cue->name, "%s", atom->text) > 0;
    const int whole = (int)clamp(round(atom->number), 0, 1e6);
    switch (letter) {
    case 'S': return (cue->number = whole) >= 1;
    case 'N': return (cue->number = whole) >= 1 && whole <= MAX_SNAPSHOTS;
    case 'O': return (cue->other_number = whole) >= 1 && whole <= MAX_SNAPSHOTS;
    case 'T': return (cue->seconds = atom->number) >= 0 && cue->seconds <= longest_fade;
    default: return value_fits(cue->kind, cue->value = atom->number);
    }
}

bool cue_read(const char *word, const Atom *values, int count, Cue *cue, Error *error)
{
    const CueWord *row = find_word(word);
    const char *meant = row ? NULL : cue_nearest_word(word);
    if (meant) return REFUSE(error, "there is no cue \"%.40s\"; did you mean \"%s\"?", word, meant);
    if (!row) return REFUSE(error, "there is no cue \"%.40s\"", word);
    *cue = cue_of(row->kind);
    cue->keeps_fluid = row->keeps_fluid;
    cue->toggles = strstr(row->word, "toggle") != NULL;
    if (row->cuts) cue->seconds = 0;
    bool good = row->kind != CUE_BLEND || count >= 2;
    for (int i = 0; good && i < count && row->values[i]; i++) {
        /* A scene's name in Max is followed by whatever else the message box holds. */
        if (row->kind == CUE_SCENE && i > 0 && values[i].text) break;
        good = take_value(row->values[i], &values[i], cue);
    }
    return good || REFUSE(error, "%s takes %s", row->word, row->usage);
}

/* Cuts the next word out of `*rest`. In quotes it may hold spaces, and is never a number. */
static Atom cut_atom(char **rest)
{
    const bool is_quoted = **rest == '"';
    *rest += is_quoted;
    const char *word = strsep(rest, is_quoted ? "\"" : " \t");
    if (*rest) *rest += strspn(*rest, " \t");
    char *end;
    const double number = strtod(word, &end);
    return is_quoted || end == word || *end || !isfinite(number) ? (Atom){word, 0} : (Atom){NULL, number};
}

bool cue_parse(const char *text, Cue *cue, Error *error)
{
    char line[TEXT_SIZE], *rest = line;
    snprintf(line, sizeof line, "%s", text + strspn(text, " \t"));
    char *word = strsep(&rest, " \t");
    if (strncasecmp(word, "/undine/", 8) == 0) word += 8;
    for (char *at = word; (at = strchr(at, '/'));) *at = '.';
    if (rest) rest += strspn(rest, " \t");
    Atom values[MOST_VALUES];
    int count = 0;
    while (rest && *rest && count < MOST_VALUES) values[count++] = cut_atom(&rest);
    if (!cue_read(word, values, count, cue, error)) return false;
    const CueWord *row = find_word(word);
    const bool has_stray_word = count > 1 && values[count - 1].text;
    return (count <= (int)strlen(row->values) && !has_stray_word) ||
           REFUSE(error, "%s takes %s%s", row->word, *row->usage ? row->usage : "no value",
                  *row->values == 'S' ? "; put a name with spaces in quotes" : "");
}

bool cue_lacks_value(const Cue *cue)
{
    const CueKind kind = cue->kind;
    const bool is_fader = kind == CUE_FADE || kind == CUE_BLEND || kind == CUE_MASTER || kind == CUE_TEMPO;
    return isnan(cue->value) && (is_fader || (is_switch(kind) && !cue->toggles));
}

bool cue_lacks_number(const Cue *cue)
{
    const CueKind kind = cue->kind;
    return !cue->number && !cue->name[0] &&
           (kind == CUE_SCENE || kind == CUE_PREPARE || kind == CUE_STORE || kind == CUE_RECALL);
}

void cue_take_level(Cue *cue, double level)
{
    cue->value = cue->kind == CUE_FADE    ? fader_fade * level * level
                 : cue->kind == CUE_TEMPO ? fader_tempi[0] + level * (fader_tempi[1] - fader_tempi[0])
                 : is_switch(cue->kind)   ? level > 0
                                          : level;
}

/* A fader sends many values, of which only the last counts. */
static bool replaces(const Cue *cue, const Cue *last)
{
    return last->kind == cue->kind && (cue->kind == CUE_FADE || cue->kind == CUE_BLEND) &&
           last->number == cue->number && last->other_number == cue->other_number;
}

bool cue_queue_add(CueQueue *queue, Cue cue, Error *error)
{
    if (queue->count == 0 || !replaces(&cue, &queue->at[(queue->first + queue->count - 1) % MAX_CUES])) {
        if (queue->count == MAX_CUES) return REFUSE(error, "%d cues are waiting already", MAX_CUES);
        queue->count++;
    }
    const int last = (queue->first + queue->count - 1) % MAX_CUES;
    queue->at[last] = cue;
    queue->numbers[last] = ++queue->given;
    return true;
}

const Cue *cue_queue_first(const CueQueue *queue)
{
    return queue->count ? &queue->at[queue->first] : NULL;
}

Cue cue_queue_take(CueQueue *queue)
{
    ASSERT(queue->count > 0);
    const int first = queue->first;
    queue->done = queue->numbers[first];
    queue->first = (first + 1) % MAX_CUES;
    queue->count--;
    return queue->at[first];
}
