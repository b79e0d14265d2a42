#include "app/panel/preview.h"

#include <stdlib.h>

#include "core/base/homography.h"
#include "core/base/numbers.h"

enum { TINT_OPACITY = 115 }; /* of 255, where the mask is whole */
static const uint8_t tint[3] = {0, 220, 255};

#define COLOUR_RIM 0x000000a0U

/* Each texel is the mean of four pixels, which keeps the cost the same for a camera of any size. */
static void shrink_and_tint(const Picture *from, const Picture *to, bool is_tinted)
{
    uint8_t *texel = to->rgba;
    for (int y = 0; y < to->height; y++)
        for (int x = 0; x < to->width; x++, texel += 4) {
            int sums[4] = {0};
            for (int sample = 0; sample < 4; sample++) {
                const int column = (4 * x + 1 + 2 * (sample % 2)) * from->width / (4 * to->width);
                const int row = (4 * y + 1 + 2 * (sample / 2)) * from->height / (4 * to->height);
                const uint8_t *pixel = from->rgba + 4 * ((size_t)row * from->width + column);
                for (int channel = 0; channel < 4; channel++) sums[channel] += pixel[channel];
            }
            const int opacity = is_tinted ? sums[3] * TINT_OPACITY / (4 * 255) : 0;
            for (int channel = 0; channel < 3; channel++)
                texel[channel] = (uint8_t)((sums[channel] / 4 * (255 - opacity) + tint[channel] * opacity) / 255);
            texel[3] = 255;
        }
}

static bool upload(Preview *preview, const CameraInput *camera, bool is_tinted, Error *error)
{
    Picture small = {(int)preview->area.width, (int)preview->area.height, NULL};
    if (preview->camera == camera && preview->pictures_seen == camera->pictures_seen &&
        preview->is_tinted == is_tinted && preview->texture.width == small.width &&
        preview->texture.height == small.height)
        return true;
    if (!texture_shape(&preview->texture, small.width, small.height, GL_RGBA8, error)) return false;
    small.rgba = malloc(picture_bytes(&small));
    if (!small.rgba) return OUT_OF_MEMORY(error);
    shrink_and_tint(&camera->whole, &small, is_tinted);
    texture_upload(&preview->texture, GL_RGBA, GL_UNSIGNED_BYTE, small.width, small.rgba);
    free(small.rgba);
    preview->camera = camera;
    preview->pictures_seen = camera->pictures_seen;
    preview->is_tinted = is_tinted;
    preview->uploads++;
    return true;
}

bool preview_lay_out(Preview *preview, PanelLayout *layout, const CameraInput *camera, float tallest, bool shows_mask,
                     Error *error)
{
    const float aspect = (float)camera->whole.width / (float)camera->whole.height;
    const float height = fminf((layout->right - layout->left) / aspect, tallest);
    const Area row = layout_take(layout, fmaxf(roundf(height), 1));
    const float width = fmaxf(roundf(height * aspect), 1);
    preview->area = (Area){row.x + floorf((row.width - width) / 2), row.y, width, row.height};
    if (!upload(preview, camera, shows_mask && camera->has_mask, error)) return false;
    layout->scope = "Camera";
    layout_name_area(layout, preview->area, "preview");
    gui_fill(row, COLOUR_WELL, 0);
    gui_image(preview->area, preview->texture.name, 0);
    return true;
}

void preview_release(Preview *preview)
{
    texture_release(&preview->texture);
}

void preview_to_pixel(const Preview *preview, const float position[2], float pixel[2])
{
    pixel[0] = preview->area.x + position[0] * preview->area.width;
    pixel[1] = preview->area.y + position[1] * preview->area.height;
}

void preview_line(const Preview *preview, const PanelLayout *layout, const float from[2], const float to[2],
                  GuiColour colour)
{
    float ends[2][2];
    preview_to_pixel(preview, from, ends[0]);
    preview_to_pixel(preview, to, ends[1]);
    gui_line(ends[0], ends[1], preview->area, COLOUR_RIM, 4 * layout->scale);
    gui_line(ends[0], ends[1], preview->area, colour, 2 * layout->scale);
}

void preview_outline_view(const Preview *preview, const PanelLayout *layout, const Framing *framing,
                          const float shown[4])
{
    /* The warp has no flip, which does no harm: `shown` is symmetric. */
    const float *crop = framing->warp.crop;
    const float left = fmaxf(fmaxf(shown[0], crop[0]), 0), top = fmaxf(fmaxf(shown[1], crop[1]), 0);
    const float right = fminf(fminf(shown[2], crop[2]), 1), bottom = fminf(fminf(shown[3], crop[3]), 1);
    if (left >= right || top >= bottom) return;
    float corners[4][2] = {{left, top}, {right, top}, {right, bottom}, {left, bottom}};
    for (int i = 0; i < 4; i++) {
        homography_map(framing->warp.to_camera.at, corners[i]);
        /* A side that lies on the picture's own would be half hidden. */
        for (int axis = 0; axis < 2; axis++) corners[i][axis] = 0.5F + 0.99F * (corners[i][axis] - 0.5F);
    }
    for (int i = 0; i < 4; i++) preview_line(preview, layout, corners[i], corners[(i + 1) % 4], COLOUR_TEXT);
}

/* Writes the gesture's name below the hand's lowest point. */
static void name_gesture(const Preview *preview, PanelLayout *layout, Gesture gesture, const float lowest[2])
{
    const Area whole = preview->area, size = gui_measure(gesture_name(gesture), 0);
    Area card = {.width = size.width + layout->gap, .height = size.height};
    card.x = roundf((float)clamp(lowest[0] - card.width / 2, whole.x, whole.x + whole.width - card.width));
    card.y = roundf((float)clamp(lowest[1] + layout->gap, whole.y, whole.y + whole.height - card.height));
    layout_fill(layout, card, COLOUR_RIM);
    layout_label(layout, card, ALIGN_CENTRE, COLOUR_WARNING, gesture_name(gesture));
}

void preview_mark_hands(const Preview *preview, PanelLayout *layout, const Framing *framing, const TrackedHands *hands)
{
    for (const TrackedHand *hand = hands->at; hand < hands->at + hands->count; hand++) {
        float pixels[HAND_LANDMARKS][2];
        int lowest = 0;
        for (int i = 0; i < HAND_LANDMARKS; i++) {
            float position[2] = {hand->landmarks[i][0], hand->landmarks[i][1]};
            framing_to_camera(framing, position);
            preview_to_pixel(preview, position, pixels[i]);
            if (pixels[i][1] > pixels[lowest][1]) lowest = i;
        }
        for (int finger = 0; finger < FINGERS; finger++) {
            for (int joint = knuckle_of(finger); joint <= tip_of(finger); joint++)
                gui_line(pixels[joint == knuckle_of(finger) ? WRIST : joint - 1], pixels[joint], preview->area,
                         COLOUR_WARNING, 1.5F * layout->scale);
            gui_disc(pixels[tip_of(finger)], 2 * layout->scale, preview->area, COLOUR_TEXT);
        }
        if (hand->gesture != GESTURE_NONE) name_gesture(preview, layout, hand->gesture, pixels[lowest]);
    }
}
