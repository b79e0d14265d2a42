#include "io/video/picture_spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zstd.h>

#include "core/base/file.h"
#include "io/video/stream_address.h"

bool picture_spool_open(PictureSpool *spool, const char *beside, size_t picture_size, Error *error)
{
    *spool = (PictureSpool){.room = ZSTD_compressBound(picture_size)};
    if (!(spool->packed = malloc(spool->room))) return OUT_OF_MEMORY(error);
    struct stat status;
    const char *slash = strrchr(beside, '/'), *temporary = getenv("TMPDIR");
    if (is_stream_address(beside) || (stat(beside, &status) == 0 && !S_ISREG(status.st_mode)))
        snprintf(spool->name, sizeof spool->name, "%s/.undine-loop-XXXXXX", temporary ? temporary : "/var/tmp");
    else
        snprintf(spool->name, sizeof spool->name, "%.*s.undine-loop-XXXXXX", slash ? (int)(slash + 1 - beside) : 0,
                 beside);
    const int descriptor = mkostemp(spool->name, O_CLOEXEC);
    if (descriptor < 0) return file_write_failed(spool->name, errno, error);
    unlink(spool->name);
    if (!(spool->file = fdopen(descriptor, "w+b"))) close(descriptor);
    return spool->file || OUT_OF_MEMORY(error);
}

void picture_spool_close(PictureSpool *spool)
{
    if (spool->file) fclose(spool->file);
    free(spool->packed);
}

bool picture_spool_write(PictureSpool *spool, const Picture *picture, Error *error)
{
    const size_t size = ZSTD_compress(spool->packed, spool->room, picture->rgba, picture_bytes(picture), 1);
    if (ZSTD_isError(size)) return OUT_OF_MEMORY(error);
    return (fwrite(&size, sizeof size, 1, spool->file) == 1 && fwrite(spool->packed, size, 1, spool->file) == 1 &&
            fflush(spool->file) == 0) ||
           file_write_failed(spool->name, errno, error);
}

bool picture_spool_read(PictureSpool *spool, Picture *picture, Error *error)
{
    size_t size;
    const bool is_placed = spool->is_reading || fseek(spool->file, 0, SEEK_SET) == 0;
    spool->is_reading = true;
    return (is_placed && fread(&size, sizeof size, 1, spool->file) == 1 && size <= spool->room &&
            fread(spool->packed, size, 1, spool->file) == 1 &&
            ZSTD_decompress(picture->rgba, picture_bytes(picture), spool->packed, size) == picture_bytes(picture)) ||
           FAIL(error, "cannot read %s back; check the disk", spool->name);
}
