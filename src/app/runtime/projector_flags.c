#include "app/runtime/projector_flags.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

static const double widest_overlap = 8192; /* pixels */

static bool read_grid(const char *text, ProjectorSettings *settings, Error *error)
{
    char *end;
    const long columns = strtol(text, &end, 10);
    end += strspn(end, " ");
    const size_t cross = *end == 'x' || *end == 'X' ? 1 : strncmp(end, "×", 2) == 0 ? 2 : 0;
    const long rows = cross ? strtol(end + cross, &end, 10) : 1;
    if (*end || columns < 1 || rows < 1 || columns > MAX_PROJECTORS / rows)
        return REFUSE(error,
                      "--projectors: expected a count such as 3, or columns and rows such as 2x2, with at most %d in "
                      "all, but found \"%s\"",
                      MAX_PROJECTORS, text);
    *settings = projector_settings((int)columns, (int)rows);
    return true;
}

static bool read_width(const char **at, Overlap *overlap)
{
    char *end;
    const double number = strtod(*at, &end);
    if (end == *at) return false;
    end += strspn(end, " ");
    const bool in_percent = *end == '%', in_pixels = strncasecmp(end, "px", 2) == 0;
    *at = end + (in_percent ? 1 : in_pixels ? 2 : 0);
    *at += strspn(*at, " ,");
    *overlap = (Overlap){in_percent ? number / 100 : number, in_pixels};
    return overlap->width >= 0 && overlap->width <= (in_pixels ? widest_overlap : most_overlap);
}

static bool read_overlap(const char *text, ProjectorSettings *settings, Error *error)
{
    if (projector_count(settings) == 1)
        return REFUSE(error, "--overlap needs several projectors, as in --projectors 2");
    const char *at = text;
    bool good = read_width(&at, &settings->overlap[0]);
    settings->overlap[1] = settings->overlap[0];
    /* Only a grid has two, so that "12,5%" is not taken for them. */
    if (good && *at && settings->grid[0] > 1 && settings->grid[1] > 1) good = read_width(&at, &settings->overlap[1]);
    return (good && !*at) ||
           REFUSE(
               error,
               "--overlap: expected up to half of one projector's picture, with its unit, as in 12.5%% or 240px, but "
               "found \"%s\". A grid may have one for its columns and one for its rows, as in 240px,120px",
               text);
}

static bool read_corners(const char *text, ProjectorSettings *settings, Error *error)
{
    static const char separators[] = " ,;|\t\r\n";
    const int count = projector_count(settings);
    int numbers = 0;
    for (const char *at = text; *(at += strspn(at, separators)); numbers++) {
        char *end;
        const float number = strtof(at, &end);
        if (end == at || !(fabsf(number) <= farthest_corner))
            return REFUSE(error, "--corners: expected x and y of four corners, as shares of the screen, such as "
                                 "\"0.1,0 0.9,0 1,1 0,1\"");
        if (numbers < 8 * count) settings->corners[numbers / 8][numbers / 2 % 4][numbers % 2] = number;
        at = end;
    }
    if (numbers != 8 * count)
        return REFUSE(error,
                      "--corners: expected x and y of four corners for each projector, which makes %d numbers for "
                      "--projectors %d, but found %d. Two take \"0.1,0 1,0 1,1 0,1; 0,0 0.9,0 1,1 0,1\", and "
                      "--test-pattern lets you drag them",
                      8 * count, count, numbers);
    for (int i = 0; i < count; i++)
        if (!corners_are_usable(settings->corners[i]))
            return REFUSE(error,
                          "--corners: those of projector %d must run clockwise from the top left, round a shape "
                          "without a dent",
                          i + 1);
    return true;
}

bool projector_flags_read(const Options *options, ProjectorSettings *settings, Error *error)
{
    *settings = projector_settings(1, 1);
    if (options->projectors && !read_grid(options->projectors, settings, error)) return false;
    settings->quarter_turns = options->rotate;
    settings->flip = options->flip;
    if (options->gamma > 0) settings->gamma = options->gamma;
    return (!options->overlap || read_overlap(options->overlap, settings, error)) &&
           (!options->corners || read_corners(options->corners, settings, error));
}

static void write_blend(const ProjectorSettings *settings, Text *text)
{
    text_print(text, "--projectors %d", settings->grid[0]);
    if (settings->grid[1] > 1) text_print(text, "x%d", settings->grid[1]);
    const char *before = " --overlap ";
    for (int axis = 0; axis < 2; axis++) {
        const Overlap overlap = settings->overlap[axis];
        if (settings->grid[axis] == 1) continue;
        text_print(text, "%s%g%s", before, overlap.width * (overlap.in_pixels ? 1 : 100),
                   overlap.in_pixels ? "px" : "%");
        before = ",";
    }
    text_print(text, " --gamma %g ", settings->gamma);
}

/* Five decimals are a twentieth of a pixel at 4K. */
static double rounded(float share)
{
    return round(share * 1e5) / 1e5 + 0.0;
}

void projector_flags_write(const ProjectorSettings *settings, Text *text)
{
    if (projector_count(settings) > 1) write_blend(settings, text);
    if (settings->quarter_turns) text_print(text, "--rotate %d ", 90 * settings->quarter_turns);
    if (settings->flip) text_print(text, "--flip %s%s ", settings->flip & 1 ? "x" : "", settings->flip & 2 ? "y" : "");
    for (int i = 0; i < 4 * projector_count(settings); i++) {
        const float *corner = settings->corners[i / 4][i % 4];
        text_print(text, "%s%g,%g",
                   i == 0  ? "--corners \""
                   : i % 4 ? " "
                           : "; ",
                   rounded(corner[0]), rounded(corner[1]));
    }
    text_print(text, "\"");
}
