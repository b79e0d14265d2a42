#include "core/base/archive.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zstd.h>

#include "core/base/file.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "numbers are stored as they lie in memory");

enum { BLOCK = 1 << 17, LONGEST_TEXT = 16 << 20, CHECKSUM_BIT = 4 };

typedef struct {
    char magic[12];
    uint32_t version;
} FileHeader;

typedef struct {
    char name[24];
    uint64_t size;
} RecordHeader;

static const FileHeader file_header = {"UNDINE STATE", ARCHIVE_VERSION};

struct Archive {
    const char *path;
    Error failure;
    WholeFile written;
    ZSTD_CCtx *compressor;
    FILE *read;
    ZSTD_DCtx *decompressor;
    ZSTD_inBuffer waiting;
    bool has_ended;
    int version;
    size_t bytes_left; /* of decompressed data */
    char block[BLOCK], scratch[BLOCK];
};

bool archive_reads(const Archive *archive)
{
    return archive->read != NULL;
}

int archive_version(const Archive *archive)
{
    return archive_reads(archive) ? archive->version : ARCHIVE_VERSION;
}

bool archive_is_good(const Archive *archive)
{
    return !archive->failure.status;
}

void archive_fail(Archive *archive, const Error *error)
{
    if (archive_is_good(archive)) archive->failure = *error;
}

bool archive_require(Archive *archive, bool condition, const char *name)
{
    return archive_is_good(archive) &&
           (condition || REFUSE(&archive->failure, "%s is damaged: its \"%s\" is wrong", archive->path, name));
}

static void compress_bytes(Archive *archive, const void *bytes, size_t size, ZSTD_EndDirective mode)
{
    ZSTD_inBuffer in = {bytes, size, 0};
    for (size_t left = 1;
         archive->path && archive_is_good(archive) && (mode == ZSTD_e_end ? left > 0 : in.pos < size);) {
        ZSTD_outBuffer out = {archive->block, BLOCK, 0};
        if (ZSTD_isError(left = ZSTD_compressStream2(archive->compressor, &out, &in, mode)))
            OUT_OF_MEMORY(&archive->failure);
        if (fwrite(archive->block, 1, out.pos, archive->written.stream) != out.pos)
            file_write_failed(archive->path, errno, &archive->failure);
    }
}

/* Decompresses up to `size` bytes, and returns how many there were. */
static size_t decompress_bytes(Archive *archive, void *bytes, size_t size)
{
    ZSTD_outBuffer out = {bytes, size, 0};
    ZSTD_inBuffer *in = &archive->waiting;
    while (archive_is_good(archive) && out.pos < size && !archive->has_ended) {
        if (in->pos == in->size)
            *in = (ZSTD_inBuffer){archive->block, fread(archive->block, 1, BLOCK, archive->read), 0};
        const size_t before = out.pos, left = ZSTD_decompressStream(archive->decompressor, &out, in);
        archive->has_ended = left == 0;
        if (ZSTD_isError(left)) REFUSE(&archive->failure, "%s is damaged: %s", archive->path, ZSTD_getErrorName(left));
        if (left && in->size == 0 && out.pos == before)
            REFUSE(&archive->failure, "%s is damaged: it is cut off", archive->path);
    }
    return out.pos;
}

static Archive *unless_failed(Archive *archive, Error *error)
{
    if (archive_is_good(archive)) return archive;
    archive_close(archive, error);
    return NULL;
}

Archive *archive_create(const char *path, Error *error)
{
    Archive *archive = calloc(1, sizeof *archive);
    if (!archive) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    archive->path = path;
    if (path && ((archive->compressor = ZSTD_createCCtx()) || OUT_OF_MEMORY(&archive->failure)) &&
        whole_file_open(&archive->written, path, &archive->failure)) {
        ZSTD_CCtx_setParameter(archive->compressor, ZSTD_c_compressionLevel, 1);
        ZSTD_CCtx_setParameter(archive->compressor, ZSTD_c_checksumFlag, 1);
        fwrite(&file_header, sizeof file_header, 1, archive->written.stream);
    }
    return unless_failed(archive, error);
}

static bool check_header(Archive *archive)
{
    FileHeader found;
    uint8_t frame[5];
    const char *path = archive->path;
    if (fread(&found, sizeof found, 1, archive->read) != 1 ||
        memcmp(found.magic, file_header.magic, sizeof found.magic) != 0 || found.version == 0)
        return REFUSE(&archive->failure, "%s is damaged, or is no checkpoint of Undine's", path);
    if (found.version > ARCHIVE_VERSION)
        return REFUSE(&archive->failure, "%s has version %u, and this Undine reads up to %d; update Undine", path,
                      found.version, ARCHIVE_VERSION);
    archive->version = (int)found.version;
    return archive_require(archive, fread(frame, sizeof frame, 1, archive->read) == 1 && frame[4] & CHECKSUM_BIT,
                           "checksum");
}

static void rewind_frame(Archive *archive)
{
    fseek(archive->read, sizeof file_header, SEEK_SET);
    ZSTD_DCtx_reset(archive->decompressor, ZSTD_reset_session_only);
    archive->waiting = (ZSTD_inBuffer){0};
    archive->has_ended = false;
}

Archive *archive_open(const char *path, Error *error)
{
    Archive *archive = calloc(1, sizeof *archive);
    if (!archive) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    archive->path = path;
    if (!(archive->read = fopen(path, "rbe"))) {
        REFUSE(&archive->failure, "cannot read %s: %s", path, strerror(errno));
    } else if (((archive->decompressor = ZSTD_createDCtx()) || OUT_OF_MEMORY(&archive->failure)) &&
               check_header(archive)) {
        rewind_frame(archive);
        while (archive_is_good(archive) && !archive->has_ended)
            archive->bytes_left += decompress_bytes(archive, archive->scratch, BLOCK);
        rewind_frame(archive);
    }
    return unless_failed(archive, error);
}

bool archive_close(Archive *archive, Error *error)
{
    if (archive->written.stream) {
        compress_bytes(archive, NULL, 0, ZSTD_e_end);
        /* An older checkpoint may be removed next, so this one must survive a power cut. */
        if (archive_is_good(archive) && fflush(archive->written.stream) == 0) fsync(fileno(archive->written.stream));
        whole_file_close(&archive->written, archive_is_good(archive), &archive->failure);
    }
    if (archive->read) fclose(archive->read);
    ZSTD_freeCCtx(archive->compressor);
    ZSTD_freeDCtx(archive->decompressor);
    const bool good = archive_is_good(archive);
    if (!good) *error = archive->failure;
    free(archive);
    return good;
}

void archive_serialize(Archive *archive, const char *name, void *bytes, size_t size)
{
    RecordHeader record = {.size = size}, found;
    memcpy(record.name, name, strnlen(name, sizeof record.name));
    if (!archive_reads(archive)) {
        compress_bytes(archive, &record, sizeof record, ZSTD_e_continue);
        compress_bytes(archive, bytes, size, ZSTD_e_continue);
    } else if (archive_require(archive,
                               archive->bytes_left >= sizeof found + size &&
                                   decompress_bytes(archive, &found, sizeof found) == sizeof found &&
                                   memcmp(&found, &record, sizeof found) == 0,
                               name)) {
        archive_require(archive, decompress_bytes(archive, bytes, size) == size, name);
        archive->bytes_left -= sizeof found + size;
    }
}

void archive_skip_through(Archive *archive, const char *name)
{
    RecordHeader record = {0};
    while (strncmp(record.name, name, sizeof record.name) != 0) {
        const bool is_whole = archive->bytes_left >= sizeof record &&
                              decompress_bytes(archive, &record, sizeof record) == sizeof record &&
                              record.size <= archive->bytes_left - sizeof record;
        if (!archive_require(archive, is_whole, name)) return;
        archive->bytes_left -= sizeof record + record.size;
        for (size_t done = 0; done < record.size; done += BLOCK)
            decompress_bytes(archive, archive->scratch, record.size - done < BLOCK ? record.size - done : BLOCK);
    }
}

void archive_serialize_flag(Archive *archive, const char *name, bool *flag)
{
    *flag = archive_serialize_count(archive, name, *flag, 1) || (*flag && !archive_reads(archive));
}

int archive_serialize_count(Archive *archive, const char *name, int count, int most)
{
    archive_serialize(archive, name, &count, sizeof count);
    const bool may_be =
        count >= 0 && count <= most && (!archive_reads(archive) || count <= 1 || (size_t)count <= archive->bytes_left);
    return archive_require(archive, may_be, name) ? count : 0;
}

char *archive_serialize_text(Archive *archive, const char *name, const char *text)
{
    const size_t length =
        (size_t)archive_serialize_count(archive, name, archive_reads(archive) ? 0 : (int)strlen(text), LONGEST_TEXT);
    char *copy = archive_reads(archive) ? calloc(length + 1, 1) : strdup(text);
    if (!copy) OUT_OF_MEMORY(&archive->failure);
    if (copy) archive_serialize(archive, name, copy, length);
    if (archive_is_good(archive)) return copy;
    free(copy);
    return NULL;
}
