/* The knobs that a scene offers to players, and the values that they give their parameters. */
#pragma once

#include "app/runtime/draft.h"
#include "core/scene/knobs.h"

/* It holds for the scene that it was found in, and for any whose lists are equally long. */
typedef struct {
    char label[NAME_SIZE];
    KnobKind kind;
    Numbers range;
    Address targets[MAX_KNOB_TARGETS];
    int count; /* at least 1 */
} OfferedKnob;

/* The scene's own knobs or, if it names none, some that suit its solver. Parameters that keyframes or a drive set are
 * left out, since a knob could not move them. Returns the count. */
int knobs_offered(const Scene *scene, OfferedKnob knobs[MAX_KNOBS]);

/* A slider's position, from 0 to 1, and the value that a position gives a target. `opened` is the scene as it was
 * opened, round whose value an automatic range lies. */
double knob_position(const OfferedKnob *knob, const Scene *scene, const Scene *opened);
void knob_slide(const OfferedKnob *knob, int target, const Scene *scene, const Scene *opened, double position,
                ParameterValue *value);

/* Whether a knob of colours has only one, and so takes single colours and not palettes. */
bool knob_has_one_colour(const OfferedKnob *knob);

/* The value that a palette gives a target. A gradient takes all of it, and single colours share it out. Where the
 * brightness carries meaning, as in a ramp of heat or a glowing dye, it is kept and only the hue changes. */
void knob_recolour(const OfferedKnob *knob, int target, const Scene *scene, const Gradient *palette,
                   ParameterValue *value);
/* Whether the knob's colours are those that this palette would give. */
bool knob_wears(const OfferedKnob *knob, const Scene *scene, const Gradient *palette);

/* A target's value in the scene as it was opened, or its present value if that scene lacks it. */
const void *knob_opened_value(const OfferedKnob *knob, int target, const Scene *scene, const Scene *opened);
/* Whether every target has that value. */
bool knob_is_as_opened(const OfferedKnob *knob, const Scene *scene, const Scene *opened);
/* The knob's colours as they are in `opened`, which may be the scene itself. The count is 0 if they are automatic. */
void knob_palette(const OfferedKnob *knob, const Scene *scene, const Scene *opened, Gradient *palette);
