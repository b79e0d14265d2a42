#include "app/panel/scene_tiles.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "app/panel/colour_editor.h"
#include "app/runtime/logo_thumbnail.h"
#include "app/runtime/own_scenes.h"
#include "sim/shapes/image_file.h"

enum { LABEL_HEIGHT = 24, TILE_ROUNDING = 8 }; /* pixels of an ordinary screen */

void scene_tiles_clear(SceneTiles *tiles)
{
    for (int i = 0; tiles->pictures && i < tiles->library.count; i++) texture_release(&tiles->pictures[i].texture);
    free(tiles->pictures);
    scene_library_free(&tiles->library);
    *tiles = (SceneTiles){.uploads = tiles->uploads + 1};
}

int scene_tiles_playing(const SceneTiles *tiles, const SceneSource *source)
{
    char real[PATH_MAX];
    if (source->preset >= 0 || !realpath(source->path, real)) real[0] = '\0';
    for (int i = 0; i < tiles->library.count; i++) {
        const LibraryScene *scene = &tiles->library.at[i];
        if (source->preset >= 0 ? scene->preset == source->preset
                                : strcmp(scene->source, source->path) == 0 || strcmp(scene->source, real) == 0)
            return i;
    }
    return -1;
}

/* A picture that cannot be read counts as none. */
static const Texture *picture_of(SceneTiles *tiles, int index)
{
    if (!tiles->pictures && !(tiles->pictures = calloc((size_t)tiles->library.count, sizeof *tiles->pictures)))
        return NULL;
    Texture *texture = &tiles->pictures[index].texture;
    if (!tiles->pictures[index].is_loaded) {
        tiles->pictures[index].is_loaded = true;
        Error ignored;
        Picture picture = {0};
        size_t size;
        LibraryScene *scene = &tiles->library.at[index];
        uint8_t *bytes = scene_library_picture(scene, &size);
        if (!bytes) scene_library_check(scene);
        const bool has_picture = bytes ? image_bytes_read(bytes, size, "", &picture, &ignored)
                                       : !scene->fault && logo_thumbnail_draw(scene->source, &picture);
        if (has_picture && texture_shape(texture, picture.width, picture.height, GL_RGBA8, &ignored)) {
            texture_upload(texture, GL_RGBA, GL_UNSIGNED_BYTE, picture.width, picture.rgba);
            texture_generate_mipmaps(texture);
            tiles->uploads++;
        }
        free(picture.rgba);
        free(bytes);
    }
    return texture->name ? texture : NULL;
}

void scene_title(const char *name, bool is_preset, char *title, size_t size)
{
    snprintf(title, size, "%s", name);
    if (!is_preset) return;
    title[0] = (char)toupper((unsigned char)title[0]);
    for (char *at = title; (at = strchr(at, '-'));) *at = ' ';
}

static float picture_height(float width)
{
    return roundf(width * THUMBNAIL_HEIGHT / THUMBNAIL_WIDTH);
}

float scene_tile_height(const PanelLayout *layout, float width)
{
    return picture_height(width) + roundf(LABEL_HEIGHT * layout->scale);
}

static void draw_picture(SceneTiles *tiles, PanelLayout *layout, Area area, int index, const char *badge)
{
    LibraryScene *scene = &tiles->library.at[index];
    const float rounding = TILE_ROUNDING * layout->scale;
    const Texture *texture = picture_of(tiles, index);
    if (scene->preset < 0 || !texture) scene_library_check(scene);
    if (texture) {
        gui_image(area, texture->name, rounding);
    } else {
        Gradient colours = {.count = 2, .stops = {{0}, {1}}};
        for (int end = 0; end < 2; end++)
            for (int k = 0; k < 3; k++) colours.stops[end][1 + k] = scene->colours[end][k];
        rounded_gradient(area, &colours, rounding);
        gui_fill(area, 0x0c0d1150U, rounding); /* as dim as the pictures round it */
    }
    if (!badge && !scene->fault) return;
    gui_fill(area, scene->fault ? 0x2a1c12e0U : 0x0c0d11a0U, rounding);
    layout_label(layout, area, ALIGN_CENTRE, scene->fault ? COLOUR_WARNING : COLOUR_TEXT, badge ? badge : "Broken");
}

bool scene_tile(SceneTiles *tiles, PanelLayout *layout, Area area, int index, bool is_lit, const char *badge)
{
    const LibraryScene *scene = &tiles->library.at[index];
    if (!gui_is_visible(area)) return false;
    const GuiTouch touch = layout_touch_item(layout, area, scene->name, index);
    const Area picture = {area.x, area.y, area.width, picture_height(area.width)};
    draw_picture(tiles, layout, picture, index, badge);
    gui_outline(picture,
                is_lit          ? COLOUR_ACCENT
                : touch.hovered ? COLOUR_DIM
                                : COLOUR_CONTROL,
                TILE_ROUNDING * layout->scale, roundf((is_lit ? 3.0F : 1.0F) * layout->scale));
    char title[NAME_MAX + 1];
    scene_title(scene->name, scene->preset >= 0, title, sizeof title);
    const Area label = {area.x + 2, area.y + picture.height, area.width - 4, area.height - picture.height};
    layout_label(layout, label, ALIGN_LEFT, is_lit ? COLOUR_ACCENT : COLOUR_TEXT, title);
    return touch.clicked;
}
