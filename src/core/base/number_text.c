#include "core/base/number_text.h"

#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/encoding.h"

enum { LONGEST_LIST = 512 };

static double plain_strtod(const char *text, char **end)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) return strtod(text, end);
    const double number = strtod_l(text, end, plain);
    freelocale(plain);
    return number;
}

/* Word processors put in their own minus signs and spaces, and programmers put brackets round vectors. */
static bool to_ascii(const char *text, char plain[LONGEST_LIST])
{
    int length = 0;
    while (*text && length < LONGEST_LIST - 1) {
        const int point = encoding_next(&text);
        const bool minus = point == 0x2212 || point == 0x2013;
        const bool space = point == 0xa0 || point == 0x202f || point == 0x2009 ||
                           (point > 0 && point < 0x80 && strchr("\t()[]", point));
        plain[length++] = (char)(minus ? '-' : space ? ' ' : point < 0 || point > 0x7f ? '?' : point);
    }
    plain[length] = '\0';
    return !*text;
}

/* Returns the count of numbers, which may exceed MAX_NUMBERS, or -1 if the text holds anything else. A fraction such
 * as 1/60 is one number. */
static int read_list(const char *text, Numbers *numbers)
{
    if (text[strspn(text, "0123456789+-.eE/, ")]) return -1;
    int count = 0;
    for (text += strspn(text, " "); *text; count++) {
        char *end;
        double number = plain_strtod(text, &end);
        if (end != text && *end == '/') {
            text = end + 1;
            number /= plain_strtod(text, &end);
        }
        if (end == text || !isfinite(number) || (*end && *end != ' ' && *end != ',')) return -1;
        if (count < MAX_NUMBERS) numbers->at[count] = number;
        text = end + strspn(end, " ");
        if (*text == ',') text += 1 + strspn(text + 1, " ");
    }
    numbers->count = count;
    return count;
}

static bool with_decimal_points(char *text)
{
    bool changed = false;
    for (char *at = text; *at; at++)
        if (*at == ',' && at > text && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1])) {
            *at = '.';
            changed = true;
        }
    return changed;
}

/* Whether a comma could be a thousands separator: 1,200 is 1.2 in Paris and 1200 in London. */
static bool could_part_thousands(const char *text)
{
    for (const char *comma = strchr(text, ','); comma; comma = strchr(comma + 1, ',')) {
        const char *start = comma;
        while (start > text && isdigit((unsigned char)start[-1])) start--;
        if (start < comma && comma - start <= 3 && *start != '0' && strspn(comma + 1, "0123456789") == 3) return true;
    }
    return false;
}

bool numbers_parse(const char *text, int fewest, int most, Numbers *numbers, Error *error)
{
    ASSERT(fewest <= most && most <= MAX_NUMBERS);
    char parted[LONGEST_LIST], decimal[LONGEST_LIST];
    if (!to_ascii(text, parted)) return REFUSE(error, "the value is longer than %d characters", LONGEST_LIST - 1);
    memcpy(decimal, parted, sizeof decimal);

    Numbers as_parted = {0}, as_decimal = {0};
    const int parted_count = read_list(parted, &as_parted);
    const int decimal_count = with_decimal_points(decimal) ? read_list(decimal, &as_decimal) : -1;
    const bool parted_fits = parted_count >= fewest && parted_count <= most;
    const bool decimal_fits = decimal_count >= fewest && decimal_count <= most;
    if (parted_fits && decimal_fits)
        return REFUSE(error,
                      "a comma in \"%s\" could part two numbers or be a decimal comma; write decimals with a point, "
                      "and put spaces between numbers",
                      text);
    if (decimal_fits && could_part_thousands(parted))
        return REFUSE(error,
                      "the comma in \"%s\" could part thousands or be a decimal comma; leave it out, or write a point",
                      text);
    if (parted_fits || decimal_fits) {
        *numbers = parted_fits ? as_parted : as_decimal;
        return true;
    }
    if (most == 1) return REFUSE(error, "expected one finite number, with no unit, but found \"%s\"", text);
    if (fewest == most) return REFUSE(error, "expected %d numbers, but found \"%s\"", most, text);
    return REFUSE(error, "expected %d or %d numbers, but found \"%s\"", fewest, most, text);
}

void number_print(Text *text, double number)
{
    char digits[40];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, number);
        char *comma = strchr(digits, ',');
        if (comma) *comma = '.';
        if (plain_strtod(digits, NULL) == number) break;
    }
    const double divisor = round(1 / number);
    if (strlen(digits) > 12 && divisor > 1 && divisor < 1e9 && 1 / divisor == number)
        text_print(text, "1/%.0f", divisor);
    else
        text_print(text, "%s", digits);
}

void numbers_print(Text *text, const double *numbers, int count)
{
    for (int i = 0; i < count; i++) {
        if (i > 0) text_print(text, " ");
        number_print(text, numbers[i]);
    }
}
