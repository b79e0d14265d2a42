#include "io/audio/sound_file.h"

#include <libswresample/swresample.h>

#include "io/audio/audio_analysis.h"
#include "io/video/demuxer.h"

struct SoundFile {
    Demuxer *demuxer;
    AVCodecContext *codec;
    SwrContext *resampler;
    AVPacket *packet;
    AVFrame *decoded, *mono;
    int used; /* how many samples of `mono` have been read */
    bool is_broken;
};

static bool resample(SoundFile *file)
{
    AVFrame *mono = file->mono;
    if (file->decoded->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC)
        av_channel_layout_default(&file->decoded->ch_layout, file->decoded->ch_layout.nb_channels);
    for (int attempt = 0; attempt < 2; attempt++) {
        av_frame_unref(mono);
        mono->format = AV_SAMPLE_FMT_FLT;
        mono->sample_rate = ANALYSIS_RATE;
        av_channel_layout_default(&mono->ch_layout, 1);
        if (swr_convert_frame(file->resampler, mono, file->decoded) >= 0) return mono->nb_samples > 0;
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

SoundFile *sound_file_open(const char *path, Error *error)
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
                        .mono = av_frame_alloc()};
    const AVCodecParameters *stream = file->demuxer ? file->demuxer->stream->codecpar : NULL;
    const AVCodec *kind = stream ? avcodec_find_decoder(stream->codec_id) : NULL;
    if (kind && file->resampler && file->packet && file->decoded && file->mono &&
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
    av_frame_free(&file->mono);
    free(file);
}

void sound_file_read(SoundFile *file, float *samples, int count)
{
    for (int i = 0; i < count; i++) {
        Error ignored;
        if (!file->is_broken && file->used >= file->mono->nb_samples && !next_frame(file))
            file->is_broken = !demuxer_rewind(file->demuxer, &ignored) || !next_frame(file);
        samples[i] = file->is_broken ? 0 : ((const float *)file->mono->data[0])[file->used++];
    }
}
