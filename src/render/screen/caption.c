#include "render/screen/caption.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/numbers.h"
#include "render/gl/gl.h"
#include "sim/shapes/fonts.h"

struct Caption {
    double scale;
    int most_width; /* 0 for the whole window's */
    Fonts *fonts;
    GLuint shader;
    Texture texture;
    char *text; /* what the texture shows, for this window */
    int window_width, window_height;
};

/* The card under the text. While `pixels` is NULL, lay_out only measures it. */
typedef struct {
    int em, widest; /* pixels */
    int width, height;
    uint8_t *pixels;
} Card;

Caption *caption_create(Error *error)
{
    Caption *caption = calloc(1, sizeof *caption);
    if (caption) caption->scale = 1;
    if (!caption)
        OUT_OF_MEMORY(error);
    else if (!(caption->fonts = fonts_open("sans-serif", error)))
        FAIL(error, "there is no font for messages in the window; install fonts-dejavu-core");
    else if ((caption->shader = shader_build("shaders/screen/caption.glsl", NULL, "", error)))
        return caption;
    caption_destroy(caption);
    return NULL;
}

void caption_destroy(Caption *caption)
{
    if (!caption) return;
    fonts_close(caption->fonts);
    texture_release(&caption->texture);
    glDeleteProgram(caption->shader);
    free(caption->text);
    free(caption);
}

static void blit_glyph(const Card *card, FT_GlyphSlot glyph, int x, int baseline)
{
    const FT_Bitmap *bitmap = &glyph->bitmap;
    for (int row = 0; row < (int)bitmap->rows && bitmap->pixel_mode == FT_PIXEL_MODE_GRAY; row++)
        for (int column = 0; column < (int)bitmap->width; column++) {
            const int to_x = x + glyph->bitmap_left + column, to_y = baseline - glyph->bitmap_top + row;
            if (to_x < 0 || to_x >= card->width || to_y < 0 || to_y >= card->height) continue;
            uint8_t *pixel = &card->pixels[to_y * card->width + to_x];
            *pixel = (uint8_t)max_int(*pixel, bitmap->buffer[row * bitmap->pitch + column]);
        }
}

static int next_glyph(FT_Face face, const char **text, bool draw)
{
    const int point = encoding_next(text);
    const FT_Int32 flags = FT_LOAD_TARGET_LIGHT | (draw ? FT_LOAD_RENDER : 0);
    return FT_Load_Char(face, (FT_ULong)(point < 0 ? 0xfffd : point), flags) ? 0 : (int)(face->glyph->advance.x >> 6);
}

static int word_width(FT_Face face, const char *text)
{
    int width = 0;
    while (*text && !strchr(" \t\n", *text)) width += next_glyph(face, &text, false);
    return width;
}

static void lay_out(FT_Face face, const char *text, Card *card)
{
    const int margin = card->em, line_height = card->em * 3 / 2;
    int x = margin, baseline = margin + card->em * 7 / 8, right = 0;
    while (*text) {
        const int ahead = *text == ' ' ? word_width(face, text + 1) : 0;
        if (*text == '\n' || x + ahead > card->widest - margin - card->em) {
            text += *text == '\n' || *text == ' ';
            x = margin;
            baseline += line_height;
            if (card->widest <= 2 * margin + card->em) break;
        } else if (*text == '\t') {
            text++;
            x = max_int(x, margin + 10 * card->em);
        } else {
            const int advance = next_glyph(face, &text, card->pixels != NULL);
            if (card->pixels && advance) blit_glyph(card, face->glyph, x, baseline);
            right = max_int(right, x += advance);
        }
    }
    if (card->pixels) return;
    card->width = right + margin;
    card->height = min_int(baseline + margin, 4096);
}

static bool set_text(Caption *caption, const char *text, int window_width, int window_height, Error *error)
{
    Card card = {.em = max_int((int)lround(11 * caption->scale), min_int(window_height / 42, window_width / 50))};
    card.widest = min_int(window_width - card.em, 60 * card.em);
    FT_Face face = fonts_first(caption->fonts);
    FT_Set_Pixel_Sizes(face, 0, (FT_UInt)card.em);
    lay_out(face, text, &card);
    free(caption->text);
    caption->text = strdup(text);
    caption->window_width = window_width;
    caption->window_height = window_height;
    if (!(card.pixels = calloc((size_t)card.width, (size_t)card.height))) return OUT_OF_MEMORY(error);
    lay_out(face, text, &card);
    const bool shaped = texture_shape(&caption->texture, card.width, card.height, GL_R8, error);
    if (shaped) texture_upload(&caption->texture, GL_RED, GL_UNSIGNED_BYTE, card.width, card.pixels);
    free(card.pixels);
    return shaped;
}

void caption_set_scale(Caption *caption, double scale)
{
    if (scale != caption->scale) caption->window_width = 0; /* so that the text is set anew */
    caption->scale = scale;
}

void caption_confine(Caption *caption, int width)
{
    caption->most_width = width;
}

bool caption_draw(Caption *caption, const char *text, int window_width, int window_height, Error *error)
{
    if (caption->most_width > 0) window_width = min_int(window_width, caption->most_width);
    const bool is_set = caption->text && strcmp(caption->text, text) == 0 && caption->window_width == window_width &&
                        caption->window_height == window_height;
    if (!is_set && !set_text(caption, text, window_width, window_height, error)) return false;
    const Texture *texture = &caption->texture;
    glViewport((window_width - texture->width) / 2, window_height / 24, texture->width, texture->height);
    glUseProgram(caption->shader);
    uniform_texture("letters", 0, texture);
    glUniform1f(uniform("radius"), (float)(10 * caption->scale));
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    draw_fullscreen();
    glDisable(GL_BLEND);
    return true;
}
