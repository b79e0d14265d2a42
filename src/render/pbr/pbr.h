/* Physically based rendering (PBR), which a 3D scene asks for by `look.environment`: the textures and settings of
 * shaders/pbr/image_lighting.glsl and materials.glsl. */
#pragma once

#include "render/pbr/environment_map.h"
#include "render/pbr/obstacle_volume.h"
#include "render/pbr/occlusion_map.h"

/* All zeros is a valid start. */
typedef struct {
    EnvironmentMap map;
    double turn, strength; /* of the map: radians about the zenith, and a factor on its light */
    double to_glint[3];    /* toward the sun where it is seen; shadows fall as if it were no lower than 20° */
    Texture patterns;      /* see shaders/pbr/patterns.glsl */
    bool has_occlusion;    /* a sea has no map, since its obstacles may travel anywhere */
    OcclusionMap occlusion;
    ObstacleVolume volume;
} Pbr;

/* Brings the environment up to date, and gives `lights` its sun, sky and horizon. */
bool pbr_update_lights(Pbr *pbr, const WorldView *view, Interop *interop, DrawingPath path, Lights *lights,
                       Error *error);
/* Follows that, once the sun's map has been placed. */
bool pbr_update_obstacles(Pbr *pbr, const WorldView *view, const Environment *environment, Interop *interop,
                          Error *error);
/* Follows interop_finish. */
bool pbr_complete(Pbr *pbr, const WorldView *view, const Environment *environment, Error *error);

void pbr_define(const Pbr *pbr, const LookSettings *look, ShaderVariant *shader);
void pbr_bind(const Pbr *pbr);
void pbr_release(Pbr *pbr, Compute *compute);
