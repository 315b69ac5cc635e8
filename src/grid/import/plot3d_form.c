#include "burble/grid/import/plot3d_form.h"

#include <limits.h>
#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/parallel/exchange.h"

enum { MAX_RECORDS = 10 * MAX_BLOCKS };

static int width_of(const Plot3dForm *form, NumberType type)
{
    return form->is_text ? 1 : number_bytes(type);
}

static int64_t data_length(const Plot3dForm *form)
{
    return form->is_text ? form->text.count : form->binary.length;
}

static int node_width(const Plot3dForm *form)
{
    return form->dimension * width_of(form, form->real) +
           form->has_iblank * width_of(form, NUMBER_INT32);
}

static int64_t header_length(const Plot3dForm *form)
{
    return (form->has_block_count + (int64_t)form->dimension * form->block_count) *
           width_of(form, NUMBER_INT32);
}

static int64_t node_count(const Plot3dForm *form, int block)
{
    return box_count(box_of_size(form->nodes[block]));
}

static int64_t array_start(const Plot3dForm *form, int block, int array)
{
    return form->starts[block] + array * node_count(form, block) * width_of(form, form->real);
}

static bool read_numbers(Plot3dForm *form, int64_t position, NumberType type, int64_t count,
                         double *values)
{
    return form->is_text ? text_numbers_read(&form->text, position, count, values)
                         : binary_numbers_read(&form->binary, position, type, count, values);
}

bool plot3d_form_read(Plot3dForm *form, int block, int array, int64_t first, int64_t count,
                      double *values)
{
    const NumberType type = array < form->dimension ? form->real : NUMBER_INT32;
    return read_numbers(form, array_start(form, block, array) + first * width_of(form, type), type,
                        count, values);
}

/* The header's nth number if it can be a count; otherwise zero. */
static int read_count(Plot3dForm *form, int n)
{
    double value = 0;
    const int64_t position = (int64_t)n * width_of(form, NUMBER_INT32);
    if (!read_numbers(form, position, NUMBER_INT32, 1, &value)) return 0;
    return value >= 1 && value <= INT_MAX && value == floor(value) ? (int)value : 0;
}

static void release_blocks(Plot3dForm *form)
{
    free(form->nodes);
    free(form->starts);
    form->nodes = NULL;
    form->starts = NULL;
}

/* Reads the sizes as this form has them, and returns the number of nodes: zero if these are no
 * sizes, and infinite if they pass a limit. */
static double read_header(Plot3dForm *form)
{
    release_blocks(form);
    form->block_count = form->has_block_count ? read_count(form, 0) : 1;
    if (form->block_count == 0 || header_length(form) > data_length(form)) return 0;
    const int listed = form->block_count < MAX_BLOCKS ? form->block_count : MAX_BLOCKS;
    form->nodes = NEW(Index, listed);
    form->starts = NEW(int64_t, listed);
    double total = listed < form->block_count ? INFINITY : 0;
    for (int block = 0, n = form->has_block_count; block < listed; block++) {
        double nodes = 1;
        for (int axis = 0; axis < 3; axis++) {
            const int size = axis < form->dimension ? read_count(form, n++) : 1;
            if (size == 0) return 0;
            form->nodes[block].at[axis] = size;
            nodes *= size <= MAX_NODES_ALONG ? (double)size : INFINITY;
        }
        total += nodes;
    }
    return total <= MAX_NODES ? total : INFINITY;
}

/* Returns the length of data that the form implies. */
static int64_t place_blocks(Plot3dForm *form)
{
    int64_t position = header_length(form);
    for (int block = 0; block < form->block_count; block++) {
        form->starts[block] = position;
        position += node_count(form, block) * node_width(form);
    }
    return position;
}

static bool record_starts_at(const Plot3dForm *form, int64_t position)
{
    return binary_numbers_count_records(&form->binary, position, position + 1) > 0;
}

/* A block is one record, or a record an array. The "planes" layout, with a record for each k, must
 * not pass for either; with three planes it cannot be told from the second. */
static bool records_agree(const Plot3dForm *form)
{
    for (int block = 0; block < form->block_count && form->binary.mark_bytes > 0; block++) {
        const int64_t start = form->starts[block];
        const int64_t end = start + node_count(form, block) * node_width(form);
        const int records = binary_numbers_count_records(&form->binary, start, end);
        int arrays = 0;
        for (int array = 0; array < form->dimension + form->has_iblank; array++)
            arrays += record_starts_at(form, array_start(form, block, array));
        if (!record_starts_at(form, start) || records != arrays) return false;
        if (records == 3 && form->nodes[block].k == 3 && !form->has_iblank) return false;
    }
    return true;
}

static bool starts_like_iblank(Plot3dForm *form)
{
    enum { SAMPLE = 256 };
    double values[SAMPLE];
    const int64_t count = node_count(form, 0) < SAMPLE ? node_count(form, 0) : SAMPLE;
    if (!plot3d_form_read(form, 0, form->dimension, 0, count, values)) return false;
    bool has_live_node = false;
    for (int n = 0; n < count; n++) {
        if (values[n] != floor(values[n]) || fabs(values[n]) > MAX_BLOCKS) return false;
        has_live_node |= values[n] != 0;
    }
    return has_live_node;
}

/* Whether the form has a block count just if the first line or record holds a single number. */
static bool first_line_agrees(const Plot3dForm *form)
{
    if (form->is_text) return form->has_block_count == form->text.first_stands_alone;
    return form->binary.mark_bytes > 0 && form->has_block_count == record_starts_at(form, 4);
}

/* "1, 35, 25" starts both one 2D block and a 3D block of one plane, and with iblank their lengths
 * can be equal too. */
static int evidence_for(Plot3dForm *form)
{
    const int iblank = !form->has_iblank ? 0 : starts_like_iblank(form) ? 1 : -4;
    return iblank + 2 * first_line_agrees(form);
}

typedef struct {
    Plot3dForm best; /* only its choices; it owns nothing */
    int evidence;    /* INT_MIN until a form fits */
    bool is_tied;
    Plot3dForm rival;
    int likeliness; /* of the form that `misfit` speaks of */
    Error misfit;
} Search;

static void note_misfit(Search *search, int likeliness, const Error *cause)
{
    if (likeliness <= search->likeliness) return;
    search->likeliness = likeliness;
    search->misfit = *cause;
}

static void note_wrong_length(Search *search, const Plot3dForm *form, double nodes)
{
    const Index first = form->nodes[0];
    const double least =
        (double)header_length(form) + nodes * form->dimension * width_of(form, NUMBER_FLOAT);
    Error cause;
    error_format(&cause, "its header reads as %d block%s, the first of %d x %d x %d nodes, ",
                 form->block_count, form->block_count > 1 ? "s" : "", first.i, first.j, first.k);
    if (isinf(nodes))
        error_append(&cause, "beyond the limits of %d blocks, %d nodes along an index and %g nodes",
                     MAX_BLOCKS, MAX_NODES_ALONG, MAX_NODES);
    else
        error_append(&cause,
                     "which take %.0f %s, but the file has %lld. It is cut short or damaged, or "
                     "it is not a grid",
                     least, form->is_text ? "numbers" : "bytes in single precision",
                     (long long)data_length(form));
    if (form->is_text && form->text.has_comma_between_digits && least < (double)form->text.count)
        error_append(&cause, ". A decimal comma would cause this: write 0.5, not 0,5");
    const bool is_modest = nodes <= 1e3 * (double)data_length(form);
    note_misfit(search,
                8 * first_line_agrees(form) + 4 * is_modest + 2 * (form->dimension == 3) +
                    form->has_block_count,
                &cause);
}

/* A damaged file can fit such a form by chance, and a 2D one with decimal commas always does. */
static bool takes_count_for_size(const Plot3dForm *form)
{
    return !form->has_block_count && form->nodes[0].i == 1 &&
           (form->dimension == 2 || form->text.first_stands_alone);
}

static void consider_fit(Search *search, Plot3dForm *form)
{
    static const Error planes = {"its Fortran records do not each hold a whole block or a whole "
                                 "coordinate; the \"planes\" layout is not supported, so write "
                                 "the grid \"whole\""};
    if (place_blocks(form) != data_length(form) || takes_count_for_size(form)) return;
    if (!records_agree(form)) {
        note_misfit(search, INT_MAX, &planes);
        return;
    }
    const int evidence = evidence_for(form);
    if (evidence < search->evidence) return;
    search->is_tied = evidence == search->evidence;
    search->rival = search->best;
    search->best = *form;
    search->evidence = evidence;
}

static void try_layouts(Search *search, Plot3dForm *form)
{
    for (int header = 0; header < 4; header++) {
        form->has_block_count = header % 2;
        form->dimension = 2 + header / 2;
        const double nodes = read_header(form);
        if (nodes == 0 || !form->nodes) continue;
        note_wrong_length(search, form, nodes);
        for (int body = 0; body < (form->is_text ? 2 : 4) && isfinite(nodes); body++) {
            form->has_iblank = body % 2;
            form->real = body / 2 ? NUMBER_FLOAT : NUMBER_DOUBLE;
            consider_fit(search, form);
        }
    }
}

static bool frame_binary(Plot3dForm *form, ByteSource *source, bool big_endian, int mark_bytes)
{
    binary_numbers_release(&form->binary);
    form->binary = (BinaryNumbers){source, big_endian, mark_bytes, NULL, 0, 0};
    return binary_numbers_find_records(&form->binary, MAX_RECORDS);
}

static void try_binary_framings(Search *search, Plot3dForm *form, ByteSource *source)
{
    for (int framing = 0; framing < 6; framing++) {
        if (frame_binary(form, source, framing % 2, 4 * (framing / 2))) {
            try_layouts(search, form);
        } else if (form->binary.run_count > 0) {
            Error cause;
            error_format(&cause, "its Fortran record %d is cut short or damaged",
                         form->binary.run_count + 1);
            note_misfit(search, 16, &cause);
        }
    }
}

static Status refuse_tie(const Search *search, Error *error)
{
    char first[160], second[160];
    plot3d_form_describe(&search->best, first, sizeof first);
    plot3d_form_describe(&search->rival, second, sizeof second);
    return FAILURE(error, STATUS_BAD_INPUT,
                   "the file is ambiguous: it reads both as %s and as %s. Write it in 3D with a "
                   "block count",
                   first, second);
}

Status plot3d_form_detect(Plot3dForm *form, ByteSource *source, bool is_text, Error *error)
{
    *form = (Plot3dForm){.is_text = is_text};
    Search search = {.evidence = INT_MIN,
                     .likeliness = -1,
                     .misfit = {"it does not start with the sizes of blocks"}};
    if (is_text) {
        TRY(text_numbers_create(&form->text, source, error));
        try_layouts(&search, form);
    } else {
        try_binary_framings(&search, form, source);
    }
    REQUIRE(search.evidence > INT_MIN, error, "no form of PLOT3D grid fits this %s file: %s",
            is_text ? "text" : "binary", search.misfit.message);
    if (search.is_tied) return refuse_tie(&search, error);

    const Plot3dForm *best = &search.best;
    form->has_block_count = best->has_block_count;
    form->has_iblank = best->has_iblank;
    form->dimension = best->dimension;
    form->real = best->real;
    const bool is_framed =
        is_text || frame_binary(form, source, best->binary.big_endian, best->binary.mark_bytes);
    const double nodes = is_framed ? read_header(form) : 0;
    REQUIRE(nodes > 0 && isfinite(nodes) && place_blocks(form) == data_length(form), error,
            "the file changed while it was being read");
    /* Neighbouring nodes differ, so repeat counts cannot shorten a real grid by much. */
    REQUIRE(!is_text || nodes <= 4 * (double)form->text.word_count, error,
            "its repeat counts put most of its %.0f nodes on top of one another", nodes);
    return STATUS_OK;
}

void plot3d_form_release(Plot3dForm *form)
{
    release_blocks(form);
    text_numbers_release(&form->text);
    binary_numbers_release(&form->binary);
}

void plot3d_form_describe(const Plot3dForm *form, char *text, size_t size)
{
    char encoding[80] = "text";
    if (!form->is_text)
        snprintf(encoding, sizeof encoding, "binary, %s, %s-endian, %s precision",
                 form->binary.mark_bytes ? "Fortran records" : "no records",
                 form->binary.big_endian ? "big" : "little",
                 form->real == NUMBER_DOUBLE ? "double" : "single");
    snprintf(text, size, "PLOT3D (%s, %dD, %s, %s)", encoding, form->dimension,
             form->has_block_count ? "block count" : "no block count",
             form->has_iblank ? "iblank" : "no iblank");
}

void plot3d_form_share(Plot3dForm *form, ByteSource *source, const Comm *comm)
{
    comm_broadcast(comm, 0, form, sizeof *form);
    TextNumbers *text = &form->text;
    BinaryNumbers *binary = &form->binary;
    text->source = binary->source = source;
    text->marks = comm_share(comm, text->marks, (size_t)text->mark_count, sizeof(TextMark));
    binary->runs = comm_share(comm, binary->runs, (size_t)binary->run_count, sizeof(DataRun));
    form->nodes = comm_share(comm, form->nodes, (size_t)form->block_count, sizeof(Index));
    form->starts = comm_share(comm, form->starts, (size_t)form->block_count, sizeof(int64_t));
}
