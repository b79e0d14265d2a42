/* Lays controls out from top to bottom, and gives them their style. A control is known by its scope and its name. */
#pragma once

#include "app/panel/glyphs.h"
#include "app/panel/gui.h"
#include "app/runtime/draft.h"
#include "app/runtime/scale.h"

#define COLOUR_GROUND 0x16181dffU
#define COLOUR_WELL 0x0c0d11ffU
#define COLOUR_CONTROL 0x292d36ffU
#define COLOUR_HOVER 0x353a46ffU
#define COLOUR_LIT 0x2b5d6effU
#define COLOUR_ACCENT 0x7cc7deffU
#define COLOUR_TEXT 0xe4e6eaffU
#define COLOUR_DIM 0x959ba8ffU
#define COLOUR_WARNING 0xf2b26bffU

enum { MOST_SPOTS = 192, SPOT_NAME_SIZE = ADDRESS_SIZE + 96 };

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Alignment;

/* A control that can be seen. Its name is "scope/name". */
typedef struct {
    char name[SPOT_NAME_SIZE];
    Area area;
} Spot;

/* What was done to a value in this frame. */
typedef struct {
    bool changed, ended;
} Change;

static inline void change_add(Change *sum, Change more)
{
    *sum = (Change){sum->changed || more.changed, sum->ended || more.ended};
}

typedef struct {
    Glyphs glyphs;
    float scale, row, gap; /* pixels: for each of an ordinary screen's, of a control's height, and between two */
    float left, right, y, chip_x;
    const char *scope;
    const char *focus; /* the entry, as a spot is named, that is to take the keyboard */
    int held_slider, typed_entry;
    Scale held_scale;
    char typed[VALUE_SIZE];
    Spot spots[MOST_SPOTS];
    int spot_count;
} PanelLayout;

void layout_begin(PanelLayout *layout, const GuiInput *input, float scale, float width, float height, double seconds);

/* The next area, as wide as the sheet. */
Area layout_take(PanelLayout *layout, float height);
/* Cuts this width off the left of `area`, or off its right if negative. */
Area layout_cut(const PanelLayout *layout, Area *area, float width);
/* One of `count` equal columns. */
Area layout_column(const PanelLayout *layout, Area area, int index, int count);

void layout_fill(const PanelLayout *layout, Area area, GuiColour colour);
/* One line, which ends in an ellipsis if it does not fit. */
void layout_label(PanelLayout *layout, Area area, Alignment alignment, GuiColour colour, const char *text);
void layout_paragraph(PanelLayout *layout, GuiColour colour, const char *text);
void layout_heading(PanelLayout *layout, const char *text);

/* The next row, less the label at its left. */
Area layout_labelled_row(PanelLayout *layout, const char *label);

/* Names an area that takes no input. */
void layout_spot(PanelLayout *layout, Area area, const char *name);
GuiTouch layout_touch(PanelLayout *layout, Area area, const char *name);
bool layout_button(PanelLayout *layout, Area area, const char *label, bool is_lit);
/* A button as wide as its label, beside the chip before it while there is room. */
bool layout_chip(PanelLayout *layout, const char *label, bool is_lit);

/* The caller has drawn the track. Only the handle is drawn here. */
Change layout_drag(PanelLayout *layout, Area area, const char *name, Scale scale, double *value);
/* `value` may be NaN, and then shows as `absent`. */
Change layout_slider(PanelLayout *layout, Area area, const char *name, Scale scale, double *value, const char *unit,
                     const char *absent);

/* `text` holds VALUE_SIZE bytes. It changes as it is typed, and `ended` comes with Enter or a click elsewhere. */
Change layout_entry(PanelLayout *layout, Area area, const char *name, char *text, const char *hint, bool *entered);
