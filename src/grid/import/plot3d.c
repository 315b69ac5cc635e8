#include "burble/grid/import/plot3d.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/text.h"
#include "burble/grid/import/plot3d_form.h"
#include "burble/parallel/exchange.h"

enum { BATCH = 1024 };

typedef struct {
    ByteSource source;
    Plot3dForm form;
} Plot3d;

static bool read_row(Plot3dForm *form, int block, int axis, int64_t first, int count, Vec3 *points)
{
    double values[BATCH];
    for (int done = 0; done < count; done += BATCH) {
        const int batch = count - done < BATCH ? count - done : BATCH;
        if (axis >= form->dimension)
            memset(values, 0, (size_t)batch * sizeof *values);
        else if (!plot3d_form_read(form, block, axis, first + done, batch, values))
            return false;
        for (int n = 0; n < batch; n++)
            points[done + n].at[axis] = values[n];
    }
    return true;
}

/* A coordinate at a time, which only ever moves forward in the file. */
static Status plot3d_read(void *state, int block, Box nodes, Vec3 *points, Error *error)
{
    Plot3dForm *form = &((Plot3d *)state)->form;
    const Box whole = box_of_size(form->nodes[block]);
    Box row_starts = nodes;
    row_starts.hi.i = nodes.lo.i + 1;
    for (int axis = 0; axis < 3; axis++)
        FOR_EACH_INDEX (start, row_starts)
            REQUIRE(read_row(form, block, axis, box_offset(whole, start), box_size(nodes, 0),
                             points + box_offset(nodes, start)),
                    error, "block %d can no longer be read; did the file change?", block + 1);
    return STATUS_OK;
}

static void plot3d_release(void *state)
{
    Plot3d *self = state;
    plot3d_form_release(&self->form);
    byte_source_release(&self->source);
    free(self);
}

static bool is_interior(Index node, Index size)
{
    for (int axis = 0; axis < 3; axis++)
        if (size.at[axis] > 2 && (node.at[axis] == 0 || node.at[axis] == size.at[axis] - 1))
            return false;
    return size.i > 2 || size.j > 2 || size.k > 2;
}

/* Zero is a hole. A negative value names another block: on a face that may be a plain neighbour,
 * but within the block it is an overset fringe. */
static Status check_iblank(Plot3dForm *form, int block, Error *error)
{
    const Box whole = box_of_size(form->nodes[block]);
    double values[BATCH];
    int64_t n = 0;
    FOR_EACH_INDEX (node, whole) {
        const int64_t left = box_count(whole) - n;
        REQUIRE(n % BATCH != 0 || plot3d_form_read(form, block, form->dimension, n,
                                                   left < BATCH ? left : BATCH, values),
                error, "the iblank of block %d cannot be read", block + 1);
        const double value = values[n++ % BATCH];
        REQUIRE(value == floor(value) && fabs(value) <= MAX_BLOCKS, error,
                "the file is as long as a %dD grid with iblank, but node (%d, %d, %d) of block %d "
                "would have iblank %g; it is damaged, or not a grid",
                form->dimension, node.i + 1, node.j + 1, node.k + 1, block + 1, value);
        REQUIRE(value > 0 || (value < 0 && !is_interior(node, whole.hi)), error,
                "node (%d, %d, %d) of block %d has iblank %g, so this is an overset grid; those "
                "are not supported",
                node.i + 1, node.j + 1, node.k + 1, block + 1, value);
    }
    return STATUS_OK;
}

/* A binary header is full of zero bytes; so is UTF-16, which is tried when no binary form fits. */
static bool starts_as_text(ByteSource *source)
{
    const ByteView head = byte_source_view(source, 0, 64);
    return !memchr(head.bytes, 0, head.count < 64 ? head.count : 64);
}

static Status detect_decoded(Plot3d *self, char *text, Error *error)
{
    plot3d_form_release(&self->form);
    byte_source_release(&self->source);
    self->source = byte_source_of_text(text);
    return plot3d_form_detect(&self->form, &self->source, true, error);
}

static bool starts_with_a_number_or_comment(const char *text)
{
    const char *start = text + strspn(text, " \t\n");
    return *start && strchr("123456789#!", *start);
}

/* A file that an editor saved with a byte-order mark or in UTF-16 is small enough to decode. */
static Status detect(Plot3d *self, const char *path, Error *error)
{
    if (plot3d_form_detect(&self->form, &self->source, starts_as_text(&self->source), error) ==
        STATUS_OK)
        return STATUS_OK;
    char *text = NULL;
    Error not_text;
    if (self->source.size <= TEXT_SIZE_LIMIT && text_read(path, &text, &not_text) == STATUS_OK &&
        starts_with_a_number_or_comment(text))
        return detect_decoded(self, text, error);
    free(text);
    if (!self->form.is_text || self->form.text.count < 2)
        error_append(error,
                     ". Only structured PLOT3D and CGNS grids are read, not unstructured ones");
    return STATUS_BAD_INPUT;
}

static double roundoff_of(const Plot3dForm *form)
{
    if (!form->is_text) return form->real == NUMBER_FLOAT ? FLT_EPSILON : DBL_EPSILON;
    /* With fewer than six digits the numbers were probably typed, and are exact. */
    const int digits = form->text.max_digits < FLT_DIG ? FLT_DIG : form->text.max_digits;
    return fmax(5 * pow(10, -digits), digits <= FLT_DECIMAL_DIG ? FLT_EPSILON : DBL_EPSILON);
}

static Status inspect(Plot3d *self, const char *path, Error *error)
{
    TRY(detect(self, path, error));
    for (int block = 0; block < self->form.block_count && self->form.has_iblank; block++)
        TRY(check_iblank(&self->form, block, error));
    return STATUS_OK;
}

Status plot3d_open(GridFile *file, ByteSource source, const char *path, Error *error)
{
    Plot3d *self = NEW(Plot3d, 1);
    *self = (Plot3d){.source = source};
    if (inspect(self, path, error) != STATUS_OK) {
        plot3d_release(self);
        return STATUS_BAD_INPUT;
    }
    const Plot3dForm *form = &self->form;
    *file = (GridFile){.blocks = NEW(FileBlock, form->block_count),
                       .block_count = form->block_count,
                       .has_z = form->dimension == 3,
                       .roundoff = roundoff_of(form),
                       .nodes = {plot3d_read, plot3d_release, self}};
    plot3d_form_describe(form, file->form, sizeof file->form);
    /* Padded, since CGNS readers sort zones by name. */
    const int digits = snprintf(NULL, 0, "%d", form->block_count);
    for (int block = 0; block < form->block_count; block++) {
        file->blocks[block].nodes = form->nodes[block];
        snprintf(file->blocks[block].name, NAME_SIZE, "block_%0*d", digits < 9 ? digits : 9,
                 block + 1);
    }
    return STATUS_OK;
}

Status plot3d_share(NodeSource *nodes, const char *path, const Comm *comm, Error *error)
{
    const bool leads = comm_rank(comm) == 0;
    if (!leads) *nodes = (NodeSource){plot3d_read, plot3d_release, NEW(Plot3d, 1)};
    Plot3d *self = nodes->state;
    plot3d_form_share(&self->form, &self->source, comm);
    /* Text that had to be decoded is in memory, and small. */
    size_t decoded = leads && self->source.descriptor < 0 ? (size_t)self->source.size + 1 : 0;
    comm_broadcast(comm, 0, &decoded, sizeof decoded);
    char *text = decoded ? comm_share(comm, self->source.window, decoded, 1) : NULL;
    if (leads) return STATUS_OK;
    if (!text) return byte_source_open(&self->source, path, error);
    self->source = byte_source_of_text(text);
    return STATUS_OK;
}
