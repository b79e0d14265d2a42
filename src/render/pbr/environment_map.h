/* The light that surrounds a scene, from `look.environment`, as the textures of shaders/pbr/image_lighting.glsl. */
#pragma once

#include "render/layers/camera_texture.h"
#include "render/pbr/light_probe.h"

/* All zeros is a valid start. Directions and light are as the source has them, before it is turned and scaled. */
typedef struct {
    Texture radiance, sharp, blurred;
    Sun sun;
    double ambient[6][3]; /* irradiance / π toward -x, +x, -y, +y, -z and +z, without the sun and the floor */
    uint64_t fingerprint; /* of what the textures were made from */
    int64_t changes;
    GLuint paint_program, encode_program;
    CameraTexture camera;
    int64_t pictures_drawn;
    bool has_new_radiance; /* of the camera, which `blurred` and `ambient` do not show yet */
} EnvironmentMap;

/* It costs nothing while the source stays the same. `side` is the texels along a side of the sharp map. */
bool environment_map_update(EnvironmentMap *map, const WorldView *view, Interop *interop, int side, bool has_floor,
                            Error *error);
/* Follows interop_finish, and takes in the camera's new picture. */
bool environment_map_complete(EnvironmentMap *map, const Scene *scene, Error *error);
void environment_map_release(EnvironmentMap *map);
