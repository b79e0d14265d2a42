#include "core/base/placement.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

enum { LONGEST_TERM = 96, ANY_AXIS = -1, NO_AXIS = -2, MOST_PERCENT = 10000 };

typedef struct {
    const char *name;
    int axis;
    double percent;
} Edge;

static const Edge edges[] = {{"left", 0, 0},           {"right", 0, 100},        {"bottom", 1, 0},
                             {"top", 1, 100},          {"back", 2, 0},           {"front", 2, 100},
                             {"centre", ANY_AXIS, 50}, {"center", ANY_AXIS, 50}, {"middle", ANY_AXIS, 50}};
static const char separators[] = " \t,()[]";

static const Edge *edge_at(const char *text)
{
    for (const Edge *edge = edges; edge < edges + COUNT_OF(edges); edge++) {
        const size_t length = strlen(edge->name);
        if (strncasecmp(text, edge->name, length) == 0 && !isalpha((unsigned char)text[length])) return edge;
    }
    return NULL;
}

bool placement_is_meant(const char *text)
{
    for (const char *at = text; *at; at++)
        if (*at == '%' || ((at == text || !isalpha((unsigned char)at[-1])) && edge_at(at))) return true;
    return false;
}

static int axis_of(PlacementForm form, int index)
{
    return index < form.coordinates ? index % form.dimensions : NO_AXIS;
}

/* Whether the word goes on with the number before it: as its unit, or as the sign in "right - 0.1". */
static bool continues_term(const char *word, size_t length)
{
    return *word == '%' || (isalpha((unsigned char)*word) && !edge_at(word) && length <= 2) ||
           (length == 1 && (*word == '+' || *word == '-'));
}

/* Copies the words of one number without their spaces, and returns the rest of the text. */
static const char *take_term(const char *text, char term[LONGEST_TERM], bool *has_loose_unit)
{
    size_t used = 0;
    *has_loose_unit = false;
    for (size_t length; (length = strcspn(text, separators)); text += length + strspn(text + length, separators)) {
        const bool awaits_number = used == 0 || term[used - 1] == '+' || term[used - 1] == '-';
        if (used + length >= LONGEST_TERM || !(awaits_number || continues_term(text, length))) break;
        *has_loose_unit |= !awaits_number && isalpha((unsigned char)*text);
        memcpy(term + used, text, length);
        used += length;
    }
    term[used] = '\0';
    return text;
}

/* A term is an edge or a share, then a distance from there. Either may be left out. */
static bool read_term(char *term, int axis, double *percent, double *distance, Error *error)
{
    const Edge *edge = edge_at(term);
    char *sign = strchr(term, '%');
    const char *rest = edge ? term + strlen(edge->name) : sign ? sign + 1 : term;
    Numbers number;
    if (edge && axis == NO_AXIS)
        return REFUSE(error, "\"%s\" is no length; give metres, or a share such as 10%%", term);
    if (edge && edge->axis != ANY_AXIS && edge->axis != axis)
        return REFUSE(error, "\"%s\" stands in the place of %c, whose edges are %s and %s", edge->name, "xyz"[axis],
                      edges[2 * axis].name, edges[2 * axis + 1].name);
    if (rest != term && *rest && ((*rest != '+' && *rest != '-') || strchr(rest, '%')))
        return REFUSE(error, "in \"%s\", only + or - and a distance may follow, as in right-0.1 or 50%%+2cm", term);
    if (edge) *percent = edge->percent;
    if (sign && !edge) {
        *sign = '\0';
        if (!numbers_parse(term, 1, 1, &number, error)) return false;
        if (fabs(*percent = number.at[0]) > MOST_PERCENT) return REFUSE(error, "a share is at most %d%%", MOST_PERCENT);
    }
    if (*rest && !numbers_read(rest, (NumberFormat){1, 1, .unit = "m"}, &number, error)) return false;
    if (*rest) *distance = number.at[0];
    return true;
}

bool placement_read(const char *text, PlacementForm form, Numbers *numbers, Error *error)
{
    Numbers found = {0};
    bool lacks_unit = false;
    const char *rest = text + strspn(text, separators);
    for (; *rest && found.count < form.count; found.count++) {
        char term[LONGEST_TERM];
        bool has_loose_unit;
        rest = take_term(rest, term, &has_loose_unit);
        if (!*term) break;
        if (has_loose_unit && lacks_unit)
            return REFUSE(error, "in \"%s\", a unit holds for one number only; give each distance its own", text);
        const bool ends_in_digit = isdigit((unsigned char)term[strlen(term) - 1]);
        if (!read_term(term, axis_of(form, found.count), &found.percents[found.count], &found.at[found.count], error))
            return false;
        lacks_unit |= ends_in_digit && found.at[found.count] != 0;
    }
    if (*rest || found.count < form.count)
        return REFUSE(error, "expected %d numbers, such as 0.2, 25%% or right-0.1, but found \"%s\"", form.count, text);
    *numbers = found;
    return true;
}

/* The distance of fewest digits that leads from the anchor to exactly this place. */
static double plain_distance(double place, double anchor)
{
    for (int digits = 1; digits < 17 && place != anchor; digits++) {
        char printed[40];
        snprintf(printed, sizeof printed, "%.*g", digits, place - anchor);
        const double distance = strtod(printed, NULL);
        if (anchor + distance == place) return distance;
    }
    return place - anchor;
}

void placement_print(Text *text, const Numbers *numbers, PlacementForm form)
{
    for (int i = 0; i < numbers->count; i++) {
        const int axis = axis_of(form, i);
        const double percent = numbers->percents[i];
        const double distance = percent == 0 ? numbers->at[i] : plain_distance(numbers->at[i], numbers->anchors[i]);
        if (i > 0) text_print(text, " ");
        if (percent == 100 && axis != NO_AXIS) {
            text_print(text, "%s", edges[2 * axis + 1].name);
        } else if (percent != 0) {
            number_print(text, percent);
            text_print(text, "%%");
        }
        if (percent != 0 && distance > 0) text_print(text, "+");
        if (percent == 0 || distance != 0) number_print(text, distance);
    }
}

void placement_apply(Numbers *numbers, PlacementForm form, const double sides[3])
{
    const double shortest = fmin(fmin(sides[0], sides[1]), sides[form.dimensions - 1]);
    for (int i = 0; i < numbers->count; i++) {
        const int axis = axis_of(form, i);
        const double anchor = numbers->percents[i] / 100 * (axis == NO_AXIS ? shortest : sides[axis]);
        if (anchor != numbers->anchors[i]) numbers->at[i] = numbers->at[i] - numbers->anchors[i] + anchor;
        numbers->anchors[i] = anchor;
    }
}
