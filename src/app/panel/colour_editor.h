/* Swatches and editors for colours and gradients. Colours are held in linear light, and shown in sRGB. */
#pragma once

#include "app/panel/layout.h"

/* What the editors remember between frames. All zeros is a valid start. */
typedef struct {
    double hue, saturation; /* kept apart from the colour, since grey has no hue and black no saturation */
    int stop;               /* the selected one of the gradient */
    double grabbed_at;      /* the position along the gradient where a press began; NaN once the pointer has moved */
    bool is_dragging;       /* set by the caller while a control is held; the hue then does not follow the colour */
    bool has_bad_code;      /* the last code that was typed is none; the user of the editor says so, and clears this */
} ColourEditor;

void colour_swatch(const PanelLayout *layout, Area area, const double colour[3]);
void gradient_swatch(Area area, const Gradient *gradient);
/* A gradient as a few bands, with rounded corners. */
void palette_swatch(Area area, const Gradient *palette, float rounding);
/* The same, but smooth. */
void rounded_gradient(Area area, const Gradient *gradient, float rounding);

/* These three add their rows to the layout. The picker has three sliders, and stays within sRGB. The editor reaches
 * beyond white, and has the code too. */
ValueChange colour_picker(ColourEditor *editor, PanelLayout *layout, double colour[3]);
ValueChange colour_editor(ColourEditor *editor, PanelLayout *layout, double colour[3]);
ValueChange gradient_editor(ColourEditor *editor, PanelLayout *layout, Gradient *gradient);

/* Shows the colour as #RRGGBB, and takes a typed code, with or without its #. */
ValueChange colour_code_entry(ColourEditor *editor, PanelLayout *layout, Area area, double colour[3]);
