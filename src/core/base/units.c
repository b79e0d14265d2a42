#include "core/base/units.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "core/base/numbers.h"

enum { LENGTH, MASS, TIME, TEMPERATURE, ANGLE, BYTES, BASE_QUANTITIES };

/* value in base units = scale × (number + zero). The base units are m, kg, s, K, degrees and MB. */
typedef struct {
    double scale, zero;
    int powers[BASE_QUANTITIES];
} Unit;

static const struct {
    const char *names;
    Unit unit;
} simple_units[] = {
    {"m metre metres meter meters", {1, 0, {[LENGTH] = 1}}},
    {"km kilometre kilometres kilometer kilometers", {1e3, 0, {[LENGTH] = 1}}},
    {"dm", {0.1, 0, {[LENGTH] = 1}}},
    {"cm centimetre centimetres centimeter centimeters", {1e-2, 0, {[LENGTH] = 1}}},
    {"mm millimetre millimetres millimeter millimeters", {1e-3, 0, {[LENGTH] = 1}}},
    {"um µm μm", {1e-6, 0, {[LENGTH] = 1}}},
    {"in inch inches", {0.0254, 0, {[LENGTH] = 1}}},
    {"ft foot feet", {0.3048, 0, {[LENGTH] = 1}}},
    {"l litre liter", {1e-3, 0, {[LENGTH] = 3}}},
    {"ml cc", {1e-6, 0, {[LENGTH] = 3}}},
    {"s sec secs second seconds", {1, 0, {[TIME] = 1}}},
    {"ms msec millisecond milliseconds", {1e-3, 0, {[TIME] = 1}}},
    {"us µs μs", {1e-6, 0, {[TIME] = 1}}},
    {"min mins minute minutes", {60, 0, {[TIME] = 1}}},
    {"h hr hrs hour hours", {3600, 0, {[TIME] = 1}}},
    {"day days", {86400, 0, {[TIME] = 1}}},
    {"hz fps", {1, 0, {[TIME] = -1}}},
    {"kph kmh", {1 / 3.6, 0, {[LENGTH] = 1, [TIME] = -1}}},
    {"mph", {0.44704, 0, {[LENGTH] = 1, [TIME] = -1}}},
    {"kn knot knots", {1852.0 / 3600, 0, {[LENGTH] = 1, [TIME] = -1}}},
    {"kg", {1, 0, {[MASS] = 1}}},
    {"g gram grams", {1e-3, 0, {[MASS] = 1}}},
    {"mg", {1e-6, 0, {[MASS] = 1}}},
    {"lb", {0.45359237, 0, {[MASS] = 1}}},
    {"n", {1, 0, {[LENGTH] = 1, [MASS] = 1, [TIME] = -2}}},
    {"mn", {1e-3, 0, {[LENGTH] = 1, [MASS] = 1, [TIME] = -2}}},
    {"dyn", {1e-5, 0, {[LENGTH] = 1, [MASS] = 1, [TIME] = -2}}},
    {"pa", {1, 0, {[LENGTH] = -1, [MASS] = 1, [TIME] = -2}}},
    {"mpa", {1e-3, 0, {[LENGTH] = -1, [MASS] = 1, [TIME] = -2}}},
    {"cp", {1e-3, 0, {[LENGTH] = -1, [MASS] = 1, [TIME] = -1}}},
    {"st", {1e-4, 0, {[LENGTH] = 2, [TIME] = -1}}},
    {"cst", {1e-6, 0, {[LENGTH] = 2, [TIME] = -1}}},
    {"k °k kelvin", {1, 0, {[TEMPERATURE] = 1}}},
    {"°c ºc ℃ c degc celsius", {1, 273.15, {[TEMPERATURE] = 1}}},
    {"°f ºf ℉ f degf fahrenheit", {5.0 / 9, 459.67, {[TEMPERATURE] = 1}}},
    {"° º deg degree degrees", {1, 0, {[ANGLE] = 1}}},
    {"rad radian radians", {180 / M_PI, 0, {[ANGLE] = 1}}},
    {"turn turns rev", {360, 0, {[ANGLE] = 1}}},
    {"rpm", {6, 0, {[ANGLE] = 1, [TIME] = -1}}},
    {"kb", {1e-3, 0, {[BYTES] = 1}}},
    {"mb", {1, 0, {[BYTES] = 1}}},
    {"gb", {1e3, 0, {[BYTES] = 1}}},
    {"tb", {1e6, 0, {[BYTES] = 1}}},
    {"mib", {1.048576, 0, {[BYTES] = 1}}},
    {"gib", {1073.741824, 0, {[BYTES] = 1}}},
    {"%", {0.01, 0, {0}}},
};

/* For messages. The first unit of each row defines its kind. */
static const struct {
    const char *name, *unit, *others;
} kinds[] = {
    {"a length", "m", "cm, mm, km, in or ft"},
    {"a time", "s", "ms, min, h or 1:30"},
    {"a speed", "m/s", "cm/s, km/h, mph or kn"},
    {"an acceleration", "m/s²", "cm/s² or g"},
    {"an angle", "°", "deg, rad or turns"},
    {"a rate of turning", "°/s", "rad/s or rpm"},
    {"a rate", "1/s", "1/min or Hz"},
    {"a temperature", "K", "°C or °F"},
    {"a mass", "kg", "g or mg"},
    {"a mass per time", "kg/s", "g/s or kg/min"},
    {"a share per degree", "1/K", "1/°C or 1/°F"},
    {"a density", "kg/m³", "g/cm³ or kg/l"},
    {"a kinematic viscosity or diffusivity", "m²/s", "mm²/s or cSt"},
    {"a dynamic viscosity (divide it by the density)", "Pa*s", "cP"},
    {"a pressure", "Pa", "mPa"},
    {"a force", "N", "mN"},
    {"a force per length", "N/m", "mN/m or dyn/cm"},
    {"a volume", "m³", "l or ml"},
    {"a flow rate", "m³/s", "l/s or l/min"},
    {"an amount of memory", "MB", "GB or GiB"},
    {"a share", "%", NULL},
};

static bool find_simple(const char *name, size_t length, Unit *unit)
{
    for (int i = 0; i < COUNT_OF(simple_units); i++)
        for (const char *known = simple_units[i].names; *known; known += strspn(known, " ")) {
            const size_t known_length = strcspn(known, " ");
            size_t same = 0;
            while (same < length && same < known_length &&
                   known[same] == (name[same] >= 'A' && name[same] <= 'Z' ? name[same] + 32 : name[same]))
                same++;
            if (same == length && same == known_length) {
                *unit = simple_units[i].unit;
                return true;
            }
            known += known_length;
        }
    return false;
}

/* Returns the length of the exponent that starts here, or 0. */
static size_t read_exponent(const char *text, int *exponent)
{
    static const struct {
        const char *sign;
        int exponent;
    } signs[] = {{"²", 2}, {"³", 3}, {"⁻¹", -1}, {"⁻²", -2}, {"⁻³", -3}};
    for (int i = 0; i < COUNT_OF(signs); i++)
        if (strncmp(text, signs[i].sign, strlen(signs[i].sign)) == 0) {
            *exponent = signs[i].exponent;
            return strlen(signs[i].sign);
        }
    const char *at = text + (*text == '^');
    const bool is_negative = *at == '-';
    at += is_negative;
    if (!isdigit((unsigned char)*at)) return 0;
    *exponent = is_negative ? '0' - *at : *at - '0';
    return (size_t)(at + 1 - text);
}

static size_t operator_length(const char *text)
{
    return *text == '/' || *text == '*' ? 1 : strncmp(text, "·", strlen("·")) == 0 ? strlen("·") : 0;
}

/* Reads simple units with exponents, joined by /, * or ·. Only a simple unit that stands alone keeps its zero. */
static bool read_unit(const char *text, Unit *unit)
{
    if (find_simple(text, strlen(text), unit)) return true;
    *unit = (Unit){.scale = 1};
    for (text += strncmp(text, "1/", 2) == 0; *text;) {
        const int sign = *text == '/' ? -1 : 1;
        const char *name = text += operator_length(text);
        int exponent = 1;
        while (*text && !operator_length(text) && !read_exponent(text, &exponent)) text++;
        Unit factor;
        if (!find_simple(name, (size_t)(text - name), &factor)) return false;
        text += read_exponent(text, &exponent);
        if (*text && !operator_length(text)) return false;
        unit->scale *= pow(factor.scale, sign * exponent);
        for (int i = 0; i < BASE_QUANTITIES; i++) unit->powers[i] += sign * exponent * factor.powers[i];
    }
    return true;
}

static bool same_kind(const Unit *a, const Unit *b)
{
    return memcmp(a->powers, b->powers, sizeof a->powers) == 0;
}

/* The unit's row in `kinds`, or -1. */
static int kind_of(const Unit *unit)
{
    Unit example;
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (read_unit(kinds[i].unit, &example) && same_kind(unit, &example)) return i;
    return -1;
}

/* `from` is NULL if the written word is no unit, and `to` if none is wanted. */
static bool refuse_unit(const char *written, const Unit *from, const char *wanted, const Unit *to, Error *error)
{
    const int found = from ? kind_of(from) : -1, kind = to ? kind_of(to) : -1;
    if (kind >= 0 && kinds[kind].others)
        REFUSE(error, "this takes %s: %s, %s", kinds[kind].name, kinds[kind].unit, kinds[kind].others);
    else if (to && kind < 0)
        REFUSE(error, "this is in %s", wanted);
    else
        REFUSE(error, "this takes a number with no unit%s", to ? ", or in %" : "");
    if (found >= 0)
        error_prefix(error, "\"%s\" is %s, but ", written, kinds[found].name);
    else
        error_prefix(error, "\"%s\" is not a unit %s; ", written, from ? "of the right kind" : "that is known");
    return false;
}

bool unit_conversion(const char *written, const char *wanted, bool is_difference, Conversion *conversion, Error *error)
{
    static const Unit gravity = {9.80665, 0, {[LENGTH] = 1, [TIME] = -2}}; /* "g" is the gram elsewhere */
    Unit from, to;
    const bool is_known = read_unit(written, &from), is_wanted = *wanted && read_unit(wanted, &to);
    if (is_wanted && *wanted == '%') to.scale = 1;
    if (is_wanted && same_kind(&to, &gravity) && strcasecmp(written, "g") == 0) from = gravity;
    if (!is_known || !is_wanted || !same_kind(&from, &to))
        return refuse_unit(written, is_known ? &from : NULL, wanted, is_wanted ? &to : NULL, error);
    conversion->scale = from.scale / to.scale;
    conversion->offset = is_difference ? 0 : from.zero * conversion->scale - to.zero;
    return true;
}
