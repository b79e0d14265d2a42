#include "core/scene/key_list.h"

#include <ctype.h>
#include <string.h>

enum { TIME_SIZE = 512 };

typedef struct {
    bool has_units, holds_texts;
} Syntax;

/* The colon that ends a key's time, or NULL. The colons of a clock's time, as in "1:30: 5", are passed over. */
static const char *find_colon(const char *key, bool has_units)
{
    const char *colon = key + strcspn(key, ":|");
    if (*colon != ':') return NULL;
    while (has_units && colon > key && isdigit((unsigned char)colon[-1]) && isdigit((unsigned char)colon[1])) {
        const char *next = colon + 1 + strspn(colon + 1, "0123456789.,");
        next += strspn(next, " \t");
        if (*next != ':') break;
        colon = next;
    }
    return colon;
}

static bool read_time(const char *key, const char *colon, bool has_units, double *seconds, Error *error)
{
    char time[TIME_SIZE];
    key += strspn(key, " \t");
    if (colon - key >= TIME_SIZE) return REFUSE(error, "a key's time has at most %d bytes", TIME_SIZE - 1);
    *(char *)mempcpy(time, key, (size_t)(colon - key)) = '\0';
    if (has_units) return seconds_parse(time, seconds, error);
    Numbers number;
    if (!numbers_parse(time, 1, 1, &number, error)) return false;
    *seconds = number.at[0];
    return true;
}

bool key_list_starts_key(const char *text)
{
    const char *colon = find_colon(text, true);
    double seconds;
    Error no_time;
    return colon && read_time(text, colon, true, &seconds, &no_time);
}

/* Finds the | before the next key. Gradients and texts may hold a | too, so only one that a time and a colon follow
 * counts. No other value holds a colon, so there any colon will do, and a wrong time is refused as one. */
static const char *next_key(const char *text, Syntax syntax)
{
    for (const char *bar = strchr(text, '|'); bar; bar = strchr(bar + 1, '|')) {
        const size_t length = strspn(bar + 1, " \t0123456789.,/e+-");
        if (bar[1 + length] == ':' && strcspn(bar + 1, "0123456789") < length) return bar;
        if (syntax.has_units && (syntax.holds_texts ? key_list_starts_key(bar + 1) : !!find_colon(bar + 1, false)))
            return bar;
    }
    return NULL;
}

static bool add_key(KeyList *keys, const char *key, const char *end, Syntax syntax, Error *error)
{
    const char *colon = find_colon(key, syntax.has_units);
    double time;
    if (keys->count == MAX_KEYS) return REFUSE(error, "there are at most %d keys", MAX_KEYS);
    if (!colon) return REFUSE(error, "expected keys such as \"0: 0.2 | 4: 1\": a time, a colon and a value each");
    if (!read_time(key, colon, syntax.has_units, &time, error)) return false;
    if (time < (keys->count ? keys->times[keys->count - 1] : 0))
        return REFUSE(error, "times start at 0 or later and never fall, but %g does", time);
    const char *value = colon + 1 + strspn(colon + 1, " \t");
    while (end > value && strchr(" \t", end[-1])) end--;
    if (!syntax.holds_texts && memchr(value, ':', (size_t)(end - value)))
        return REFUSE(error, "at %g s, the value holds another key; separate keys with bars, as in \"0: 0.2 | 4: 1\"",
                      time);
    if (end - value >= KEY_VALUE_SIZE) return REFUSE(error, "at %g s, the value is too long", time);
    keys->times[keys->count] = time;
    keys->values[keys->count] = value;
    keys->lengths[keys->count++] = (int)(end - value);
    return true;
}

static bool cut(const char *text, Syntax syntax, KeyList *keys, Error *error)
{
    keys->count = 0;
    for (const char *key = text;;) {
        const char *bar = next_key(key, syntax);
        if (!add_key(keys, key, bar ? bar : key + strlen(key), syntax, error)) return false;
        if (!bar) return true;
        key = bar + 1;
    }
}

bool key_list_cut_with_units(const char *text, bool holds_texts, KeyList *keys, Error *error)
{
    return cut(text, (Syntax){true, holds_texts}, keys, error);
}

bool key_list_cut(const char *text, bool holds_texts, KeyList *keys, Error *error)
{
    return (holds_texts && cut(text, (Syntax){false, true}, keys, error)) ||
           key_list_cut_with_units(text, holds_texts, keys, error);
}

const char *key_list_value(const KeyList *keys, int index, char value[KEY_VALUE_SIZE])
{
    *(char *)mempcpy(value, keys->values[index], (size_t)keys->lengths[index]) = '\0';
    return value;
}
