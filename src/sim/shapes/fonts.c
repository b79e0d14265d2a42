#include "sim/shapes/fonts.h"

#include <errno.h>
#include <fontconfig/fontconfig.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/encoding.h"
#include "core/base/numbers.h"

enum { KEY_SIZE = 512 };

struct Fonts {
    FT_Library library; /* owns the faces */
    FT_Face first;
    FcConfig *config;
    FcPattern *pattern; /* NULL unless a generic family was asked for */
    FcFontSet *others;  /* the fallback fonts, best first; listed when `first` lacks a glyph */
    FT_Face *faces;     /* one for each of `others`, opened on first use */
};

/* A name as it is compared: in lower case, without spaces or punctuation. */
typedef struct {
    char chars[KEY_SIZE];
} FontKey;

static FontKey key_of(const char *name, const char *ending)
{
    FontKey key;
    snprintf(key.chars, sizeof key.chars, "%s%s", name, ending);
    encoding_lower(key.chars);
    char *to = key.chars;
    for (const char *from = to; *from; from++)
        if (!strchr(" -_:,", *from)) *to++ = *from;
    *to = '\0';
    return key;
}

static bool key_matches(const FontKey *key, const char *name, const char *ending)
{
    return strcmp(key->chars, key_of(name, ending).chars) == 0;
}

static const char *property(const FcPattern *font, const char *name, int index)
{
    FcChar8 *value;
    return FcPatternGetString(font, name, index, &value) == FcResultMatch ? (const char *)value : NULL;
}

static bool open_file(Fonts *fonts, const char *path, int index, FT_Face *face, Error *error)
{
    struct stat file;
    if (stat(path, &file) != 0 || access(path, R_OK) != 0)
        return REFUSE(error, "cannot read the font %s: %s", path, strerror(errno));
    if (!S_ISREG(file.st_mode) || FT_New_Face(fonts->library, path, index, face) != 0)
        return REFUSE(error, "%s is not a font, or is damaged; use a TrueType or OpenType file", path);
    if (!FT_IS_SCALABLE(*face))
        return REFUSE(error, "the font %s has no outlines; use one that can be scaled, such as DejaVu Sans", path);
    /* FreeType selects no character map for a symbol font. */
    if (!(*face)->charmap && (*face)->num_charmaps > 0) FT_Set_Charmap(*face, (*face)->charmaps[0]);
    return true;
}

static bool open_installed(Fonts *fonts, const FcPattern *font, FT_Face *face, Error *error)
{
    const char *path = property(font, FC_FILE, 0);
    int index = 0;
    FcPatternGetInteger(font, FC_INDEX, 0, &index);
    return open_file(fonts, path ? path : "", index, face, error);
}

/* Loads the configuration by hand, because FcInit prints to standard error on a system that has none. */
static bool list_installed(Fonts *fonts, Error *error)
{
    if (!(fonts->config = FcConfigCreate())) return OUT_OF_MEMORY(error);
    FcConfigParseAndLoad(fonts->config, NULL, FcFalse);
    const FcFontSet *set = FcConfigBuildFonts(fonts->config) ? FcConfigGetFonts(fonts->config, FcSetSystem) : NULL;
    return (set && set->nfont > 0) ||
           REFUSE(error, "no font is installed; install fonts-dejavu-core, or give the path of a font's file");
}

static FcPattern *pattern_for(const Fonts *fonts, const char *family, bool bold, bool italic)
{
    /* With no language stated, the locale would choose the font. */
    FcPattern *pattern =
        FcPatternBuild(NULL, FC_FAMILY, FcTypeString, family, FC_LANG, FcTypeString, "en", FC_WEIGHT, FcTypeInteger,
                       bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR, FC_SLANT, FcTypeInteger,
                       italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN, FC_OUTLINE, FcTypeBool, FcTrue, NULL);
    if (pattern && FcConfigSubstitute(fonts->config, pattern, FcMatchPattern)) FcDefaultSubstitute(pattern);
    return pattern;
}

/* Returns a pattern for the family if `key` is the family's name, perhaps followed by a style; otherwise NULL. */
static FcPattern *pattern_if_named(const Fonts *fonts, const FontKey *key, const char *family)
{
    static const char *const styles[] = {"", "bold", "italic", "bolditalic"};
    if (strncmp(key->chars, key_of(family, "").chars, strlen(key_of(family, "").chars)) != 0) return NULL;
    for (int i = 0; i < COUNT_OF(styles); i++)
        if (key_matches(key, family, styles[i])) return pattern_for(fonts, family, i & 1, i & 2);
    return NULL;
}

static bool open_best(Fonts *fonts, FcPattern *pattern, Error *error)
{
    FcResult result;
    FcPattern *best = FcFontMatch(fonts->config, pattern, &result);
    if (!best) return OUT_OF_MEMORY(error);
    const bool opened = open_installed(fonts, best, &fonts->first, error);
    FcPatternDestroy(best);
    return opened;
}

static bool has_full_name(const FcPattern *font, const FontKey *key)
{
    const char *name, *style = property(font, FC_STYLE, 0);
    for (int i = 0; (name = property(font, FC_FULLNAME, i)); i++)
        if (key_matches(key, name, "")) return true;
    if ((name = property(font, FC_POSTSCRIPT_NAME, 0)) && key_matches(key, name, "")) return true;
    return style && (name = property(font, FC_FAMILY, 0)) && key_matches(key, name, style);
}

/* Fontconfig finds some font for any name, even a misspelt one. So it is asked only for a family that is known to be
 * installed. */
static bool open_named(Fonts *fonts, const char *name, Error *error)
{
    static const char *const generic_families[] = {"sans-serif", "sans", "serif", "monospace", "mono"};
    const FontKey key = key_of(name, "");
    for (int i = 0; i < COUNT_OF(generic_families); i++)
        if ((fonts->pattern = pattern_if_named(fonts, &key, generic_families[i])))
            return open_best(fonts, fonts->pattern, error);

    const FcFontSet *set = FcConfigGetFonts(fonts->config, FcSetSystem);
    const char *family;
    for (int i = 0; i < set->nfont; i++)
        for (int k = 0; (family = property(set->fonts[i], FC_FAMILY, k)); k++) {
            FcPattern *pattern = pattern_if_named(fonts, &key, family);
            if (!pattern) continue;
            const bool opened = open_best(fonts, pattern, error);
            FcPatternDestroy(pattern);
            return opened;
        }
    for (int i = 0; i < set->nfont; i++)
        if (has_full_name(set->fonts[i], &key)) return open_installed(fonts, set->fonts[i], &fonts->first, error);
    return REFUSE(error, "the font \"%s\" is not installed; `fc-list : family` lists those that are", name);
}

Fonts *fonts_open(const char *name, Error *error)
{
    Fonts *fonts = calloc(1, sizeof *fonts);
    if (!fonts || FT_Init_FreeType(&fonts->library) != 0)
        OUT_OF_MEMORY(error);
    else if (name[0] == '/' ? open_file(fonts, name, 0, &fonts->first, error)
                            : list_installed(fonts, error) && open_named(fonts, name, error))
        return fonts;
    fonts_close(fonts);
    return NULL;
}

void fonts_close(Fonts *fonts)
{
    if (!fonts) return;
    if (fonts->library) FT_Done_FreeType(fonts->library);
    if (fonts->others) FcFontSetDestroy(fonts->others);
    if (fonts->pattern) FcPatternDestroy(fonts->pattern);
    if (fonts->config) FcConfigDestroy(fonts->config);
    free((void *)fonts->faces);
    free(fonts);
}

FT_Face fonts_first(const Fonts *fonts)
{
    return fonts->first;
}

bool fonts_fall_back(const Fonts *fonts)
{
    return fonts->pattern != NULL;
}

/* Colour emoji fonts are of no use here: they hold bitmaps, or empty outlines. */
static bool can_draw(const FcPattern *font, const uint32_t *points, int count)
{
    FcCharSet *letters;
    FcBool coloured = FcFalse;
    FcPatternGetBool(font, FC_COLOR, 0, &coloured);
    if (coloured || FcPatternGetCharSet(font, FC_CHARSET, 0, &letters) != FcResultMatch) return false;
    while (count > 0 && FcCharSetHasChar(letters, points[count - 1])) count--;
    return count == 0;
}

FT_Face fonts_covering(Fonts *fonts, const uint32_t *points, int count)
{
    int found = 0;
    while (found < count && FT_Get_Char_Index(fonts->first, points[found])) found++;
    if (found == count) return fonts->first;

    FcResult result;
    if (fonts->pattern && !fonts->others &&
        (fonts->others = FcFontSort(fonts->config, fonts->pattern, FcFalse, NULL, &result)))
        fonts->faces = (FT_Face *)calloc((size_t)fonts->others->nfont + 1, sizeof(FT_Face));
    for (int i = 0; fonts->faces && fonts->others && i < fonts->others->nfont; i++) {
        const FcPattern *font = fonts->others->fonts[i];
        FT_Face face = fonts->faces[i];
        Error unusable;
        if (can_draw(font, points, count) && (face || open_installed(fonts, font, &face, &unusable)))
            return fonts->faces[i] = face;
    }
    return NULL;
}
