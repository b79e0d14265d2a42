#include "io/video/sound_encoder.h"

#include <libavutil/opt.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"

enum { BLOCK = 1024, BITS_PER_SECOND = 192000 };

static enum AVSampleFormat layout_for(const AVCodec *codec)
{
    return codec->id == AV_CODEC_ID_AAC    ? AV_SAMPLE_FMT_FLTP
           : codec->id == AV_CODEC_ID_OPUS ? AV_SAMPLE_FMT_FLT
                                           : AV_SAMPLE_FMT_S32;
}

bool sound_encoder_open(SoundEncoder *encoder, const char *name, const RecorderSettings *settings, int64_t first_frame,
                        Error *error)
{
    *encoder = (SoundEncoder){.source = settings->sound, .first = samples_in((double)first_frame / settings->fps)};
    if (!settings->sound.read) return true;
    const AVCodec *kind = avcodec_find_encoder_by_name(name);
    if (!kind) return FAIL(error, "FFmpeg has no %s encoder: " FFMPEG_CURE ", or write another format", name);
    AVCodecContext *codec = encoder->codec = avcodec_alloc_context3(kind);
    AVFrame *frame = encoder->frame = av_frame_alloc();
    encoder->packet = av_packet_alloc();
    if (!codec || !frame || !encoder->packet) return OUT_OF_MEMORY(error);
    frame->format = codec->sample_fmt = layout_for(kind);
    frame->sample_rate = codec->sample_rate = SOUND_RATE;
    frame->ch_layout = codec->ch_layout = (AVChannelLayout)AV_CHANNEL_LAYOUT_STEREO;
    codec->time_base = (AVRational){1, SOUND_RATE};
    codec->bit_rate = BITS_PER_SECOND;
    codec->flags |= AV_CODEC_FLAG_GLOBAL_HEADER | AV_CODEC_FLAG_BITEXACT;
    if (settings->live && kind->id == AV_CODEC_ID_AAC) av_opt_set(codec->priv_data, "aac_coder", "fast", 0);
    const int code = avcodec_open2(codec, kind, NULL);
    if (code < 0) return ffmpeg_failed(code, "start the sound's encoder for", settings->path, error);
    frame->nb_samples = codec->frame_size ? codec->frame_size : BLOCK;
    ASSERT(frame->nb_samples <= BLOCK);
    return av_frame_get_buffer(frame, 0) >= 0 || OUT_OF_MEMORY(error);
}

void sound_encoder_close(SoundEncoder *encoder)
{
    avcodec_free_context(&encoder->codec);
    av_frame_free(&encoder->frame);
    av_packet_free(&encoder->packet);
}

/* Clips to full scale. A NaN, which a file of floats may hold and AAC refuses, becomes silence. */
static void put_sample(AVFrame *frame, int index, int channel, float sample)
{
    const double level = isnan(sample) ? 0 : clamp(sample, -1, 1);
    switch (frame->format) {
    case AV_SAMPLE_FMT_FLTP: ((float *)frame->data[channel])[index] = (float)level; break;
    case AV_SAMPLE_FMT_FLT: ((float *)frame->data[0])[2 * index + channel] = (float)level; break;
    default: ((int32_t *)frame->data[0])[2 * index + channel] = (int32_t)lrint(level * INT32_MAX);
    }
}

static int send_block(SoundEncoder *encoder, int count)
{
    AVFrame *frame = encoder->frame;
    const int code = av_frame_make_writable(frame);
    if (code < 0) return code;
    StereoSample samples[BLOCK];
    encoder->source.read(encoder->source.context, encoder->first + encoder->taken, samples, count);
    for (int i = 0; i < count; i++) {
        put_sample(frame, i, 0, samples[i].left);
        put_sample(frame, i, 1, samples[i].right);
    }
    frame->nb_samples = count; /* only the last block is short */
    frame->pts = encoder->taken;
    encoder->taken += count;
    return avcodec_send_frame(encoder->codec, frame);
}

int sound_encoder_next(SoundEncoder *encoder, double seconds, bool is_end)
{
    if (!encoder->codec) return 0;
    int code;
    while ((code = avcodec_receive_packet(encoder->codec, encoder->packet)) == AVERROR(EAGAIN)) {
        const int64_t left = samples_in(seconds) - encoder->taken;
        const int block = encoder->frame->nb_samples;
        if (left < block && !is_end) return 0;
        code = left > 0 ? send_block(encoder, (int)FFMIN(left, block)) : avcodec_send_frame(encoder->codec, NULL);
        if (code < 0) return code;
    }
    return code >= 0 ? 1 : code == AVERROR_EOF ? 0 : code;
}
