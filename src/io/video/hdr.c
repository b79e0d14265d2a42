/* Light is in units of HDR's reference white, which becomes sRGB's white. Shadows and midtones keep their level, and
 * highlights are compressed to fit. The brightest channel sets the gain of all three, which keeps the hue. */
#include "io/video/hdr.h"

#include <libavutil/mastering_display_metadata.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/srgb.h"

enum { LEVELS = 4096 };
static const double reference_white = 203, usual_peak = 1000, pq_peak = 10000; /* cd/m² */

/* All tables but the first are indexed by the square root of a share, which spaces their entries evenly to the eye. */
struct HdrToneMap {
    float decode[LEVELS];    /* from the signal to light; for HLG, to scene light from 0 to 1 */
    float hlg_gain[LEVELS];  /* from scene luminance to the gain that makes it display light */
    float tone_gain[LEVELS]; /* by the brightest channel over `peak` */
    uint8_t encode[LEVELS];  /* from light to sRGB */
    const float (*to_srgb)[3];
    float peak;
    bool is_hlg;
};

static const double pq_m1 = 2610.0 / 16384, pq_m2 = 2523.0 / 32, pq_c1 = 107.0 / 128, pq_c2 = 2413.0 / 128,
                    pq_c3 = 2392.0 / 128;

static double pq_to_nits(double signal)
{
    const double power = pow(signal, 1 / pq_m2);
    return pq_peak * pow(fmax(power - pq_c1, 0) / (pq_c2 - pq_c3 * power), 1 / pq_m1);
}

static double nits_to_pq(double nits)
{
    const double power = pow(nits / pq_peak, pq_m1);
    return pow((pq_c1 + pq_c2 * power) / (1 + pq_c3 * power), pq_m2);
}

static double hlg_to_scene(double signal)
{
    const double a = 0.17883277, b = 1 - 4 * a, c = 0.5 - a * log(4 * a);
    return signal <= 0.5 ? signal * signal / 3 : (exp((signal - c) / a) + b) / 12;
}

/* The curve of ITU-R BT.2390, on PQ's scale. Above a knee it is a cubic that leaves with a slope of 1, and reaches
 * white at the peak with a slope of 0: white - (white - knee) (1 - t)³, where t runs from the knee to the peak. */
static double compress(double nits, double peak_nits)
{
    const double signal = nits_to_pq(nits), white = nits_to_pq(reference_white), peak = nits_to_pq(peak_nits);
    const double knee = 1.5 * white - 0.5 * peak;
    return signal <= knee ? nits : pq_to_nits(white - (white - knee) * pow((peak - signal) / (peak - knee), 3));
}

/* HLG is shown as on a display of 1000 cd/m². PQ may state its brightest pixel, or the display that it was made on. */
static double peak_of(const AVFrame *frame)
{
    const AVFrameSideData *content = av_frame_get_side_data(frame, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL),
                          *display = av_frame_get_side_data(frame, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA);
    double peak = content ? ((const AVContentLightMetadata *)content->data)->MaxCLL : 0;
    const AVMasteringDisplayMetadata *mastering = display ? (const AVMasteringDisplayMetadata *)display->data : NULL;
    if (peak == 0 && mastering && mastering->has_luminance) peak = av_q2d(mastering->max_luminance);
    return frame->color_trc == AVCOL_TRC_SMPTE2084 && peak > 0 ? clamp(peak, reference_white + 1, pq_peak) : usual_peak;
}

bool hdr_needs_tone_map(const AVFrame *frame)
{
    return frame->color_trc == AVCOL_TRC_ARIB_STD_B67 || frame->color_trc == AVCOL_TRC_SMPTE2084;
}

HdrToneMap *hdr_tone_map_create(const AVFrame *frame)
{
    static const float from_bt2020[3][3] = {
        {1.6605F, -0.5876F, -0.0729F}, {-0.1246F, 1.1329F, -0.0083F}, {-0.0182F, -0.1006F, 1.1188F}};
    static const float from_p3[3][3] = {{1.2249F, -0.2249F, 0}, {-0.0421F, 1.0421F, 0}, {-0.0196F, -0.0786F, 1.0982F}};
    static const float from_bt709[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    HdrToneMap *map = malloc(sizeof *map);
    if (!map) return NULL;
    const double peak = peak_of(frame);
    map->peak = (float)(peak / reference_white);
    map->is_hlg = frame->color_trc == AVCOL_TRC_ARIB_STD_B67;
    map->to_srgb = frame->color_primaries == AVCOL_PRI_BT709      ? from_bt709
                   : frame->color_primaries == AVCOL_PRI_SMPTE432 ? from_p3
                                                                  : from_bt2020;
    for (int i = 0; i < LEVELS; i++) {
        const double signal = i / (LEVELS - 1.0), share = signal * signal;
        map->decode[i] = (float)(map->is_hlg ? hlg_to_scene(signal) : pq_to_nits(signal) / reference_white);
        /* HLG's system gamma of 1.2 acts on luminance: display light = peak · luminance^0.2 · scene light. */
        map->hlg_gain[i] = map->peak * (float)pow(share, 0.2);
        map->tone_gain[i] = i ? (float)(compress(share * peak, peak) / (share * peak)) : 1;
        map->encode[i] = (uint8_t)lround(255 * linear_to_srgb(share));
    }
    return map;
}

static int index_of(float share)
{
    return (int)(sqrtf(share < 0 ? 0 : share > 1 ? 1 : share) * (LEVELS - 1) + 0.5F);
}

/* Colours outside sRGB's gamut are clipped. */
static void map_pixel(const HdrToneMap *map, const uint16_t signal[4], uint8_t result[4])
{
    float wide[3], light[3], brightest = 0;
    for (int k = 0; k < 3; k++) wide[k] = map->decode[signal[k] / (0x10000 / LEVELS)];
    const float exposure =
        map->is_hlg ? map->hlg_gain[index_of(0.2627F * wide[0] + 0.678F * wide[1] + 0.0593F * wide[2])] : 1;
    for (int k = 0; k < 3; k++) {
        const float *row = map->to_srgb[k];
        light[k] = exposure * (row[0] * wide[0] + row[1] * wide[1] + row[2] * wide[2]);
        brightest = light[k] > brightest ? light[k] : brightest;
    }
    const float gain = brightest > map->peak ? 1 / brightest : map->tone_gain[index_of(brightest / map->peak)];
    for (int k = 0; k < 3; k++) result[k] = map->encode[index_of(gain * light[k])];
    result[3] = (uint8_t)(signal[3] >> 8);
}

void hdr_tone_map_apply(const HdrToneMap *map, AVFrame *frame)
{
    for (int y = 0; y < frame->height; y++) {
        uint8_t *row = frame->data[0] + (ptrdiff_t)y * frame->linesize[0];
        for (int x = 0; x < frame->width; x++) {
            uint16_t signal[4];
            memcpy(signal, row + 8 * x, sizeof signal);
            map_pixel(map, signal, row + 4 * x);
        }
    }
}
