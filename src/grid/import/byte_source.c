#include "burble/grid/import/byte_source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "burble/base/memory.h"

static const int64_t MAX_UNPACKED_BYTES = 1000000000000;

static Status inspect(ByteSource *source, Error *error)
{
    struct stat facts;
    REQUIRE(source->descriptor >= 0 && fstat(source->descriptor, &facts) == 0, error,
            "cannot open the file: %s", strerror(errno));
    REQUIRE(!S_ISDIR(facts.st_mode), error, "this is a directory, not a file");
    REQUIRE(S_ISREG(facts.st_mode), error, "a grid must be an ordinary file, not a pipe or device");
    source->size = facts.st_size;
    unsigned char magic[3];
    if (pread(source->descriptor, magic, 3, 0) == 3 && memcmp(magic, "\x1f\x8b\x08", 3) == 0)
        TRY(gzip_reader_create(&source->gzip, source->descriptor, MAX_UNPACKED_BYTES, &source->size,
                               error));
    REQUIRE(source->size > 0, error, "the file is empty");
    return STATUS_OK;
}

Status byte_source_open(ByteSource *source, const char *path, Error *error)
{
    *source = (ByteSource){.window = NEW(unsigned char, BYTE_WINDOW)};
    /* Without O_NONBLOCK, a named pipe would wait for a writer before it could be refused. */
    source->descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const Status status = inspect(source, error);
    if (status != STATUS_OK) byte_source_release(source);
    return status;
}

ByteSource byte_source_of_text(char *text)
{
    const int64_t size = (int64_t)strlen(text);
    return (ByteSource){
        .descriptor = -1, .size = size, .window = (unsigned char *)text, .end = size};
}

void byte_source_release(ByteSource *source)
{
    if (source->gzip) gzip_reader_release(source->gzip);
    if (source->descriptor >= 0) close(source->descriptor);
    free(source->window);
    *source = (ByteSource){.descriptor = -1};
}

static bool read_exactly(ByteSource *source, int64_t offset, unsigned char *bytes, size_t count)
{
    if (source->gzip) return gzip_reader_read(source->gzip, offset, bytes, count);
    for (size_t done = 0; done < count;) {
        const ssize_t got =
            pread(source->descriptor, bytes + done, count - done, offset + (int64_t)done);
        if (got == 0 || (got < 0 && errno != EINTR)) return false;
        if (got > 0) done += (size_t)got;
    }
    return true;
}

/* What the window holds already is kept, so that a gzipped file need not step back. */
static void move_window(ByteSource *source, int64_t offset)
{
    const int64_t end = offset + BYTE_WINDOW < source->size ? offset + BYTE_WINDOW : source->size;
    const int64_t kept = offset >= source->start && offset < source->end ? source->end - offset : 0;
    if (kept > 0) memmove(source->window, source->window + (offset - source->start), (size_t)kept);
    const bool is_read =
        read_exactly(source, offset + kept, source->window + kept, (size_t)(end - offset - kept));
    source->start = offset;
    source->end = is_read ? end : offset;
}

ByteView byte_source_view(ByteSource *source, int64_t offset, size_t wanted)
{
    if (offset >= source->size) return (ByteView){source->window, 0};
    if (offset < source->start ||
        (offset + (int64_t)wanted > source->end && source->end < source->size))
        move_window(source, offset);
    return (ByteView){source->window + (offset - source->start), (size_t)(source->end - offset)};
}
