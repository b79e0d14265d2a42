/* What stands round a 3D fluid: walls, obstacles and the sun. Lengths are in longest sides of the domain. */
#pragma once

#include "core/scene/orbit.h"
#include "render/gl/shader_variant.h"
#include "render/scene3d/sdf_textures.h"
#include "sim/shapes/shapes.h"

typedef struct {
    float scale; /* longest sides in a metre */
    float sides[3];
    bool walled[3][2]; /* for each axis, low and high */
    float to_sun[3];
    /* The map of sunlight lies on the plane of the floor, over x and z. */
    float map_low[2], map_texel;
    int map_size[2];
} Setting;

/* An obstacle as shaders/scene3d/intersect.glsl takes it. */
typedef struct {
    float ball[4], box[4], turn[4], paint[4];
} Solid;

/* `map_texels` is about how many the map of sunlight may have. */
Setting setting_of(const Scene *scene, int map_texels);
/* What the scene asks for, or else what suits the renderer. */
DrawingPath drawing_path(const Scene *scene);

/* These two are for the program in use; see shaders/scene3d/camera.glsl and shaders/scene3d/obstacle_geometry.glsl. */
void setting_give_eye(const Setting *setting, const ViewCamera *eye, int width, int height, bool upside_down);
void solid_draw(const SdfMaps *sdfs, const Setting *setting, int index);

static inline bool obstacle_is_clear(const Scene *scene, int index)
{
    return scene->obstacles.at[index].clear && scene_has_liquid(scene);
}

/* Describes it, and the scene's look, to the 3D shaders. Nothing in it depends on the eye or on gravity. */
void define_setting(ShaderVariant *shader, const Shapes *shapes, const Setting *setting);
