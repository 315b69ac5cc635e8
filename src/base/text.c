#include "burble/base/text.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

#include "burble/base/memory.h"

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, LAST_CODE = 0x10FFFF, DOS_END = 0x1A };
enum { SAMPLE = 4096, GROWTH = 3 /* UTF-8 bytes per byte of input, at worst */ };

typedef struct {
    const unsigned char *at, *end;
    int width; /* bytes of a code unit: 1, 2 or 4 */
    bool big_endian;
} Decoder;

static bool is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

static bool is_control(uint32_t code)
{
    return code < ' ' || (code >= 0x7F && code < 0xA0);
}

static bool has_unit(const Decoder *decoder)
{
    return decoder->end - decoder->at >= decoder->width;
}

static uint32_t next_unit(Decoder *decoder)
{
    uint32_t unit = 0;
    for (int b = 0; b < decoder->width; b++)
        unit = unit << 8 | decoder->at[decoder->big_endian ? b : decoder->width - 1 - b];
    decoder->at += decoder->width;
    return unit;
}

static uint32_t from_windows_1252(uint32_t byte)
{
    static const uint16_t unlike_latin_1[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? unlike_latin_1[byte - 0x80] : byte;
}

/* Each character is judged alone, since a file that two editors have saved can hold both codes. */
static uint32_t finish_utf8(Decoder *decoder, uint32_t lead)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    if (lead < 0xC2 || lead > 0xF4) return from_windows_1252(lead);
    const int more = 1 + (lead >= 0xE0) + (lead >= 0xF0);
    if (decoder->end - decoder->at < more) return lead;
    uint32_t code = lead & (0x3FU >> more);
    for (int b = 0; b < more; b++) {
        if ((decoder->at[b] & 0xC0) != 0x80) return lead;
        code = code << 6 | (decoder->at[b] & 0x3FU);
    }
    if (code < smallest[more] || code > LAST_CODE || is_surrogate(code)) return lead;
    decoder->at += more;
    return code;
}

static uint32_t finish_utf16(Decoder *decoder, uint32_t high)
{
    if (high >= 0xDC00 || !has_unit(decoder)) return REPLACEMENT;
    Decoder ahead = *decoder;
    const uint32_t low = next_unit(&ahead);
    if (low < 0xDC00 || low > 0xDFFF) return REPLACEMENT;
    *decoder = ahead;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

static uint32_t next_code(Decoder *decoder)
{
    const uint32_t unit = next_unit(decoder);
    if (decoder->width == 1) return finish_utf8(decoder, unit);
    if (is_surrogate(unit)) return finish_utf16(decoder, unit);
    return unit > LAST_CODE ? REPLACEMENT : unit;
}

static char *put_utf8(char *out, uint32_t code)
{
    static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[more] | code >> (6 * more));
    for (int b = more - 1; b >= 0; b--)
        *out++ = (char)(0x80 | (code >> (6 * b) & 0x3F));
    return out;
}

/* True if the text starts with this encoding's mark or, read in it, is mostly ASCII. */
static bool fits(Decoder decoder)
{
    int units = 0, plain = 0;
    for (; units < SAMPLE && has_unit(&decoder); units++) {
        const uint32_t unit = next_unit(&decoder);
        if (units == 0 && unit == BYTE_ORDER_MARK) return true;
        plain += unit > 0 && unit < 0x80;
    }
    return 2 * plain > units;
}

static Decoder decoder_for(const unsigned char *bytes, size_t size)
{
    for (int width = 4; width > 1; width /= 2)
        for (int big_endian = 0; big_endian < 2; big_endian++) {
            const Decoder decoder = {bytes, bytes + size, width, big_endian};
            if (fits(decoder)) return decoder;
        }
    return (Decoder){bytes, bytes + size, 1, false};
}

/* Some programs pad a file with zeros, or end it with DOS's mark. */
static void drop_padding(Decoder *decoder)
{
    while (has_unit(decoder)) {
        Decoder last = *decoder;
        last.at = decoder->end - decoder->width;
        const uint32_t unit = next_unit(&last);
        if (unit != 0 && unit != DOS_END) return;
        decoder->end -= decoder->width;
    }
}

/* False for binary data. */
static bool transcode(Decoder decoder, char *out)
{
    size_t count = 0, controls = 0;
    for (uint32_t previous = 0; has_unit(&decoder); count++) {
        const uint32_t code = next_code(&decoder);
        if (code == 0) return false;
        controls += code < '\t' || (code > '\r' && code < ' ');
        const bool ends_crlf = code == '\n' && previous == '\r';
        if (code != BYTE_ORDER_MARK && !ends_crlf) out = put_utf8(out, code == '\r' ? '\n' : code);
        previous = code;
    }
    return controls <= 8 + count / 20;
}

Status text_decode(const unsigned char *bytes, size_t size, const char *name, char **text,
                   Error *error)
{
    *text = NULL;
    Decoder decoder = decoder_for(bytes, size);
    const bool is_whole = size % (size_t)decoder.width == 0;
    if (is_whole) drop_padding(&decoder);
    const bool is_all_padding = size > 1 && decoder.at == decoder.end;
    char *decoded = NEW(char, (size * GROWTH) + 1);
    const bool is_text = !is_all_padding && transcode(decoder, decoded);
    if (is_text && is_whole) {
        *text = memory_resize(decoded, strlen(decoded) + 1, 1);
        return STATUS_OK;
    }
    free(decoded);
    REQUIRE(is_text, error, "%s: this is a binary file, not text", name);
    return FAILURE(error, STATUS_BAD_INPUT, "%s: the UTF-%d text ends in the middle of a character",
                   name, 8 * decoder.width);
}

char *text_printable(const char *bytes)
{
    const size_t size = strlen(bytes);
    Decoder decoder = {(const unsigned char *)bytes, (const unsigned char *)bytes + size, 1, false};
    char *text = NEW(char, (size * GROWTH) + 1), *out = text;
    while (has_unit(&decoder)) {
        const uint32_t code = next_code(&decoder);
        if (code != BYTE_ORDER_MARK)
            out = put_utf8(out, is_control(code) && code != '\t' ? ' ' : code);
    }
    return text;
}

typedef struct {
    unsigned char *bytes;
    size_t size;
} Contents;

static Status read_contents(gzFile file, const char *path, Contents *contents, Error *error)
{
    for (size_t room = SAMPLE;; room = room < TEXT_SIZE_LIMIT ? 2 * room : room + 1) {
        contents->bytes = memory_resize(contents->bytes, room, 1);
        const int count =
            gzread(file, contents->bytes + contents->size, (unsigned)(room - contents->size));
        int code = Z_OK;
        gzerror(file, &code);
        REQUIRE(code != Z_ERRNO, error, "%s: cannot read the file: %s", path, strerror(errno));
        REQUIRE(code == Z_OK && count >= 0, error, "%s: the gzip data is damaged or cut short",
                path);
        contents->size += (size_t)count;
        REQUIRE(contents->size <= TEXT_SIZE_LIMIT, error,
                "%s: the file is larger than %d MiB, the limit for this kind of file", path,
                TEXT_SIZE_LIMIT >> 20);
        if (contents->size < room) return STATUS_OK;
    }
}

Status text_read(const char *path, char **text, Error *error)
{
    *text = NULL;
    struct stat facts;
    REQUIRE(stat(path, &facts) != 0 || !S_ISDIR(facts.st_mode), error,
            "%s: this is a directory, not a file", path);
    gzFile file = gzopen(path, "rb");
    REQUIRE(file, error, "%s: cannot open the file: %s", path, strerror(errno));
    Contents contents = {0};
    Status status = read_contents(file, path, &contents, error);
    gzclose(file);
    if (status == STATUS_OK) status = text_decode(contents.bytes, contents.size, path, text, error);
    free(contents.bytes);
    return status;
}
