/* Lays controls out from top to bottom, and gives them their style. A control is known by its scope and its name. */
#pragma once

#include "app/panel/glyphs.h"
#include "app/panel/gui.h"
#include "app/runtime/draft.h"
#include "app/runtime/slider_scale.h"

#define COLOUR_BACKGROUND 0x16181dffU
#define COLOUR_SHEET 0x1d2027ffU
#define COLOUR_WELL 0x0c0d11ffU
#define COLOUR_CONTROL 0x292d36ffU
#define COLOUR_HOVER 0x353a46ffU
#define COLOUR_LIT 0x2b5d6effU
#define COLOUR_ACCENT 0x7cc7deffU
#define COLOUR_TEXT 0xe4e6eaffU
#define COLOUR_DIM 0x959ba8ffU
#define COLOUR_WARNING 0xf2b26bffU

enum { CONTROL_NAME_SIZE = ADDRESS_SIZE + 96 };

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } TextAlignment;

/* Where a visible control lies. Its name is "scope/name". */
typedef struct {
    char name[CONTROL_NAME_SIZE];
    Area area;
} ControlBounds;

/* Whether a control changed its value in this frame, and whether the drag or the typing ended. */
typedef struct {
    bool changed, ended;
} ValueChange;

static inline void change_add(ValueChange *sum, ValueChange more)
{
    *sum = (ValueChange){sum->changed || more.changed, sum->ended || more.ended};
}

typedef struct {
    Glyphs glyphs;
    float scale, row, gap; /* the interface's scale; a control's height and the gap between two, in pixels */
    float left, right, y, chip_x;
    const char *scope;
    const char *focus; /* the "scope/name" of the text entry that is to take the keyboard */
    int held_slider, typed_entry;
    SliderScale held_scale;
    char typed[VALUE_SIZE];
    ControlBounds *controls; /* those that can be seen in this frame */
    int control_count, control_capacity;
} PanelLayout;

void layout_begin(PanelLayout *layout, const GuiInput *input, float scale, float width, float height, double seconds);
/* Makes the rows of this frame tall enough for any finger. */
void layout_enlarge(PanelLayout *layout);
void layout_release(PanelLayout *layout);

/* Takes the next area, of the full width. */
Area layout_take(PanelLayout *layout, float height);
/* Cuts this width off the left of `area`, or off its right if negative. */
Area layout_cut(const PanelLayout *layout, Area *area, float width);
/* One of `count` equal columns. */
Area layout_column(const PanelLayout *layout, Area area, int index, int count);

void layout_fill(const PanelLayout *layout, Area area, GuiColour colour);
/* Draws one line of text, which ends in an ellipsis if it does not fit. */
void layout_label(PanelLayout *layout, Area area, TextAlignment alignment, GuiColour colour, const char *text);
void layout_paragraph(PanelLayout *layout, GuiColour colour, const char *text);
void layout_heading(PanelLayout *layout, const char *text);

/* Takes a row, draws the label at its left, and returns the rest. */
Area layout_labelled_row(PanelLayout *layout, const char *label);

/* Names an area that takes no input. */
void layout_name_area(PanelLayout *layout, Area area, const char *name);
GuiTouch layout_touch(PanelLayout *layout, Area area, const char *name);
/* The same for one of a list, in which several may have the same name. */
GuiTouch layout_touch_item(PanelLayout *layout, Area area, const char *name, int index);
bool layout_button(PanelLayout *layout, Area area, const char *label, bool is_lit);
/* A button as wide as its label, beside the chip before it while there is room. */
bool layout_chip(PanelLayout *layout, const char *label, bool is_lit);

/* A slider on a track that the caller has drawn. Only the handle is drawn here. */
ValueChange layout_drag(PanelLayout *layout, Area area, const char *name, SliderScale scale, double *value);
/* A slider that shows its number. `value` may be NaN, and then shows as `absent`. */
ValueChange layout_slider(PanelLayout *layout, Area area, const char *name, SliderScale scale, double *value,
                          const char *unit, const char *absent);

/* A large slider from 0 to 1, with its label inside at the left and `reading` at the right. */
ValueChange layout_fader(PanelLayout *layout, Area area, const char *label, const char *reading, double *position);

/* A text entry. `text` holds VALUE_SIZE bytes and changes as it is typed. `ended` comes with Enter or a click
 * elsewhere. */
ValueChange layout_entry(PanelLayout *layout, Area area, const char *name, char *text, const char *hint, bool *entered);
