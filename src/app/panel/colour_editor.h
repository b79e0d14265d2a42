/* Swatches and editors for colours and gradients. Colours are in linear light. */
#pragma once

#include "app/panel/layout.h"

/* What the editors remember between frames. All zeros is a valid start. */
typedef struct {
    double hue, saturation; /* kept apart from the colour, since grey has no hue and black no saturation */
    int stop;               /* the selected one of the gradient */
    double grabbed_at;      /* the position along the gradient where a press began; NaN once the pointer has moved */
    bool is_dragging;       /* set by the caller while a control is held; the hue then does not follow the colour */
} ColourEditor;

void colour_swatch(const PanelLayout *layout, Area area, const double colour[3]);
void gradient_swatch(Area area, const Gradient *gradient);

/* These two add their rows to the layout. */
ValueChange colour_editor(ColourEditor *editor, PanelLayout *layout, double colour[3]);
ValueChange gradient_editor(ColourEditor *editor, PanelLayout *layout, Gradient *gradient);
