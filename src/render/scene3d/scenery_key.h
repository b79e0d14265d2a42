/* All that the floor and the sky depend on, apart from the fluid. While it stays the same they are drawn only once. */
#pragma once

#include <string.h>

#include "render/render_frame.h"
#include "render/render_target.h"

typedef struct {
    ViewCamera camera;
    LookSettings look;
    ViewSettings view;
    int width, height, transparent, path;
    const Texture *texture;
    int64_t obstacle_changes, environment_changes;
} SceneryKey;

/* Makes the key that of this picture, and tells whether it was that already. Obstacles that move do not count. */
static inline bool scenery_key_update(SceneryKey *key, const RenderFrame *frame, RenderTarget target)
{
    const WorldView *view = &frame->view;
    SceneryKey now;
    memset(&now, 0, sizeof now);
    now.camera = frame->scene3d.camera;
    memcpy(&now.look, &view->scene->look, sizeof now.look);
    memcpy(&now.view, &view->scene->view, sizeof now.view);
    now.width = target.width;
    now.height = target.height;
    now.transparent = target.transparent;
    now.path = (int)frame->scene3d.path;
    now.texture = target.texture;
    now.obstacle_changes = any_obstacle_has_moved(view->shapes) ? -1 : view->shapes->obstacle_changes;
    now.environment_changes = frame->scene3d.pbr.map.changes;
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one slower picture
    const bool same = memcmp(&now, key, sizeof now) == 0;
    memcpy(key, &now, sizeof now);
    return same;
}
