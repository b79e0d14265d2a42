#include "core/base/doubts.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LIST_SIZE = 2048 };
enum { DARKEST_BYTE = 32 }; /* a navy such as 0 32 91 is meant in bytes, and a glow such as 20 8 2 is not */

static const char digits[] = "0123456789";

/* Copies the list of numbers that starts at *rest, and steps past its bar. Returns false after the last. */
static bool next_list(const char **rest, char list[LIST_SIZE])
{
    if (!*rest) return false;
    const char *start = *rest + strspn(*rest, " \t");
    size_t length = strcspn(start, "|");
    *rest = start[length] ? start + length + 1 : NULL;
    while (length > 0 && strchr(" \t", start[length - 1])) length--;
    snprintf(list, LIST_SIZE, "%.*s", (int)length, start);
    return true;
}

/* A list that fits both ways is refused, so one that fits with points for its commas was read so. */
static bool has_decimal_comma(const char *list, NumberFormat format)
{
    char pointed[LIST_SIZE];
    Numbers numbers;
    Error unfit;
    snprintf(pointed, sizeof pointed, "%s", list);
    return with_decimal_points(pointed) && numbers_read(pointed, format, &numbers, &unfit);
}

static bool holds_numbers(const Parameter *parameter)
{
    return parameter->type != TYPE_CHOICE && parameter->type != TYPE_SWITCH && parameter->type < TYPE_PATH;
}

bool value_has_decimal_comma(const Parameter *parameter, const char *text, int dimensions)
{
    char list[LIST_SIZE];
    while (holds_numbers(parameter) && next_list(&text, list))
        if (has_decimal_comma(list, parameter_number_format(parameter, dimensions))) return true;
    return false;
}

/* The comma of a word such as -9,81, which could be one number; or NULL. */
static const char *lone_comma(const char *word, size_t length)
{
    const char *comma = memchr(word, ',', length);
    if (!comma || comma == word || !isdigit((unsigned char)comma[-1]) || !isdigit((unsigned char)comma[1])) return NULL;
    const size_t after = length - (size_t)(comma + 1 - word) - (word[length - 1] == ',');
    return memchr(word, '.', length) || memchr(comma + 1, ',', after) ? NULL : comma;
}

/* Whether commas that separate numbers look like decimal commas: they do if spaces separate others. But "0,0 1,1" is a
 * natural way to write a 2D box, and "1,2 3" a disc. */
static bool commas_look_decimal(const Parameter *parameter, const char *list, int dimensions, int count)
{
    int words = 0, with_lone_comma = 0;
    for (const char *word = list; *word; word += strspn(word, " \t")) {
        const size_t length = strcspn(word, " \t");
        words += !isalpha((unsigned char)*word) || words == 1; /* a unit counts after a lone word, as in 0,5 m/s */
        with_lone_comma += lone_comma(word, length) != NULL;
        word += length;
    }
    const bool is_shape = parameter->type >= TYPE_BOX && parameter->type <= TYPE_CYLINDER;
    const bool starts_with_point = memchr(list, ',', strcspn(list, " \t")) != NULL;
    const int points = parameter->type == TYPE_BOX ? 2 : 1;
    if (is_shape && dimensions == 2 && starts_with_point && words == count - points) return false;
    return with_lone_comma > 0 && words > 1;
}

/* Nobody starts a whole number with 0, as in "0,05" or "1 000"; and 9,81 is gravity. */
static bool has_telling_digits(const Parameter *parameter, const char *list)
{
    for (const char *at = list; *at; at++)
        if (isdigit((unsigned char)at[0]) && at[1] && strchr(", ", at[1]) && at[2] == '0' &&
            isdigit((unsigned char)at[3]))
            return true;
    return parameter->unit && strcmp(parameter->unit, "m/s²") == 0 && strstr(list, "9,8") && !strchr(list, '.');
}

/* Writes points for the commas that could be decimal. Failing those, for the last comma between digits. */
static int mend_commas(char *list)
{
    int mended = 0;
    for (char *word = list; *word; word += strspn(word, " \t")) {
        const size_t length = strcspn(word, " \t");
        const char *comma = lone_comma(word, length);
        if (comma) word[comma - word] = '.';
        mended += comma != NULL;
        word += length;
    }
    char *gravity = strstr(list, "9,8");
    if (!mended && gravity) gravity[1] = '.';
    return mended ? mended : gravity != NULL;
}

static bool doubt_commas(const Parameter *parameter, const char *list, const Numbers *numbers, Error *doubt)
{
    char mended[LIST_SIZE];
    snprintf(mended, sizeof mended, "%s", list);
    const int missing = mend_commas(mended);
    Text read = {0};
    numbers_print(&read, numbers->at, numbers->count);
    const char *as_read = read.failed ? "" : read.chars;
    const bool may_append = parameter->type == TYPE_VECTOR && missing == 1 && numbers->count == 3;
    if (missing)
        REFUSE(doubt, "\"%s\" is read as the %d numbers %s. For decimals write points, and give every number: \"%s%s\"",
               list, numbers->count, as_read, mended, may_append ? " 0" : " ...");
    else
        REFUSE(doubt, "\"%s\" is read as the %d numbers %s. Write decimals with a point, and thousands with no gap",
               list, numbers->count, as_read);
    free(read.chars);
    return true;
}

/* 100.000 is a hundred thousand in much of Europe, and nobody gives a count three decimals. */
static bool doubt_thousands(const Parameter *parameter, const char *list, double number, Error *doubt)
{
    const size_t before = strspn(list, digits);
    const bool is_count = parameter->type == TYPE_INTEGER || (parameter->unit && strcmp(parameter->unit, "MB") == 0);
    if (!is_count || before < 1 || before > 3 || *list == '0' || list[before] != '.' ||
        strspn(list + before + 1, digits) != 3 || list[before + 4])
        return false;
    REFUSE(doubt, "\"%s\" is read as %g. For thousands write \"%.*s%s\"", list, number, (int)before, list,
           list + before + 1);
    return true;
}

static bool doubt_bytes(const char *list, const double rgb[3], Error *doubt)
{
    const double brightest = fmax(rgb[0], fmax(rgb[1], rgb[2]));
    if (brightest < DARKEST_BYTE || brightest > 255 || strpbrk(list, "./")) return false;
    REFUSE(doubt,
           "\"%s\" is read as linear light, in which 1 is full. For 0 to 255 in sRGB write #%02X%02X%02X, or "
           "\"%.3g %.3g %.3g\"",
           list, (unsigned)fabs(rgb[0]), (unsigned)fabs(rgb[1]), (unsigned)fabs(rgb[2]), srgb_to_linear(rgb[0] / 255),
           srgb_to_linear(rgb[1] / 255), srgb_to_linear(rgb[2] / 255));
    return true;
}

static bool list_is_doubtful(const Parameter *parameter, const char *list, int dimensions, bool among_decimal_commas,
                             Error *doubt)
{
    const NumberFormat format = parameter_number_format(parameter, dimensions);
    Numbers numbers;
    if (!numbers_read(list, format, &numbers, doubt)) return false; /* a word, such as auto */
    if (format.most == 1) return doubt_thousands(parameter, list, numbers.at[0], doubt);
    char mended[LIST_SIZE];
    snprintf(mended, sizeof mended, "%s", list);
    if (!has_decimal_comma(list, format) &&
        ((among_decimal_commas && mend_commas(mended)) || has_telling_digits(parameter, list) ||
         commas_look_decimal(parameter, list, dimensions, numbers.count)))
        return doubt_commas(parameter, list, &numbers, doubt);
    return (parameter->type == TYPE_COLOUR || parameter->type == TYPE_GRADIENT) &&
           doubt_bytes(list, numbers.at + numbers.count - 3, doubt);
}

bool value_is_doubtful(const Parameter *parameter, const char *text, int dimensions, bool among_decimal_commas,
                       Error *doubt)
{
    char list[LIST_SIZE];
    while (holds_numbers(parameter) && next_list(&text, list))
        if (list_is_doubtful(parameter, list, dimensions, among_decimal_commas, doubt)) return true;
    return false;
}
