/* Breaks a dam, and follows its surface.  cc dam.c $(pkg-config --cflags --libs undine) */
#include <stdio.h>
#include <undine/undine.h>

int main(void)
{
    undine_message message;
    undine_scene *scene = NULL;
    undine_world *world = NULL;
    int failed = undine_scene_create(&scene, NULL, &message) ||
                 undine_scene_set(scene, "domain.size", "1 0.6 0.4", &message) ||
                 undine_scene_set(scene, "domain.cells", "40", &message) ||
                 undine_scene_set(scene, "water.viscosity", "1e-6", &message) ||
                 undine_scene_set(scene, "fill.column.box", "0 0 0  0.3 0.5 0.4", &message) ||
                 undine_world_open(&world, scene, NULL, &message);
    for (int frame = 1; !failed && frame <= 12; frame++) {
        undine_mesh *surface = NULL;
        failed = undine_world_run(world, frame / 24.0, NULL, NULL, &message) ||
                 undine_world_mesh(world, "surface", &surface, &message);
        printf("frame %d: %d triangles\n", frame, undine_mesh_triangle_count(surface));
        undine_mesh_destroy(&surface);
    }
    if (failed) fprintf(stderr, "%s\n", message.text);
    undine_world_destroy(&world);
    undine_scene_destroy(&scene);
    return failed;
}
