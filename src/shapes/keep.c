/* Shapes in a checkpoint: how they move, and what is painted. The rest follows from the scene. */
#include "shapes/shapes.h"

static void keep_movement(Movement *movement, Archive *archive)
{
    KEEP(archive, "keys", movement->keys);
    KEEP(archive, "keys_speed", movement->keys_speed);
    KEEP(archive, "lag", movement->lag);
    KEEP(archive, "velocity", movement->velocity);
    KEEP(archive, "spin", movement->spin);
    KEEP(archive, "spun", movement->spun);
    KEEP(archive, "fastest", movement->fastest);
    KEEP(archive, "turn", movement->turn);
    KEEP(archive, "pull", movement->pull);
    archive_keep_flag(archive, "moves", &movement->moves);
    archive_keep_flag(archive, "has_moved", &movement->has_moved);
}

static void keep_painting(Shapes *shapes, Archive *archive)
{
    Error error;
    const Picture *picture = &shapes->stencils[STENCIL_PAINTING].picture;
    bool is_painted = picture->rgba != NULL;
    archive_keep_flag(archive, "is_painted", &is_painted);
    if (archive_reads(archive)) shapes_clear_painting(shapes);
    if (is_painted && !picture->rgba &&
        !shapes_replace_painting(shapes, &(Picture){1, 1, (uint8_t[4]){1, 1, 1, 1}}, &error))
        archive_fail(archive, &error);
    if (is_painted) archive_keep(archive, "painting", picture->rgba, picture_bytes(picture));
}

void shapes_keep(Shapes *shapes, Archive *archive)
{
    KEEP(archive, "time", shapes->time);
    archive_keep_flag(archive, "any_moves", &shapes->any_moves);
    for (int i = 0; i < shapes->scene->obstacles.count; i++) keep_movement(&shapes->movements[i], archive);
    keep_painting(shapes, archive);
    /* A mesh whose size changes keeps its lattice for a while. */
    for (Stencil *stencil = shapes->stencils; stencil < shapes->stencils + shapes->stencil_count; stencil++) {
        if (!stencil->cast) continue;
        double texel = stencil->cast->texel;
        archive_keep(archive, "texel", &texel, sizeof texel);
        stencil->cast->kept_texel = archive_reads(archive) ? texel : 0;
        stencil->is_stale |= archive_reads(archive);
    }
    if (!archive_reads(archive) || !archive_require(archive, shapes->time >= 0 && shapes->time < 1e12, "time")) return;
    Error error;
    shapes->cells = 0; /* so that nothing counts as having moved by this */
    if (!shapes_refresh(shapes, &error)) archive_fail(archive, &error);
}
