#include "app/runtime/show_check.h"

#include "io/system/log.h"

static void report_sea(Show *show, bool is_limited)
{
    if (show->has_reported_sea_limit || !is_limited) return;
    show->has_reported_sea_limit = true;
    log_note(
        "the sea's flow was too fast or its waves too high for its depth, and is limited; a deeper sea bears more");
}

/* A window that met NaN reset the fluid a little later, so a replay with a reset to come goes on past a NaN. */
static bool may_pass_nan(const Show *show)
{
    return show->replay && input_reader_resets_later(show->replay);
}

bool show_check_now(Show *show, double *max_speed, Error *error)
{
    double limited;
    report_sea(show, !undine_world_measure(show->handle, "sea_limited", &limited, NULL) && limited != 0);
    return (CALL(error, undine_world_wait, show->handle) || may_pass_nan(show)) &&
           CALL(error, undine_world_measure, show->handle, "max_speed", max_speed);
}

void show_begin_check(Show *show)
{
    health_begin(&show->handle->health, show->world);
}

static bool end_check(Show *show, Error *error)
{
    const bool good = health_end(&show->handle->health, show->world, error);
    report_sea(show, show->handle->health.sea_is_limited);
    return good;
}

bool show_end_check(Show *show, Error *error)
{
    return end_check(show, error) || (may_pass_nan(show) && compute_check(show->compute, error));
}

bool show_check_late(Show *show, Error *error)
{
    if (!end_check(show, error)) return false;
    show_begin_check(show);
    return true;
}
