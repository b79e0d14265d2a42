#include "core/base/gradient.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/number_text.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"

typedef struct {
    const char *name;
    int count; /* 0 for the black body, which is computed */
    uint32_t srgb[MAX_STOPS];
} NamedGradient;

static const NamedGradient named[] = {
    {"black-body", 0, {0}},
    /* Ten samples of van der Walt and Smith's map. */
    {"viridis",
     10,
     {0x440154, 0x482878, 0x3e4989, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6ece58, 0xb5de2b, 0xfde725}},
    {"grey", 2, {0x000000, 0xffffff}},
    {"ice", 5, {0x000000, 0x0b2a5c, 0x1670b8, 0x5cc8ec, 0xf0fcff}},
    {"cold-hot", 7, {0xc8f4ff, 0x2a9df0, 0x123a90, 0x000000, 0x8c1c14, 0xf47a1c, 0xfff0c0}},
    {"jewels", 7, {0x1848ff, 0x10c0ff, 0x14f0b4, 0xffb414, 0xff4828, 0xff2080, 0x8a2cff}},
    {"rainbow", 7, {0xff2020, 0xffd020, 0x20ff40, 0x20e0ff, 0x3040ff, 0xe020ff, 0xff2020}},
};

const char *gradient_name(int index)
{
    return index < COUNT_OF(named) ? named[index].name : NULL;
}

double srgb_to_linear(double encoded)
{
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

static double lobe(double wavelength, double centre, double width_below, double width_above)
{
    const double distance = (wavelength - centre) / (wavelength < centre ? width_below : width_above);
    return exp(-0.5 * distance * distance);
}

/* The linear sRGB colour of a black body, scaled so that red is 1. Planck's law is integrated against the CIE 1931
 * colour matching functions, in the fit of Wyman, Sloan and Shirley 2013. */
static void black_body_hue(double kelvin, double rgb[3])
{
    double x = 0, y = 0, z = 0;
    for (int nm = 380; nm <= 780; nm += 5) {
        const double power = pow(nm, -5) / expm1(1.438777e7 / (nm * kelvin));
        x += power * (1.056 * lobe(nm, 599.8, 37.9, 31.0) + 0.362 * lobe(nm, 442.0, 16.0, 26.7) -
                      0.065 * lobe(nm, 501.1, 20.4, 26.2));
        y += power * (0.821 * lobe(nm, 568.8, 46.9, 40.5) + 0.286 * lobe(nm, 530.9, 16.3, 31.1));
        z += power * (1.217 * lobe(nm, 437.0, 11.8, 36.0) + 0.681 * lobe(nm, 459.0, 26.0, 13.8));
    }
    const double red = 3.2406 * x - 1.5372 * y - 0.4986 * z;
    rgb[0] = 1;
    rgb[1] = fmax(0, (-0.9689 * x + 1.8758 * y + 0.0415 * z) / red);
    rgb[2] = fmax(0, (0.0557 * x - 0.2040 * y + 1.0570 * z) / red);
}

/* The gradient runs from 800 K to 3200 K. True radiance would span ten orders of magnitude, so the brightness is 4
 * t³ instead, with t from 0 to 1. */
static void fill_black_body(Gradient *gradient)
{
    gradient->count = 12;
    for (int i = 0; i < gradient->count; i++) {
        double *stop = gradient->stops[i];
        stop[0] = i / (gradient->count - 1.0);
        black_body_hue(800 + 2400 * stop[0], stop + 1);
        for (int channel = 1; channel <= 3; channel++) stop[channel] *= 4 * pow(stop[0], 3);
    }
}

static bool parse_name(const char *text, Gradient *gradient, Error *error)
{
    for (const NamedGradient *known = named; known < named + COUNT_OF(named); known++) {
        if (!same_word(text, known->name)) continue;
        snprintf(gradient->name, sizeof gradient->name, "%s", known->name);
        gradient->count = known->count;
        for (int i = 0; i < known->count; i++) {
            gradient->stops[i][0] = i / (known->count - 1.0);
            for (int channel = 0; channel < 3; channel++)
                gradient->stops[i][1 + channel] = srgb_to_linear((known->srgb[i] >> (16 - 8 * channel) & 255) / 255.0);
        }
        if (known->count == 0) fill_black_body(gradient);
        return true;
    }
    Spelling spelling = {.typed = text};
    for (int i = 0; i < COUNT_OF(named); i++) spelling_offer(&spelling, named[i].name);
    return REFUSE(error, "there is no gradient \"%s\"; did you mean \"%s\"?", text, spelling.nearest);
}

bool hex_colour_parse(const char *text, double rgb[3], Error *error)
{
    const size_t length = strspn(text + 1, "0123456789abcdefABCDEF");
    if ((length != 3 && length != 6) || !is_blank(text + 1 + length))
        return REFUSE(error, "a colour's code is # and three or six hexadecimal digits, such as #E4002B; not %.40s",
                      text);
    const unsigned long bits = strtoul(text + 1, NULL, 16), full = length == 3 ? 15 : 255;
    for (size_t i = 0; i < 3; i++)
        rgb[i] = srgb_to_linear((double)(bits >> (2 - i) * length / 3 * 4 & full) / (double)full);
    return true;
}

/* A colour, perhaps after its position. */
static bool parse_stop(char *text, Numbers *numbers, Error *error)
{
    char *code = strchr(text, '#');
    if (!code) return numbers_parse(text, 3, 4, numbers, error);
    double rgb[3];
    if (!hex_colour_parse(code, rgb, error)) return false;
    *code = '\0';
    numbers->count = 0;
    if (!is_blank(text) && !numbers_parse(text, 1, 1, numbers, error)) return false;
    for (int k = 0; k < 3; k++) numbers->at[numbers->count++] = rgb[k];
    return true;
}

static bool parse_stops(const char *text, Gradient *gradient, Error *error)
{
    gradient->count = 1;
    for (const char *at = text; *at; at++) gradient->count += *at == '|';
    if (gradient->count > MAX_STOPS) return REFUSE(error, "a gradient has at most %d stops", MAX_STOPS);

    for (int i = 0; i < gradient->count; i++) {
        char part[600];
        Numbers numbers;
        const int length = (int)strcspn(text, "|");
        snprintf(part, sizeof part, "%.*s", length, text);
        text += length + (text[length] != '\0');
        if (!parse_stop(part, &numbers, error)) return false;

        double *stop = gradient->stops[i];
        stop[0] = i / fmax(gradient->count - 1, 1);
        memcpy(stop + 4 - numbers.count, numbers.at, (size_t)numbers.count * sizeof(double));
        if (stop[0] > 1 || stop[0] < (i > 0 ? gradient->stops[i - 1][0] : 0))
            return REFUSE(error, "the places of a gradient's stops must rise from 0 to 1");
        for (int channel = 1; channel <= 3; channel++)
            if (stop[channel] < 0 || stop[channel] > 1000) return REFUSE(error, "colours must be from 0 to 1000");
    }
    return true;
}

bool gradient_parse(const char *text, Gradient *gradient, Error *error)
{
    Gradient read = {0};
    if (!(isalpha((unsigned char)*text) ? parse_name : parse_stops)(text, &read, error)) return false;
    *gradient = read;
    return true;
}

void gradient_print(Text *text, const Gradient *gradient)
{
    text_print(text, "%s", gradient->name);
    for (int i = 0; i < gradient->count && !gradient->name[0]; i++) {
        if (i > 0) text_print(text, " | ");
        numbers_print(text, gradient->stops[i], 4);
    }
}

void gradient_colour(const Gradient *gradient, double position, float colour[3])
{
    int above = 0;
    while (above < gradient->count - 1 && gradient->stops[above][0] < position) above++;
    const double *low = gradient->stops[max_int(above - 1, 0)], *high = gradient->stops[above];
    const double share = high[0] > low[0] ? clamp((position - low[0]) / (high[0] - low[0]), 0, 1) : 1;
    for (int channel = 1; channel <= 3; channel++)
        colour[channel - 1] = (float)(low[channel] + share * (high[channel] - low[channel]));
}
