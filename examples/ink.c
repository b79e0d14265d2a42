/* Stirs ink, and draws it in letters.  cc ink.c $(pkg-config --cflags --libs undine) */
#include <stdio.h>
#include <undine/undine.h>

int main(void)
{
    static float dye[45][80][3];
    const char *settings[] = {"domain.cells=80", "smoke.dye_cells=80", "idle.brushes=0", NULL};
    undine_message message;
    undine_world *world;
    int shape[4], failed = undine_world_create(&world, "ink", settings, -1, &message);
    for (int step = 0; !failed && step < 40; step++) {
        const float x = 0.1F + 0.015F * (float)step;
        failed = undine_world_stroke(world, x, 0.5F, x + 0.015F, 0.5F, 1 / 60.0F, x, &message) ||
                 undine_world_step(world, &message);
    }
    failed = failed || undine_world_read(world, "dye", shape, dye[0][0], sizeof dye / sizeof(float), &message);
    for (int y = 44; !failed && y >= 0; y -= 2) {
        for (int x = 0; x < 80; x++) {
            const float sum = dye[y][x][0] + dye[y][x][1] + dye[y][x][2];
            putchar(" .+#"[(sum > 0.02F) + (sum > 0.2F) + (sum > 0.6F)]);
        }
        putchar('\n');
    }
    if (failed) fprintf(stderr, "%s\n", message.text);
    undine_world_destroy(&world);
    return failed;
}
