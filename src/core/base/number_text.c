#include "core/base/number_text.h"

#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/encoding.h"
#include "core/base/units.h"

enum { LONGEST_LIST = 512, LONGEST_UNIT = 32 };

static const char digits[] = "0123456789";

static double plain_strtod(const char *text, char **end)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) return strtod(text, end);
    const double number = strtod_l(text, end, plain);
    freelocale(plain);
    return number;
}

/* Word processors put in their own minus signs and spaces, and programmers put brackets round vectors. */
static bool tidy(const char *text, char plain[LONGEST_LIST])
{
    size_t length = 0;
    while (*text) {
        const char *start = text;
        const int point = encoding_next(&text);
        const bool minus = point == 0x2212 || point == 0x2013;
        const bool space = point == 0xa0 || point == 0x202f || point == 0x2009 ||
                           (point > 0 && point < 0x80 && strchr("\t()[]", point));
        const char *sign = minus ? "-" : space ? " " : point < 0 ? "?" : NULL;
        const size_t size = sign ? 1 : (size_t)(text - start);
        if (length + size >= LONGEST_LIST) return false;
        memcpy(plain + length, sign ? sign : start, size);
        length += size;
    }
    plain[length] = '\0';
    return true;
}

static bool starts_word(const char *text)
{
    return (*text >= 'a' && *text <= 'z') || (*text >= 'A' && *text <= 'Z') || *text == '%' ||
           (unsigned char)*text >= 0x80;
}

/* Unlike strtod, takes no hexadecimal number, infinity or NaN. */
static bool read_decimal(const char **text, double *number)
{
    const char *start = *text + strspn(*text, " ");
    char *end;
    *number = plain_strtod(start, &end);
    *text = end;
    return end > start && end <= start + strspn(start, "0123456789+-.eE");
}

/* A fraction such as 1/60 is one number, and so is a clock's time. */
static bool read_number(const char **text, bool may_be_clock, double *number, bool *is_clock)
{
    const bool is_whole = (*text)[strspn(*text, digits)] == ':';
    double part;
    *is_clock = may_be_clock && is_whole;
    if (!read_decimal(text, number)) return false;
    for (int field = 0; *is_clock && field < 2 && **text == ':'; field++) {
        if (strspn(++*text, digits) != 2 || !read_decimal(text, &part) || part >= 60) return false;
        *number = 60 * *number + part;
    }
    if (*is_clock || **text != '/' || starts_word(*text + 1)) return true;
    ++*text;
    if (!read_decimal(text, &part)) return false;
    *number /= part;
    return true;
}

/* Copies the unit that follows a number, or "". Digits before a letter, as in 1h30min, start the next number. */
static const char *read_unit_name(const char *text, char name[LONGEST_UNIT])
{
    const char *start = text + strspn(text, " ");
    const char *end = start + (start > text && strncmp(start, "1/", 2) == 0);
    *name = '\0';
    if (!starts_word(end + (*end == '/'))) return text;
    while (*end && *end != ' ' && *end != ',') {
        const size_t run = strspn(end, digits);
        if (run > 1 || (run && starts_word(end + 1))) break;
        end++;
    }
    snprintf(name, LONGEST_UNIT, "%.*s", (int)(end - start), start);
    return end;
}

/* Rounds to 15 digits, so that 1.1 cm is the same double as 0.011. */
static double converted(double number, Conversion conversion)
{
    if (conversion.scale == 1 && conversion.offset == 0) return number;
    char printed[40];
    snprintf(printed, sizeof printed, "%.15g", number * conversion.scale + conversion.offset);
    with_decimal_points(printed);
    return plain_strtod(printed, NULL);
}

/* Whether numbers that share a small unit look like metres before it, as in the sphere "0.5 0.5 10 cm". */
static bool could_mix_units(const double *group, int count, NumberFormat format, Conversion conversion)
{
    double largest = 0;
    for (int i = 0; i < count - 1; i++) largest = fmax(largest, fabs(group[i]));
    return conversion.scale < 1 && largest > 0 && largest < 5 &&
           fabs(group[count - 1]) > (format.has_radius ? 1 : 10) * largest;
}

static bool apply_unit(double *group, int count, const char *unit, NumberFormat format, Error *error)
{
    Conversion conversion;
    if (!unit_conversion(unit, format.unit, format.is_difference, &conversion, error)) return false;
    if (could_mix_units(group, count, format, conversion))
        return REFUSE(error, "\"%s\" could hold for the last number or for those before it too; give each its unit",
                      unit);
    for (int i = 0; i < count; i++) group[i] = converted(group[i], conversion);
    return true;
}

enum { NOT_NUMBERS = -1, WRONG_UNIT = -2 };

/* Returns the count of numbers, or one of the two faults above. Only WRONG_UNIT sets the error. */
static int read_list(const char *text, NumberFormat format, Numbers *numbers, Error *error)
{
    const bool is_time = format.most == 1 && strcmp(format.unit, "s") == 0;
    double *at = numbers->at;
    int count = 0, with_unit = 0;
    for (text += strspn(text, " "); *text;) {
        char unit[LONGEST_UNIT];
        bool is_clock;
        if (count == MAX_NUMBERS || !read_number(&text, is_time, &at[count++], &is_clock)) return NOT_NUMBERS;
        text = read_unit_name(text, unit);
        if (*unit ? is_clock : *text && *text != ' ' && *text != ',') return NOT_NUMBERS;
        if (*unit && !apply_unit(at + with_unit, count - with_unit, unit, format, error)) return WRONG_UNIT;
        const bool adds_up =
            is_time && *unit && count == 2 && with_unit == 1 && at[1] >= 0 && (at[1] < at[0] || at[0] == 0);
        if (adds_up) at[0] += at[--count];
        if (*unit) with_unit = count;
        text += strspn(text, " ");
        if (*text == ',') text += 1 + strspn(text + 1, " ");
    }
    for (int i = 0; i < count; i++)
        if (!isfinite(at[i])) return NOT_NUMBERS;
    for (int i = count; i < MAX_NUMBERS; i++) at[i] = 0;
    return numbers->count = count;
}

bool with_decimal_points(char *text)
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
        if (start < comma && comma - start <= 3 && *start != '0' && strspn(comma + 1, digits) == 3) return true;
    }
    return false;
}

bool numbers_read(const char *text, NumberFormat format, Numbers *numbers, Error *error)
{
    const int fewest = format.fewest, most = format.most;
    ASSERT(fewest <= most && most <= MAX_NUMBERS);
    char parted[LONGEST_LIST], decimal[LONGEST_LIST];
    if (!tidy(text, parted)) return REFUSE(error, "the value is longer than %d characters", LONGEST_LIST - 1);
    memcpy(decimal, parted, sizeof decimal);

    Error unit_fault;
    Numbers as_parted = {0}, as_decimal = {0};
    const int parted_count = read_list(parted, format, &as_parted, &unit_fault);
    const int decimal_count =
        with_decimal_points(decimal) ? read_list(decimal, format, &as_decimal, &unit_fault) : NOT_NUMBERS;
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
    if (parted_count == WRONG_UNIT || decimal_count == WRONG_UNIT)
        return REFUSE(error, "in \"%s\", %s", text, unit_fault.message);
    if (most == 1 && strcmp(format.unit, "s") == 0)
        return REFUSE(error, "expected one time, such as 90, 1.5 min or 1:30, but found \"%s\"", text);
    if (most == 1) return REFUSE(error, "expected one finite number, but found \"%s\"", text);
    if (fewest == most) return REFUSE(error, "expected %d numbers, but found \"%s\"", most, text);
    return REFUSE(error, "expected %d or %d numbers, but found \"%s\"", fewest, most, text);
}

bool numbers_parse(const char *text, int fewest, int most, Numbers *numbers, Error *error)
{
    return numbers_read(text, (NumberFormat){fewest, most, .unit = ""}, numbers, error);
}

bool seconds_parse(const char *text, double *seconds, Error *error)
{
    Numbers numbers;
    if (!numbers_read(text, (NumberFormat){1, 1, .unit = "s"}, &numbers, error)) return false;
    *seconds = numbers.at[0];
    return true;
}

void number_print(Text *text, double number)
{
    char printed[40];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(printed, sizeof printed, "%.*g", precision, number);
        char *comma = strchr(printed, ',');
        if (comma) *comma = '.';
        if (plain_strtod(printed, NULL) == number) break;
    }
    const double divisor = round(1 / number);
    if (strlen(printed) > 12 && divisor > 1 && divisor < 1e9 && 1 / divisor == number)
        text_print(text, "1/%.0f", divisor);
    else
        text_print(text, "%s", printed);
}

void numbers_print(Text *text, const double *numbers, int count)
{
    for (int i = 0; i < count; i++) {
        if (i > 0) text_print(text, " ");
        number_print(text, numbers[i]);
    }
}
