#include "io/video/png.h"

#include <libavutil/opt.h>
#include <string.h>

static void copy_pixels(const Picture *picture, bool with_alpha, AVFrame *frame)
{
    for (int y = 0; y < picture->height; y++) {
        const uint8_t *from = picture->rgba + (size_t)y * picture->width * 4;
        uint8_t *to = frame->data[0] + (size_t)y * frame->linesize[0];
        if (with_alpha)
            memcpy(to, from, (size_t)picture->width * 4);
        else
            for (int x = 0; x < picture->width; x++) memcpy(to + x * 3, from + x * 4, 3);
    }
}

AVPacket *png_encode(const Picture *picture, bool with_alpha, bool quick, Error *error)
{
    AVCodecContext *encoder =
        ffmpeg_encoder("png", picture->width, picture->height, with_alpha ? AV_PIX_FMT_RGBA : AV_PIX_FMT_RGB24, error);
    if (!encoder) return NULL;
    encoder->compression_level = quick ? 1 : 3;
    av_opt_set(encoder->priv_data, "pred", "up", 0);
    int code = avcodec_open2(encoder, NULL, NULL);
    AVFrame *frame = ffmpeg_frame_for(encoder);
    AVPacket *packet = av_packet_alloc();
    if (code >= 0 && frame && packet) {
        frame->sample_aspect_ratio = encoder->sample_aspect_ratio;
        copy_pixels(picture, with_alpha, frame);
        code = ffmpeg_encode_one(encoder, frame, packet);
    } else if (code >= 0) {
        code = AVERROR(ENOMEM);
    }
    if (code < 0) {
        ffmpeg_failed(code, "encode", "a PNG picture", error);
        av_packet_free(&packet);
    }
    av_frame_free(&frame);
    avcodec_free_context(&encoder);
    return packet;
}
