#include "sim/shapes/text_raster.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/shapes/text_layout.h"

#include FT_BBOX_H
#include FT_OUTLINE_H

enum { LONGEST_SIDE = 2048, MARGIN = 4, LARGEST_EM = 256, SMALLEST_EM = 8 }; /* pixels */

/* Returns the glyph's outline, moved to its position in the layout. The outline is valid until the face loads
 * another glyph. */
static FT_Outline *load_outline(const Glyph *glyph, Error *error)
{
    FT_Face face = glyph->face;
    if (FT_Load_Glyph(face, glyph->index, TYPE_LOADING) != 0 || face->glyph->format != FT_GLYPH_FORMAT_OUTLINE) {
        REFUSE(error, "the font %s is damaged: its glyph %u cannot be read",
               face->family_name ? face->family_name : "given", glyph->index);
        return NULL;
    }
    FT_Outline_Translate(&face->glyph->outline, glyph->position.x, glyph->position.y);
    return &face->glyph->outline;
}

/* Finds the bounding box of all outlines. The box is empty, at the origin, if there are none. */
static bool measure_ink(const TextLayout *layout, FT_BBox *ink, Error *error)
{
    *ink = (FT_BBox){0};
    for (int i = 0, inked = 0; i < layout->count; i++) {
        FT_Outline *outline = load_outline(&layout->glyphs[i], error);
        FT_BBox box;
        if (!outline) return false;
        if (outline->n_points == 0 || FT_Outline_Get_BBox(outline, &box) != 0) continue;
        if (inked++ == 0) *ink = box;
        if (box.xMin < ink->xMin) ink->xMin = box.xMin;
        if (box.yMin < ink->yMin) ink->yMin = box.yMin;
        if (box.xMax > ink->xMax) ink->xMax = box.xMax;
        if (box.yMax > ink->yMax) ink->yMax = box.yMax;
    }
    return true;
}

/* FreeType's span callback. Coverage is added up, so that no seam shows where joined letters meet. */
static void add_spans(int y, int count, const FT_Span *spans, void *target)
{
    const Picture *picture = target;
    uint8_t *alpha = picture->rgba + 4 * (size_t)(picture->height - 1 - y) * (size_t)picture->width + 3;
    for (const FT_Span *span = spans; span < spans + count; span++)
        for (int x = span->x; x < span->x + span->len; x++)
            alpha[4 * x] = (uint8_t)min_int(alpha[4 * x] + span->coverage, 255);
}

static bool draw_glyph(const Glyph *glyph, FT_BBox ink, double em, Picture *picture, Error *error)
{
    FT_Outline *outline = load_outline(glyph, error);
    if (!outline) return false;
    const double scale = em * 64 / TYPE_EM;
    for (FT_Vector *point = outline->points; point < outline->points + outline->n_points; point++)
        *point = (FT_Vector){lround((double)(point->x - ink.xMin) * scale) + MARGIN * 64L,
                             lround((double)(point->y - ink.yMin) * scale) + MARGIN * 64L};
    FT_Raster_Params raster = {.flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP,
                               .gray_spans = add_spans,
                               .user = picture,
                               .clip_box = {0, 0, picture->width, picture->height}};
    return FT_Outline_Render(glyph->face->glyph->library, outline, &raster) == 0 ||
           REFUSE(error, "the font is damaged: its glyph %u cannot be drawn", glyph->index);
}

static bool draw_layout(const TextLayout *layout, int largest_em, Picture *picture, Error *error)
{
    FT_BBox ink;
    if (!measure_ink(layout, &ink, error)) return false;
    const double across = (double)(ink.xMax - ink.xMin) / TYPE_EM, up = (double)(ink.yMax - ink.yMin) / TYPE_EM;
    const double room = LONGEST_SIDE - 2 * MARGIN - 1, em = room / fmax(fmax(across, up), room / largest_em);
    if (em < SMALLEST_EM)
        return REFUSE(error, "the text has too many lines to be read; keep to %d", (int)(room / SMALLEST_EM / 1.25));

    Picture drawn = {(int)ceil(across * em) + 2 * MARGIN, (int)ceil(up * em) + 2 * MARGIN, NULL};
    if (!(drawn.rgba = malloc(picture_bytes(&drawn)))) return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < picture_bytes(&drawn); i += 4) memcpy(drawn.rgba + i, (uint8_t[]){255, 255, 255, 0}, 4);
    for (int i = 0; i < layout->count; i++)
        if (!draw_glyph(&layout->glyphs[i], ink, em, &drawn, error)) {
            free(drawn.rgba);
            return false;
        }
    *picture = drawn;
    return true;
}

bool text_rasterise_up_to(const char *text, const char *font, int largest_em, Picture *picture, Error *error)
{
    Fonts *fonts = fonts_open(font[0] ? font : "sans-serif bold", error);
    TextLayout layout = {0};
    const bool good =
        fonts && text_lay_out(text, fonts, &layout, error) && draw_layout(&layout, largest_em, picture, error);
    free(layout.glyphs);
    fonts_close(fonts);
    return good;
}

bool text_rasterise(const char *text, const char *font, Picture *picture, Error *error)
{
    return text_rasterise_up_to(text, font, LARGEST_EM, picture, error);
}
