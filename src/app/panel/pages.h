/* The panel's state, and the pages that it is made of. Pages only lay out and wish: the world changes between frames.
 */
#pragma once

#include "app/panel/calibration.h"
#include "app/panel/input_router.h"
#include "app/panel/layout.h"
#include "app/panel/panel.h"
#include "app/panel/preview.h"
#include "render/gl/gl.h"

typedef enum { PAGE_SCENES, PAGE_SETTINGS, PAGE_CAMERA, PAGE_DEVICE, PAGE_SAVE, PAGES } Page;

typedef enum {
    WISH_SET,
    WISH_ANIMATE,
    WISH_ADD,
    WISH_REMOVE,
    WISH_RAISE,
    WISH_REVERT,
    WISH_PLAY,
    WISH_OPEN,
    WISH_SAVE,
    WISH_QUALITY,
    WISH_DEVICE,
    WISH_CAMERA
} WishKind;

enum { MOST_WISHES = 4, MOST_CAMERAS = 16 };

typedef struct {
    WishKind kind;
    char name[ADDRESS_SIZE], text[VALUE_SIZE]; /* a key and its value; or a file, in the text */
    const Section *section;
    int index;
} Wish;

/* Means over the last moments. */
typedef struct {
    Stage stages[MAX_STAGES];
    int count;
    double frame_seconds;
    double summed_seconds; /* these two are of the mean that is being taken */
    int frames;
} Timings;

struct Panel {
    Source *source;
    SDL_Window *window;
    PanelLayout layout;
    InputRouter router;
    Transport transport;
    bool is_open, was_opened;
    Page page;
    double last_frame, last_touched; /* wall time */
    uint64_t looks, drawn_looks;     /* hashes of the last frame, and of the one in the texture */
    Texture texture;

    Wish wishes[MOST_WISHES];
    int wish_count;
    SDL_Keycode key;
    char message[sizeof(Error)], help[1024];
    bool is_refusal;

    const Section *section;
    int member;
    char search[VALUE_SIZE], open_key[ADDRESS_SIZE];
    char held_key[ADDRESS_SIZE]; /* whose control is being moved, and shows `held` meanwhile */
    Value held;
    double hue, saturation; /* which grey and black would forget */
    int stop;               /* of the open gradient */
    double grabbed_at;      /* along it, until the pointer moves */

    char save_name[VALUE_SIZE], open_name[VALUE_SIZE], replacing[PATH_SIZE];
    Device devices[MAX_DEVICES];
    CameraInfo cameras[MOST_CAMERAS];
    int device_count, camera_count;
    Timings timings;
    Preview preview;
    Calibration calibration;
};

static inline const Scene *panel_scene(const Panel *panel)
{
    return panel->source->show->world->written;
}

/* wishes.c. `text` may be NULL. The caller may fill in the rest. */
Wish *panel_wish(Panel *panel, WishKind kind, const char *text);
void panel_grant_wishes(Panel *panel);
void panel_say(Panel *panel, bool is_refusal, const char *format, ...) PRINTF_LIKE(3);

/* page_settings.c. `name` is as after --set, less the key. */
void settings_page(Panel *panel);
void settings_go_to(Panel *panel, const char *name);

/* page_files.c */
void scenes_page(Panel *panel);
void save_page(Panel *panel);

/* page_camera.c. Its head stays in place while the rest scrolls. */
void camera_page_head(Panel *panel);
void camera_page(Panel *panel);
void camera_page_refresh(Panel *panel);

/* page_device.c */
void device_page(Panel *panel);
void device_page_refresh(Panel *panel);

/* rows.c. A key's controls, made from its row in the table. */
void key_row(Panel *panel, Address address);

/* colours.c. The first two fill an area, and the others add rows. */
void colour_swatch(const PanelLayout *layout, Area area, const double colour[3]);
void gradient_swatch(Area area, const Gradient *gradient);
Change colour_editor(Panel *panel, double colour[3]);
Change gradient_editor(Panel *panel, Gradient *gradient);
