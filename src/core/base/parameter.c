#include "core/base/parameter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"

static const char *const switch_words[] = {"off", "on", "false", "true", "no", "yes", "0", "1", NULL};

static bool may_be_absent(const Parameter *parameter)
{
    return strcmp(parameter->fallback, "auto") == 0 || strcmp(parameter->fallback, "none") == 0;
}

size_t parameter_size(const Parameter *parameter)
{
    if (parameter->type == TYPE_NUMBER) return sizeof(double);
    if (parameter->type <= TYPE_SWITCH) return sizeof(int);
    if (parameter->type == TYPE_GRADIENT) return sizeof(Gradient);
    if (parameter->type == TYPE_PATH) return PATH_SIZE;
    return parameter->type > TYPE_PATH ? (size_t)parameter->high : sizeof(Numbers);
}

static void set_absent(const Parameter *parameter, void *value)
{
    const ParameterType type = parameter->type;
    if (type == TYPE_NUMBER)
        *(double *)value = NAN;
    else if (type <= TYPE_SWITCH)
        *(int *)value = -1;
    else
        memset(value, 0, parameter_size(parameter));
}

static bool is_absent(ParameterType type, const void *value)
{
    if (type == TYPE_NUMBER) return isnan(*(const double *)value);
    if (type <= TYPE_SWITCH) return *(const int *)value < 0;
    if (type == TYPE_GRADIENT) return ((const Gradient *)value)->count == 0;
    if (type >= TYPE_PATH) return type == TYPE_PATH && !*(const char *)value;
    return ((const Numbers *)value)->count == 0;
}

static bool refuse_limits(const Parameter *parameter, const char *text, const Spelling *spelling, Error *error)
{
    Text limits = {0};
    parameter_print_limits(&limits, parameter);
    if (!spelling && parameter->unit && *parameter->unit) text_print(&limits, " %s", parameter->unit);
    if (spelling && spelling_is_close(spelling)) text_print(&limits, "; did you mean \"%s\"?", spelling->nearest);
    REFUSE(error, "\"%s\" is %s: it must be %s", text, spelling ? "not known" : "out of range",
           limits.failed ? "otherwise" : limits.chars);
    free(limits.chars);
    return false;
}

static bool parse_word(const Parameter *parameter, const char *text, int *value, Error *error)
{
    const bool is_switch = parameter->type == TYPE_SWITCH;
    const char *const *words = is_switch ? switch_words : parameter->choices;
    for (int i = 0; words[i]; i++) {
        if (!same_word(text, words[i])) continue;
        *value = is_switch ? i % 2 : i;
        return true;
    }
    Spelling spelling = {.typed = text};
    for (int i = 0; words[i]; i++) spelling_offer(&spelling, words[i]);
    return refuse_limits(parameter, text, &spelling, error);
}

static int count_wanted(ParameterType type, int dimensions)
{
    switch (type) {
    case TYPE_VECTOR: return dimensions;
    case TYPE_BOX: return 2 * dimensions;
    case TYPE_SPHERE: return dimensions + 1;
    case TYPE_CYLINDER: return dimensions + 2;
    case TYPE_COLOUR: return 3;
    case TYPE_RECTANGLE: return 4;
    case TYPE_SIZE:
    case TYPE_POINT:
    case TYPE_RANGE: return 2;
    default: return 1;
    }
}

NumberFormat parameter_number_format(const Parameter *parameter, int dimensions)
{
    const ParameterType type = parameter->type;
    if (type == TYPE_GRADIENT) return (NumberFormat){3, 4, .unit = ""};
    const int count = count_wanted(type, dimensions);
    /* A range with no unit and wide limits is in the unit of whatever field it is applied to. */
    const bool is_share = type != TYPE_INTEGER && (type != TYPE_RANGE || parameter->high <= 1);
    const char *unit = parameter->unit && *parameter->unit ? parameter->unit : is_share ? "%" : "";
    return (NumberFormat){count, count + (type == TYPE_SIZE), unit,
                          .is_difference = parameter->name && strcmp(parameter->name, "heat") == 0,
                          .has_radius = type == TYPE_SPHERE || type == TYPE_CYLINDER};
}

/* If the text is a colour's name, or a colour as other programs write it, tells the right spelling. */
static void suggest_colour(const char *text, Error *error)
{
    static const char *const names[][2] = {{"black", "#000"},  {"white", "#fff"},   {"grey", "#888"},
                                           {"red", "#f00"},    {"green", "#0f0"},   {"blue", "#00f"},
                                           {"cyan", "#0ff"},   {"magenta", "#f0f"}, {"yellow", "#ff0"},
                                           {"orange", "#f80"}, {"pink", "#fbc"},    {"purple", "#808"}};
    double rgb[3];
    for (int i = 0; i < COUNT_OF(names); i++)
        if (same_word(text, names[i][0]) && hex_colour_parse(names[i][1], rgb, error))
            REFUSE(error, "a colour is a code or its linear red, green and blue; for %s write \"%.3g %.3g %.3g\" or %s",
                   text, rgb[0], rgb[1], rgb[2], names[i][1]);
    if (strlen(text) == 6 && strspn(text, "0123456789abcdefABCDEF") == 6)
        REFUSE(error, "a colour's code starts with #; write #%s", text);
    if (strncasecmp(text, "rgb", 3) == 0)
        REFUSE(error, "a colour is a code such as #E4002B, or its linear red, green and blue; not %.40s", text);
}

PlacementForm parameter_placement(const Parameter *parameter, int count)
{
    const ParameterType type = parameter->type;
    if (type < TYPE_VECTOR || type > TYPE_CYLINDER || !parameter->unit || strcmp(parameter->unit, "m") != 0)
        return (PlacementForm){0};
    const int coordinates = count - (type == TYPE_CYLINDER ? 2 : type == TYPE_SPHERE);
    return (PlacementForm){count, coordinates, type == TYPE_BOX ? count / 2 : coordinates};
}

bool parameter_check_form(const Parameter *parameter, const Numbers *numbers, Error *error)
{
    const ParameterType type = parameter->type;
    const double *at = numbers->at;
    if (type == TYPE_INTEGER && at[0] != floor(at[0])) return REFUSE(error, "expected a whole number");
    if (type == TYPE_SPHERE && at[numbers->count - 1] <= 0)
        return REFUSE(error, "the radius, which comes after the centre, must be above 0");
    if (type == TYPE_CYLINDER && fmin(at[numbers->count - 2], at[numbers->count - 1]) <= 0)
        return REFUSE(error, "the radius and the length, which come after the centre, must be above 0");
    if (type == TYPE_RANGE && (float)at[0] == (float)at[1]) return REFUSE(error, "the two ends must differ");
    if (type == TYPE_RECTANGLE && (at[0] >= at[2] || at[1] >= at[3]))
        return REFUSE(error, "give left, top, right and bottom, with left before right and top above bottom");
    for (int axis = 0; type == TYPE_BOX && axis < numbers->count / 2; axis++)
        if (at[axis] > at[axis + numbers->count / 2])
            return REFUSE(error, "the low corner comes first, but its %c lies above the high corner's", "xyz"[axis]);
    return true;
}

static bool parse_numbers(const Parameter *parameter, const char *text, int dimensions, void *value, Error *error)
{
    const ParameterType type = parameter->type;
    const PlacementForm place = parameter_placement(parameter, count_wanted(type, dimensions));
    Numbers numbers = {.count = 3};
    if (type == TYPE_COLOUR && *text == '#') {
        if (!hex_colour_parse(text, numbers.at, error)) return false;
    } else if (place.count && placement_is_meant(text)) {
        if (!placement_read(text, place, &numbers, error)) return false;
    } else if (!numbers_read(text, parameter_number_format(parameter, dimensions), &numbers, error)) {
        if (type == TYPE_COLOUR) suggest_colour(text, error);
        if (type >= TYPE_VECTOR && type <= TYPE_CYLINDER) error_prefix(error, "in a %dD scene, ", dimensions);
        return false;
    }
    for (int i = 0; i < numbers.count; i++)
        if (numbers.at[i] < parameter->low || numbers.at[i] > parameter->high)
            return refuse_limits(parameter, text, NULL, error);
    /* A place with shares is checked once the domain is known. */
    if (!placement_has_shares(&numbers) && !parameter_check_form(parameter, &numbers, error)) return false;

    if (type == TYPE_NUMBER)
        *(double *)value = numbers.at[0];
    else if (type == TYPE_INTEGER)
        *(int *)value = (int)numbers.at[0];
    else
        *(Numbers *)value = numbers;
    return true;
}

static bool parse_text(const Parameter *parameter, const char *text, char *value, Error *error)
{
    const bool is_path = parameter->type == TYPE_PATH;
    const size_t size = parameter_size(parameter);
    if (strlen(text) >= size) return REFUSE(error, "a %s has at most %zu bytes", is_path ? "path" : "text", size - 1);
    if (strpbrk(text, "\n\r"))
        return REFUSE(error, is_path ? "a path in a scene cannot hold a line break" : "write a line break as \\n");
    for (const char *at = text; *at && parameter->type == TYPE_TEXT;)
        if (encoding_next(&at) < 0) return REFUSE(error, "the text is not UTF-8");
    strncpy(value, text, size);
    return true;
}

bool parameter_parse(const Parameter *parameter, const char *text, int dimensions, void *owner, Error *error)
{
    void *value = (char *)owner + parameter->offset;
    if (!*text && parameter->type <= TYPE_PATH) return REFUSE(error, "the value is missing");
    if (may_be_absent(parameter) && same_word(text, parameter->fallback)) {
        set_absent(parameter, value);
        return true;
    }
    switch (parameter->type) {
    case TYPE_CHOICE:
    case TYPE_SWITCH: return parse_word(parameter, text, value, error);
    case TYPE_GRADIENT: return gradient_parse(text, value, error);
    case TYPE_PATH:
    case TYPE_TEXT:
    case TYPE_NAMED:
    case TYPE_FONT: return parse_text(parameter, text, value, error);
    default: return parse_numbers(parameter, text, dimensions, value, error);
    }
}

void parameter_set_default(const Parameter *parameter, int dimensions, void *owner)
{
    /* Defaults of vectors have three numbers; a 2D scene takes the first two. */
    Error never;
    parameter_parse(parameter, parameter->fallback, 3, owner, &never);
    if (parameter->type != TYPE_VECTOR) return;
    Numbers *vector = (Numbers *)((char *)owner + parameter->offset);
    if (vector->count) vector->count = dimensions;
}

static void print_quoted(Text *text, const char *chars)
{
    text_print(text, "\"");
    for (; *chars; chars++) text_add(text, *chars == '"' ? "\"\"" : chars, *chars == '"' ? 2 : 1);
    text_print(text, "\"");
}

void parameter_print(Text *text, const Parameter *parameter, const void *owner)
{
    const void *value = (const char *)owner + parameter->offset;
    if (is_absent(parameter->type, value)) {
        text_print(text, "%s", parameter->fallback);
        return;
    }
    switch (parameter->type) {
    case TYPE_NUMBER: number_print(text, *(const double *)value); break;
    case TYPE_INTEGER: text_print(text, "%d", *(const int *)value); break;
    case TYPE_CHOICE: text_print(text, "%s", parameter->choices[*(const int *)value]); break;
    case TYPE_SWITCH: text_print(text, "%s", switch_words[*(const int *)value]); break;
    case TYPE_GRADIENT: gradient_print(text, value); break;
    case TYPE_PATH:
    case TYPE_TEXT:
    case TYPE_NAMED:
    case TYPE_FONT: print_quoted(text, value); break;
    default: placement_print(text, value, parameter_placement(parameter, ((const Numbers *)value)->count));
    }
}

void parameter_print_limits(Text *text, const Parameter *parameter)
{
    switch (parameter->type) {
    case TYPE_CHOICE:
        for (const char *const *word = parameter->choices; *word; word++)
            text_print(text, "%s%s", word == parameter->choices ? "" : word[1] ? ", " : " or ", *word);
        break;
    case TYPE_SWITCH: text_print(text, "on or off"); break;
    case TYPE_GRADIENT: text_print(text, "a gradient"); break;
    case TYPE_PATH: text_print(text, "a file"); break;
    case TYPE_TEXT: text_print(text, "text of up to %g bytes", parameter->high - 1); break;
    case TYPE_NAMED:
    case TYPE_FONT: text_print(text, "a name or a file"); break;
    default: text_print(text, "from %.10g to %.10g", parameter->low, parameter->high);
    }
}
