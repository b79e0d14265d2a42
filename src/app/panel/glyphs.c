#include "app/panel/glyphs.h"

#include <unistd.h>

#include "app/panel/gui.h"
#include "core/base/encoding.h"

/* Dear ImGui's code points have 16 bits, so higher ones are left out. */
static void note_point(Glyphs *glyphs, int point)
{
    if (point < ' ' || point > 0xffff || glyphs->is_known[point / 8] >> point % 8 & 1 || glyphs->count == MAX_GLYPHS)
        return;
    glyphs->is_known[point / 8] |= (uint8_t)(1 << point % 8);
    glyphs->points[glyphs->count++] = (uint16_t)point;
}

void glyphs_note(Glyphs *glyphs, const char *text)
{
    while (*text) note_point(glyphs, encoding_next(&text));
}

static void find_fonts(Glyphs *glyphs)
{
    FcPattern *wanted = FcNameParse((const FcChar8 *)"sans-serif");
    FcResult result;
    glyphs->config = FcInitLoadConfigAndFonts();
    if (glyphs->config && wanted && FcConfigSubstitute(glyphs->config, wanted, FcMatchPattern)) {
        FcDefaultSubstitute(wanted);
        glyphs->fonts = FcFontSort(glyphs->config, wanted, FcTrue, NULL, &result);
    }
    if (wanted) FcPatternDestroy(wanted);
}

/* True if the font can be drawn at any size, and has a letter that is not yet `served`. */
static bool offer_font(const Glyphs *glyphs, FcPattern *pattern, bool *served, uint16_t *ranges, GuiFont *font)
{
    FcChar8 *path;
    FcCharSet *charset;
    FcBool has_outlines = FcFalse;
    *font = (GuiFont){.ranges = ranges};
    FcPatternGetBool(pattern, FC_OUTLINE, 0, &has_outlines);
    FcPatternGetInteger(pattern, FC_INDEX, 0, &font->index);
    if (!has_outlines || FcPatternGetString(pattern, FC_FILE, 0, &path) != FcResultMatch ||
        FcPatternGetCharSet(pattern, FC_CHARSET, 0, &charset) != FcResultMatch || access((char *)path, R_OK) != 0)
        return false;
    font->path = (const char *)path;
    for (int i = 0; i < glyphs->count; i++) {
        if (served[i] || !FcCharSetHasChar(charset, glyphs->points[i])) continue;
        served[i] = true;
        *ranges++ = glyphs->points[i];
        *ranges++ = glyphs->points[i];
    }
    *ranges = 0;
    return ranges != font->ranges;
}

void glyphs_load(Glyphs *glyphs, float pixels)
{
    if (glyphs->pixels == pixels && glyphs->count_loaded == glyphs->count) return;
    if (glyphs->pixels == 0) {
        find_fonts(glyphs);
        for (int point = ' '; point <= 0xff; point++) note_point(glyphs, point < 0x7f || point > 0xa0 ? point : 0xfffd);
        glyphs_note(glyphs, "◂▸▾↺◆…−←");
    }
    GuiFont fonts[MAX_FONTS];
    bool served[MAX_GLYPHS] = {0};
    int count = 0;
    for (int i = 0; glyphs->fonts && i < glyphs->fonts->nfont && count < MAX_FONTS; i++)
        count += offer_font(glyphs, glyphs->fonts->fonts[i], served, glyphs->ranges[count], &fonts[count]);
    gui_set_fonts(fonts, count, pixels);
    glyphs->pixels = pixels;
    glyphs->count_loaded = glyphs->count;
}

void glyphs_release(Glyphs *glyphs)
{
    if (glyphs->fonts) FcFontSetDestroy(glyphs->fonts);
    if (glyphs->config) FcConfigDestroy(glyphs->config);
}
