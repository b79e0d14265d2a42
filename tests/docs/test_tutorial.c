/* Follows docs/tutorial.md as a reader would, and follows every link of the manual. */
#include <ctype.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "support/commands.h"

enum { LARGEST_PAGE = 1 << 20, MAX_PAGES = 64, WIDTH = 160, HEIGHT = 90 };

static char *read_text(const char *path)
{
    Error error;
    size_t size;
    char *text = file_read(path, LARGEST_PAGE, &size, &error);
    assert_ok(text, error);
    return text;
}

/* ---- Markdown ---- */

typedef struct {
    char *text, *rest;
    const char *language; /* of the fenced block that the last line is in; NULL for prose */
    int block_count;      /* fenced blocks that have begun */
} Markdown;

static Markdown markdown_open(const char *path)
{
    char *text = read_text(path);
    return (Markdown){.text = text, .rest = text};
}

/* Gives the next line that is not a fence, or NULL at the end. The caller then frees `text`. */
static char *markdown_next_line(Markdown *page)
{
    for (char *line; (line = strsep(&page->rest, "\n"));) {
        const char *start = line + strspn(line, " ");
        if (strncmp(start, "```", 3) != 0) return line;
        page->language = page->language ? NULL : start + 3;
        page->block_count += page->language != NULL;
    }
    return NULL;
}

static bool markdown_is_in(const Markdown *page, const char *language)
{
    return page->language && strcmp(page->language, language) == 0;
}

/* ---- The tutorial ---- */

/* Stands in for ./run. It makes grids and pictures small, and closes a window after a second. */
static const char run_script[] = "#!/bin/sh\n"
                                 "case $1 in\n"
                                 "scenes | check) exec undine \"$@\" ;;\n"
                                 "render) exec undine \"$@\" --quality low --size 160x90 ;;\n"
                                 "*) SDL_VIDEODRIVER=offscreen exec undine \"$@\" --quality low --size 160x90 "
                                 "--seconds 1 ;;\n"
                                 "esac\n";

/* Appends each `ini` block to hello.ini and runs each line of an `sh` block, in the page's order. The scene as it
 * stands after the nth `ini` block is also kept as stage-n.ini, and all that the commands print as printed.txt. */
static int follow_the_tutorial(void **state)
{
    scratch_file("run", run_script);
    expect_run(0, "", "chmod +x run");
    Markdown page = markdown_open(SOURCE_DIR "/docs/tutorial.md");
    int stage = 0, stage_block = 0;
    for (const char *line; (line = markdown_next_line(&page));) {
        if (markdown_is_in(&page, "sh")) expect_run(0, "", "{ %s\n} >>printed.txt", line);
        if (!markdown_is_in(&page, "ini")) continue;
        if (stage_block != page.block_count) stage++;
        stage_block = page.block_count;
        scratch_file("line.txt", line);
        expect_run(0, "", "{ cat line.txt && echo; } >>hello.ini && cp hello.ini stage-%d.ini", stage);
    }
    free(page.text);
    return 0;
}

typedef struct {
    uint8_t rgb[HEIGHT][WIDTH][3];
} Still;

static Still still_of(const char *film, double seconds)
{
    expect_run(0, "", "ffmpeg -v error -y -ss %g -i %s -frames:v 1 -pix_fmt rgb24 -f rawvideo still.rgb", seconds,
               film);
    Still still;
    FILE *file = fopen(scratch_path("still.rgb"), "rb");
    assert_non_null(file);
    assert_int_equal(fread(&still, sizeof still, 1, file), 1);
    fclose(file);
    return still;
}

typedef enum { BLACK, GREY, WHITE, AMBER, BLUE, ROSE, OTHER } Hue;

static Hue hue_of(const uint8_t *rgb)
{
    const int red = rgb[0], green = rgb[1], blue = rgb[2];
    if (abs(red - green) < 25 && abs(green - blue) < 25) return green < 30 ? BLACK : green < 160 ? GREY : WHITE;
    if (red > green + 15 && green > blue + 15) return AMBER;
    if (blue > green + 15 && green > red + 15) return BLUE;
    if (red > blue + 15 && blue > green + 15) return ROSE;
    return OTHER;
}

/* The fraction of a box that has this hue. The box is in the scene's metres, and a pixel is a centimetre. */
static double coverage(const Still *still, Hue hue, double left, double bottom, double right, double top)
{
    int pixels = 0, matches = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            const double across = (x + 0.5) / 100, up = (HEIGHT - y - 0.5) / 100;
            if (across < left || across > right || up < bottom || up > top) continue;
            pixels++;
            matches += hue_of(still->rgb[y][x]) == hue;
        }
    return (double)matches / pixels;
}

static void the_commands_print_what_the_page_says(void **state)
{
    expect_run(0, "", "grep -q '^ink ' printed.txt && grep -q '^tank ' printed.txt");
    expect_run(0, "", "grep -q '^text = .*HELLO' printed.txt && grep -q '^ambient = 293$' printed.txt");
}

static void the_first_scene_is_a_plume_that_rises(void **state)
{
    expect_run(0, "", "./run render stage-1.ini -o plume.mp4 --seconds 3 --fps 2");
    const Still early = still_of("plume.mp4", 0), late = still_of("plume.mp4", 2.5);
    assert_between(coverage(&early, AMBER, 0.78, 0.06, 0.82, 0.1), 0.9, 1);
    assert_between(coverage(&early, BLACK, 0, 0.4, 1.6, 0.9), 1, 1);
    assert_between(coverage(&late, AMBER, 0.7, 0.4, 0.9, 0.9), 0.3, 1);
}

static void the_second_scene_has_letters_and_three_plumes(void **state)
{
    expect_run(0, "", "./run render stage-2.ini -o letters.mp4 --seconds 1 --fps 1");
    const Still still = still_of("letters.mp4", 0);
    assert_between(coverage(&still, GREY, 0.3, 0.38, 1.3, 0.57), 0.4, 0.7);
    assert_between(coverage(&still, BLUE, 0.43, 0.06, 0.47, 0.1), 0.9, 1);
    assert_between(coverage(&still, AMBER, 0.78, 0.06, 0.82, 0.1), 0.9, 1);
    assert_between(coverage(&still, ROSE, 1.13, 0.06, 1.17, 0.1), 0.9, 1);
}

static void the_film_shows_bright_letters_and_a_moving_emitter(void **state)
{
    expect_run(0, "h264,240", PROBE "codec_name,nb_read_frames hello.mp4");
    const Still start = still_of("hello.mp4", 0), turn = still_of("hello.mp4", 2), back = still_of("hello.mp4", 4);
    assert_between(coverage(&start, WHITE, 0.3, 0.38, 1.3, 0.57), 0.4, 0.7);
    assert_between(coverage(&start, AMBER, 0.98, 0.06, 1.02, 0.1), 0, 0);
    assert_between(coverage(&turn, AMBER, 0.98, 0.06, 1.02, 0.1), 0.9, 1);
    assert_between(coverage(&back, AMBER, 0.58, 0.06, 0.62, 0.1), 0.9, 1);
}

static void the_saved_performance_becomes_a_film_of_the_same_scene(void **state)
{
    const Still still = still_of("take.mp4", 0);
    assert_between(coverage(&still, WHITE, 0.3, 0.38, 1.3, 0.57), 0.4, 0.7);
    assert_between(coverage(&still, BLUE, 0.43, 0.06, 0.47, 0.1), 0.9, 1);
}

/* ---- Links ---- */

/* GitHub's anchor for a heading: lower case, with hyphens for spaces, and without other punctuation. */
static bool heading_has_anchor(const char *heading, const char *anchor)
{
    for (const char *at = heading + strspn(heading, "# "); *at; at++) {
        if (ispunct((unsigned char)*at) && *at != '-' && *at != '_') continue;
        if (*anchor++ != (*at == ' ' ? '-' : tolower((unsigned char)*at))) return false;
    }
    return *anchor == 0;
}

static bool page_has_anchor(const char *path, const char *anchor)
{
    Markdown page = markdown_open(path);
    bool found = false;
    for (const char *line; !found && (line = markdown_next_line(&page));)
        found = !page.language && line[0] == '#' && heading_has_anchor(line, anchor);
    free(page.text);
    return found;
}

/* The pages that links have led to, by their real paths, and the number of links that led nowhere. */
typedef struct {
    char pages[MAX_PAGES][PATH_MAX];
    int page_count, broken_count;
} Crawl;

static bool crawl_has(const Crawl *crawl, const char *real_path)
{
    for (int i = 0; i < crawl->page_count; i++)
        if (strcmp(crawl->pages[i], real_path) == 0) return true;
    return false;
}

static void crawl_add(Crawl *crawl, const char *real_path)
{
    if (crawl_has(crawl, real_path)) return;
    assert_true(crawl->page_count < MAX_PAGES);
    snprintf(crawl->pages[crawl->page_count++], PATH_MAX, "%s", real_path);
}

/* `target` is a path from the page `from`, an anchor behind a #, or both. */
static bool follow_link(Crawl *crawl, const char *from, const char *target)
{
    const int path_length = (int)strcspn(target, "#");
    const int prefix_length = (int)(path_length ? (size_t)(strrchr(from, '/') + 1 - from) : strlen(from));
    char path[2 * PATH_MAX], real_path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s%.*s", prefix_length, from, path_length, target);
    if (!realpath(path, real_path)) return false;
    const char *suffix = strrchr(real_path, '.');
    if (suffix && strcmp(suffix, ".md") == 0) crawl_add(crawl, real_path);
    return !target[path_length] || page_has_anchor(real_path, target + path_length + 1);
}

static void follow_links_of(Crawl *crawl, const char *path)
{
    Markdown page = markdown_open(path);
    for (char *line; (line = markdown_next_line(&page));)
        while (!page.language && line && (line = strstr(line, "]("))) {
            line += 2;
            const char *target = strsep(&line, ")");
            if (strstr(target, "://") || follow_link(crawl, path, target)) continue;
            print_message("%s: the link to %s is broken\n", path, target);
            crawl->broken_count++;
        }
    free(page.text);
}

static Crawl crawl_start(const char *path)
{
    Crawl crawl = {0};
    char real_path[PATH_MAX];
    assert_non_null(realpath(path, real_path));
    crawl_add(&crawl, real_path);
    return crawl;
}

static void a_missing_page_or_anchor_is_noticed(void **state)
{
    scratch_file("other.md", "## `[A]` heading, too\n```sh\n# comment\n```\n");
    Crawl crawl = crawl_start(scratch_file("first.md", "# Top\n[sound](#top) [sound](other.md#a-heading-too)\n"
                                                       "[broken](gone.md) [broken](#to) [broken](other.md#comment)\n"));
    follow_links_of(&crawl, crawl.pages[0]);
    assert_int_equal(crawl.page_count, 2);
    assert_int_equal(crawl.broken_count, 3);
}

static void every_link_and_anchor_resolves(void **state)
{
    Crawl crawl = crawl_start(SOURCE_DIR "/README.md");
    for (int i = 0; i < crawl.page_count; i++) follow_links_of(&crawl, crawl.pages[i]);
    assert_int_equal(crawl.broken_count, 0);
}

static void check_lists_every_page(const char *index)
{
    Crawl crawl = crawl_start(index);
    follow_links_of(&crawl, crawl.pages[0]);
    glob_t pages;
    assert_int_equal(glob(SOURCE_DIR "/docs/*.md", 0, NULL, &pages), 0);
    assert_int_equal(glob(SOURCE_DIR "/docs/*/*.md", GLOB_APPEND, NULL, &pages), 0);
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        char real_path[PATH_MAX];
        if (!realpath(pages.gl_pathv[i], real_path) || !crawl_has(&crawl, real_path))
            stop_test(__FILE__, __LINE__, "%s has no link to %s", index, pages.gl_pathv[i]);
    }
    globfree(&pages);
}

static void the_index_and_the_readme_list_every_page(void **state)
{
    check_lists_every_page(SOURCE_DIR "/docs/README.md");
    check_lists_every_page(SOURCE_DIR "/README.md");
}

int main(void)
{
    const struct CMUnitTest links[] = {
        cmocka_unit_test(a_missing_page_or_anchor_is_noticed),
        cmocka_unit_test(every_link_and_anchor_resolves),
        cmocka_unit_test(the_index_and_the_readme_list_every_page),
    };
    const struct CMUnitTest tutorial[] = {
        cmocka_unit_test(the_commands_print_what_the_page_says),
        cmocka_unit_test(the_first_scene_is_a_plume_that_rises),
        cmocka_unit_test(the_second_scene_has_letters_and_three_plumes),
        cmocka_unit_test(the_film_shows_bright_letters_and_a_moving_emitter),
        cmocka_unit_test(the_saved_performance_becomes_a_film_of_the_same_scene),
    };
    const int failed_links = cmocka_run_group_tests(links, NULL, NULL);
    return failed_links + cmocka_run_group_tests(tutorial, follow_the_tutorial, NULL);
}
