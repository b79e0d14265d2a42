/* What surrounds a 3D fluid: walls, floor and sun. The unit of length is the domain's longest side. */
#pragma once

#include "core/scene/scene.h"
#include "kernels/render/surface/records.h"
#include "render/gl/shader_variant.h"

typedef struct {
    double sun[3], sky[3], backdrop[3];
    double sun_yaw, sun_pitch, sun_radius; /* radians */
} Lights;

/* As the keys of [look] have them. */
Lights lights_of_look(const LookSettings *look);

typedef struct {
    bool is_pbr; /* see render/pbr/pbr.h */
    Lights lights;
    float scale; /* longest sides in a metre */
    float sides[3];
    bool walled[3][2]; /* for each axis, low and high */
    bool has_glass;    /* obstacles that are `clear` are drawn as glass; in smoke they are opaque */
    float to_sun[3], sun_radius;
    /* The caustics map lies on the plane of the floor, over x and z. */
    float map_low[2], map_texel;
    int map_size[2];
} Environment;

/* `map_texels` is about how many the caustics map may have. */
Environment environment_of(const Scene *scene, Lights lights, int map_texels);
/* The caustics map as the kernels take it. */
SunMap environment_sun_map(const Environment *environment);

/* Describes it and the look to the 3D shaders. Nothing in that depends on the camera or on gravity, so neither rebuilds
 * a shader. */
void environment_define(const Environment *environment, const LookSettings *look, ShaderVariant *shader);
