/* What surrounds a 3D fluid: walls, floor and sun. The unit of length is the domain's longest side. */
#pragma once

#include "core/scene/scene.h"
#include "render/gl/shader_variant.h"

typedef struct {
    float scale; /* longest sides in a metre */
    float sides[3];
    bool walled[3][2]; /* for each axis, low and high */
    bool has_glass;    /* obstacles that are `clear` are drawn as glass; in smoke they are opaque */
    float to_sun[3];
    /* The caustics map lies on the plane of the floor, over x and z. */
    float map_low[2], map_texel;
    int map_size[2];
} Environment;

/* `map_texels` is about how many the caustics map may have. */
Environment environment_of(const Scene *scene, int map_texels);

/* Describes it and the look to the 3D shaders. Nothing in that depends on the camera or on gravity, so neither rebuilds
 * a shader. */
void environment_define(const Environment *environment, const LookSettings *look, ShaderVariant *shader);
