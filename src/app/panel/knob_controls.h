/* The large controls of a scene's knobs. */
#pragma once

#include "app/panel/panel_state.h"

/* The scene's own colours, and then the palettes. */
enum { COLOUR_CHOICES = 1 + PALETTE_COUNT };

/* One of the colour choices, as a swatch that is ringed while the scene wears it. */
void knob_colour_choice(Panel *panel, const OfferedKnob *knob, int choice, Area area);
/* The name of the palette that the knob wears, or NULL. */
const char *knob_palette_name(const Panel *panel, const OfferedKnob *knob);

/* A slider; or, for a choice or a switch, a button that steps through its values. */
void knob_control(Panel *panel, const OfferedKnob *knob, Area area);

/* The mixer makes a palette of the user's own colours. It takes MIXER_ROWS large rows. False once it is done. */
enum { MIXER_ROWS = 5 };
void knob_mixer_begin(Panel *panel, const OfferedKnob *knob);
bool knob_mixer(Panel *panel, const OfferedKnob *knob);
