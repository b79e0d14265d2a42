#include "io/audio/sound_file.h"

#include <libavutil/opt.h>
#include <libswresample/swresample.h>

#include "io/video/demuxer.h"

struct SoundFile {
    Demuxer *demuxer;
    AVCodecContext *codec;
    SwrContext *resampler;
    AVPacket *packet;
    AVFrame *decoded, *resampled;
    int used; /* how many samples of `resampled` have been read */
    int rate, channels;
    float gain;
    int64_t position, length;
    bool is_broken;
};

static bool resample(SoundFile *file)
{
    AVFrame *resampled = file->resampled;
    if (file->decoded->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC)
        av_channel_layout_default(&file->decoded->ch_layout, file->decoded->ch_layout.nb_channels);
    /* The resampler spreads one channel over two at -3 dB, and players do it at full level. */
    file->gain = file->decoded->ch_layout.nb_channels < file->channels ? (float)M_SQRT2 : 1;
    for (int attempt = 0; attempt < 2; attempt++) {
        av_frame_unref(resampled);
        resampled->format = AV_SAMPLE_FMT_FLT;
        resampled->sample_rate = file->rate;
        av_channel_layout_default(&resampled->ch_layout, file->channels);
        if (swr_convert_frame(file->resampler, resampled, file->decoded) >= 0) return resampled->nb_samples > 0;
        swr_close(file->resampler); /* the format has changed */
    }
    return false;
}

static bool next_frame(SoundFile *file)
{
    file->used = 0;
    for (bool is_draining = false;;) {
        while (avcodec_receive_frame(file->codec, file->decoded) >= 0)
            if (resample(file)) return true;
        if (is_draining) break;
        is_draining = !demuxer_next(file->demuxer, file->packet);
        avcodec_send_packet(file->codec, is_draining ? NULL : file->packet);
    }
    avcodec_flush_buffers(file->codec); /* so that it takes the file's start again */
    return false;
}

SoundFile *sound_file_open(const char *path, int rate, int channels, Error *error)
{
    SoundFile *file = calloc(1, sizeof *file);
    if (!file) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    *file = (SoundFile){.demuxer = demuxer_open_sound(path, error),
                        .resampler = swr_alloc(),
                        .packet = av_packet_alloc(),
                        .decoded = av_frame_alloc(),
                        .resampled = av_frame_alloc(),
                        .rate = rate,
                        .channels = channels};
    /* So that surround sound does not clip. */
    if (file->resampler && channels == 2) av_opt_set_double(file->resampler, "rematrix_maxval", 1, 0);
    const AVCodecParameters *stream = file->demuxer ? file->demuxer->stream->codecpar : NULL;
    const AVCodec *kind = stream ? avcodec_find_decoder(stream->codec_id) : NULL;
    if (kind && file->resampler && file->packet && file->decoded && file->resampled &&
        (file->codec = avcodec_alloc_context3(kind)) && avcodec_parameters_to_context(file->codec, stream) >= 0 &&
        avcodec_open2(file->codec, kind, NULL) >= 0 && next_frame(file))
        return file;
    if (stream) REFUSE(error, "cannot decode the sound of %s; save it again as WAV, FLAC or MP3", path);
    sound_file_close(file);
    return NULL;
}

void sound_file_close(SoundFile *file)
{
    if (!file) return;
    demuxer_close(file->demuxer);
    avcodec_free_context(&file->codec);
    swr_free(&file->resampler);
    av_packet_free(&file->packet);
    av_frame_free(&file->decoded);
    av_frame_free(&file->resampled);
    free(file);
}

static bool start_again(SoundFile *file)
{
    Error ignored;
    if (!file->length) file->length = file->position;
    return demuxer_rewind(file->demuxer, &ignored) && next_frame(file);
}

void sound_file_read(SoundFile *file, float *samples, int64_t count)
{
    const int channels = file->channels;
    for (int64_t i = 0; i < count; i++, file->position++) {
        if (!file->is_broken && file->used >= file->resampled->nb_samples && !next_frame(file))
            file->is_broken = !start_again(file);
        for (int k = 0; samples && k < channels; k++)
            samples[i * channels + k] =
                file->is_broken ? 0 : file->gain * ((const float *)file->resampled->data[0])[file->used * channels + k];
        if (!file->is_broken) file->used++;
    }
}

int64_t sound_file_length(const SoundFile *file)
{
    return file->length;
}
