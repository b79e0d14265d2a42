/* Shapes in a checkpoint: the obstacles' motion and the painting. The rest follows from the scene. */
#include "sim/shapes/shapes.h"

static void serialize_motion(ObstacleMotion *motion, const Part *part, Archive *archive)
{
    SERIALIZE(archive, "keys", motion->keys);
    SERIALIZE(archive, "keys_speed", motion->prescribed_speed);
    SERIALIZE(archive, "lag", motion->lag);
    SERIALIZE(archive, "velocity", motion->velocity);
    SERIALIZE(archive, "spin", motion->angular_velocity);
    SERIALIZE(archive, "spun", motion->spin_angle);
    SERIALIZE(archive, "fastest", motion->max_speed);
    SERIALIZE(archive, "turn", motion->orientation);
    SERIALIZE(archive, "pull", motion->pull);
    archive_serialize_flag(archive, "moves", &motion->moves);
    archive_serialize_flag(archive, "has_moved", &motion->has_moved);
    if (isnan(part->return_after)) return;
    SERIALIZE(archive, "dragged", motion->dragged);
    SERIALIZE(archive, "away_seconds", motion->away_seconds);
}

static void serialize_painting(Shapes *shapes, Archive *archive)
{
    Error error;
    const Picture *picture = &shapes->sdfs[SDF_PAINTING].picture;
    bool is_painted = picture->rgba != NULL;
    archive_serialize_flag(archive, "is_painted", &is_painted);
    if (archive_reads(archive)) shapes_clear_painting(shapes);
    if (is_painted && !picture->rgba &&
        !shapes_replace_painting(shapes, &(Picture){1, 1, (uint8_t[4]){1, 1, 1, 1}}, &error))
        archive_fail(archive, &error);
    if (is_painted) archive_serialize(archive, "painting", picture->rgba, picture_bytes(picture));
}

void shapes_serialize(Shapes *shapes, Archive *archive)
{
    SERIALIZE(archive, "time", shapes->time);
    archive_serialize_flag(archive, "any_moves", &shapes->any_moves);
    for (int i = 0; i < shapes->scene->obstacles.count; i++)
        serialize_motion(&shapes->obstacle_motions[i], &shapes->scene->obstacles.at[i], archive);
    serialize_painting(shapes, archive);
    /* A mesh's texel size follows its scale with hysteresis, so it is state too. */
    for (Sdf *sdf = shapes->sdfs; sdf < shapes->sdfs + shapes->sdf_count; sdf++) {
        if (!sdf->mesh_sdf) continue;
        double texel = sdf->mesh_sdf->texel;
        archive_serialize(archive, "texel", &texel, sizeof texel);
        sdf->mesh_sdf->restored_texel = archive_reads(archive) ? texel : 0;
        sdf->is_stale |= archive_reads(archive);
    }
    if (!archive_reads(archive) || !archive_require(archive, shapes->time >= 0 && shapes->time < 1e12, "time")) return;
    Error error;
    shapes->device_moves_bodies = false;
    shapes->cells = 0; /* so that the refresh does not mistake the restored sizes for motion */
    if (!shapes_refresh(shapes, &error)) archive_fail(archive, &error);
}
