/* A C interface to the part of Dear ImGui that the panel uses. Positions are pixels from the top left. No text here is
 * a format or a label, so "%" and "##" mean nothing. There is one context, and OpenGL's must be current. */
#pragma once

#include <SDL.h>
#include <stdbool.h>
#include <stdint.h>

#include "app/panel/area.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef uint32_t GuiColour; /* 0xRRGGBBAA, in sRGB */

typedef struct {
    const char *path;
    int index;
    const uint16_t *ranges; /* pairs of a first and a last code point, ended by 0; they must last until the next call */
} GuiFont;

typedef struct {
    float pointer[2];
    bool pressed, ctrl, shift;
    SDL_Keycode key; /* down for this frame only */
    const char *text;
} GuiInput;

typedef struct {
    bool hovered, began, held, clicked, ended, edited;
    float x, y; /* the pointer's */
} GuiTouch;

typedef struct {
    GuiColour text, hint, field, selection, scroll_bar;
    float rounding, padding, scroll_bar_width;
} GuiStyle;

bool gui_open(void);
void gui_close(void);

/* Call it between frames. With no font, or one that fails, Dear ImGui's own is used. */
void gui_set_fonts(const GuiFont *fonts, int count, float pixels);

void gui_begin(const GuiInput *input, const GuiStyle *style, float width, float height, double seconds);
/* Ends the frame, and returns a hash of all that gui_draw would draw. */
uint64_t gui_end(void);
/* Draws the last frame into the framebuffer that is bound. */
void gui_draw(const GuiTransform *transform);

/* Begins a scrolling region, and returns the y of its content's top. `drag` scrolls it further down, in pixels. */
float gui_begin_scrolling(int id, Area area, float drag);
void gui_end_scrolling(float bottom);
/* Between these two, nothing is drawn or touched outside the area. */
void gui_begin_clip(Area area);
void gui_end_clip(void);
bool gui_is_visible(Area area);
/* What the scrolling region or the clip leaves of an area. */
Area gui_visible_part(Area area);

GuiTouch gui_touch(int id, Area area);
GuiTouch gui_entry(int id, Area area, char *text, size_t size, const char *hint, bool takes_focus);
bool gui_is_typing(void);

void gui_fill(Area area, GuiColour colour, float rounding);
/* The line lies inside the area. */
void gui_outline(Area area, GuiColour colour, float rounding, float thickness);
/* Bands of equal width from left to right, with the outer corners rounded. */
void gui_bands(Area area, const GuiColour *colours, int count, float rounding);
void gui_ramp(Area area, GuiColour left, GuiColour right);
void gui_line(const float from[2], const float to[2], Area clip, GuiColour colour, float thickness);
void gui_disc(const float centre[2], float radius, Area clip, GuiColour colour);
/* An OpenGL texture, top row first, which must last until gui_draw. Its texels are not in gui_end's hash. */
void gui_image(Area area, unsigned texture, float rounding);
/* Lines wrap at `wrap`, unless that is 0. */
void gui_text(float x, float y, Area clip, GuiColour colour, const char *text, float wrap);
Area gui_measure(const char *text, float wrap);

#ifdef __cplusplus
}
#endif
