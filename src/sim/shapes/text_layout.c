#include "sim/shapes/text_layout.h"

#include <raqm.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/encoding.h"
#include "core/base/numbers.h"

typedef struct {
    uint32_t points[LONGEST_TEXT];
    const char *sources[LONGEST_TEXT]; /* where each stands in the text, for messages */
    int count;
} DecodedText;

static bool decode(const char *text, DecodedText *characters, Error *error)
{
    for (characters->count = 0; *text; characters->count++) {
        if (characters->count == LONGEST_TEXT) return REFUSE(error, "a text has at most %d characters", LONGEST_TEXT);
        characters->sources[characters->count] = text;
        int point = encoding_next(&text);
        if (point < 0) return REFUSE(error, "the text is not UTF-8, at character %d", characters->count + 1);
        if (point == '\\' && (*text == 'n' || *text == '\\')) point = *text++ == 'n' ? '\n' : '\\';
        if (point == '\r') text += *text == '\n';
        if (point == '\r' || point == 0x85 || point == 0x2028 || point == 0x2029) point = '\n';
        characters->points[characters->count] = point == '\t' ? ' ' : (uint32_t)point;
    }
    return true;
}

/* Whether this is a default-ignorable code point, such as a joiner or a direction mark. These steer the shaping and
 * need no glyph. */
static bool is_ignorable(uint32_t point)
{
    static const uint32_t ranges[][2] = {{0xad, 0xad},     {0x200b, 0x200f}, {0x202a, 0x202e},  {0x2060, 0x206f},
                                         {0xfe00, 0xfe0f}, {0xfeff, 0xfeff}, {0xe0000, 0xe0fff}};
    for (int i = 0; i < COUNT_OF(ranges); i++)
        if (point >= ranges[i][0] && point <= ranges[i][1]) return true;
    return false;
}

static bool use_face(raqm_t *shaper, FT_Face face, int start, int count)
{
    return (face->size->metrics.y_ppem == TYPE_EM / 64 || FT_Set_Char_Size(face, 0, TYPE_EM, 72, 72) == 0) &&
           raqm_set_freetype_face_range(shaper, face, (size_t)start, (size_t)count);
}

/* A word keeps to one face where it can, since marks and joined letters are placed only within a face. */
static bool choose_faces(raqm_t *shaper, Fonts *fonts, const uint32_t *points, int count)
{
    ASSERT(count <= LONGEST_LINE);
    for (int start = 0, end; start < count; start = end) {
        uint32_t visible[LONGEST_LINE];
        int visible_count = 0;
        for (end = start; end < count && (points[end] == ' ') == (points[start] == ' '); end++)
            if (!is_ignorable(points[end])) visible[visible_count++] = points[end];
        FT_Face whole = fonts_covering(fonts, visible, visible_count), face = whole ? whole : fonts_first(fonts);
        for (int i = start; i < end; i++) {
            if (!whole && !is_ignorable(points[i]) && !(face = fonts_covering(fonts, &points[i], 1)))
                face = fonts_first(fonts);
            if (!use_face(shaper, face, i, 1)) return false;
        }
    }
    return true;
}

/* Refuses a text for a missing glyph. Shaping tells only where the cluster starts, so this looks for the culprit,
 * which may be a combining mark after it. */
static bool refuse_missing(const DecodedText *characters, int at, Fonts *fonts, Error *error)
{
    for (int i = at; i < characters->count; i++)
        if (!is_ignorable(characters->points[i]) && !fonts_covering(fonts, &characters->points[i], 1)) {
            at = i;
            break;
        }
    const char *source = characters->sources[at], *end = source, *family = fonts_first(fonts)->family_name;
    const int point = encoding_next(&end);
    const bool is_control = point < 0x20 || (point >= 0x7f && point < 0xa0);
    if (is_control) return REFUSE(error, "the text holds the control character U+%04X; remove it", point);
    if (fonts_fall_back(fonts))
        return REFUSE(error, "no installed font has an outline for \"%.*s\" (U+%04X); install one that does",
                      (int)(end - source), source, point);
    return REFUSE(error, "the font %s has no \"%.*s\" (U+%04X); choose another, or leave `font` out to try them all",
                  family ? family : "given", (int)(end - source), source, point);
}

static bool add_line(TextLayout *layout, const raqm_glyph_t *shaped, int count, FT_Pos baseline, Error *error)
{
    Glyph *glyphs = realloc(layout->glyphs, (size_t)(layout->count + count + 1) * sizeof *glyphs);
    if (!glyphs) return OUT_OF_MEMORY(error);
    layout->glyphs = glyphs;
    FT_Pos pen = 0;
    for (int i = 0; i < count; i++) pen -= shaped[i].x_advance;
    pen /= 2;
    for (int i = 0; i < count; pen += shaped[i++].x_advance)
        glyphs[layout->count++] =
            (Glyph){shaped[i].ftface, shaped[i].index, {pen + shaped[i].x_offset, baseline + shaped[i].y_offset}};
    return true;
}

static bool set_line(const DecodedText *characters, int start, int end, int line, Fonts *fonts, TextLayout *layout,
                     Error *error)
{
    while (start < end && characters->points[start] == ' ') start++;
    while (start < end && characters->points[end - 1] == ' ') end--;
    if (start == end) return true;
    const uint32_t *points = characters->points + start;
    raqm_t *shaper = raqm_create();
    size_t count = 0;
    bool good = (shaper && raqm_set_text(shaper, points, (size_t)(end - start)) &&
                 choose_faces(shaper, fonts, points, end - start) &&
                 raqm_set_freetype_load_flags(shaper, TYPE_LOADING) && raqm_layout(shaper)) ||
                REFUSE(error, "the text cannot be set in this font, which may be damaged");
    const raqm_glyph_t *shaped = good ? raqm_get_glyphs(shaper, &count) : NULL;
    int missing = end;
    for (size_t i = 0; i < count; i++)
        if (shaped[i].index == 0) missing = min_int(missing, start + (int)shaped[i].cluster);
    good = good && (missing == end || refuse_missing(characters, missing, fonts, error));
    good = good && add_line(layout, shaped, (int)count, -(FT_Pos)line * TYPE_EM * 6 / 5, error);
    raqm_destroy(shaper);
    return good;
}

/* A long line breaks at its last space, or where it must if it has none. */
static int line_end(const DecodedText *characters, int start)
{
    int space = 0;
    for (int end = start; end <= start + LONGEST_LINE; end++) {
        if (end == characters->count || characters->points[end] == '\n') return end;
        if (characters->points[end] == ' ') space = end;
    }
    return space > start ? space : start + LONGEST_LINE;
}

bool text_lay_out(const char *text, Fonts *fonts, TextLayout *layout, Error *error)
{
    DecodedText *characters = malloc(sizeof *characters);
    bool good = characters ? decode(text, characters, error) : OUT_OF_MEMORY(error);
    for (int start = 0, line = 0; good && start < characters->count; line++) {
        const int end = line_end(characters, start);
        good = set_line(characters, start, end, line, fonts, layout, error);
        start = end + (end < characters->count && (characters->points[end] == '\n' || characters->points[end] == ' '));
    }
    free(characters);
    return good;
}
