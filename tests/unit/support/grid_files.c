#include "support/grid_files.h"

#include <zlib.h>

TestBlock test_block(Vec3 (*position)(Index node), Index first, Index nodes)
{
    TestBlock block = {position, nodes, transform_identity()};
    block.to_whole.offset = first;
    return block;
}

Vec3 test_block_node(const TestBlock *block, Index node)
{
    return block->position(transform_node(&block->to_whole, node));
}

Vec3 lattice_position(Index node)
{
    return vec3(node.i, node.j, node.k);
}

Vec3 wavy_position(Index node)
{
    return vec3(node.i + 0.2 * sin(node.j + node.k), node.j + 0.2 * sin(2 * node.k + 1),
                node.k + 0.1 * sin(node.j));
}

typedef struct {
    FILE *file;
    FileForm form;
    unsigned char *record;
    size_t used;
} Writer;

static void to_bytes(uint64_t bits, int count, bool is_big_endian, unsigned char *bytes)
{
    for (int n = 0; n < count; n++)
        bytes[is_big_endian ? count - 1 - n : n] = (unsigned char)(bits >> 8 * n);
}

static void put_bits(Writer *writer, uint64_t bits, int count)
{
    unsigned char bytes[8];
    to_bytes(bits, count, writer->form.is_big_endian, bytes);
    for (int n = 0; n < count; n++)
        APPEND(writer->record, writer->used, bytes[n]);
}

static void put_integer(Writer *writer, int value)
{
    if (writer->form.is_binary)
        put_bits(writer, (uint32_t)value, 4);
    else
        fprintf(writer->file, " %d", value);
}

static void put_real(Writer *writer, double value)
{
    const union {
        double real;
        uint64_t bits;
    } wide = {value};
    const union {
        float real;
        uint32_t bits;
    } narrow = {(float)value};
    if (!writer->form.is_binary)
        fprintf(writer->file, writer->form.is_single ? " %.7e\n" : " %.17g\n", value);
    else if (writer->form.is_single)
        put_bits(writer, narrow.bits, 4);
    else
        put_bits(writer, wide.bits, 8);
}

static void put_mark(const Writer *writer, size_t length, bool is_negative)
{
    unsigned char bytes[8];
    to_bytes(is_negative ? 0 - length : length, 8, writer->form.is_big_endian, bytes);
    const int count = writer->form.mark_bytes;
    fwrite(bytes + (writer->form.is_big_endian ? 8 - count : 0), 1, (size_t)count, writer->file);
}

static void end_record(Writer *writer)
{
    if (!writer->form.is_binary) fputc('\n', writer->file);
    const size_t longest = writer->form.longest_run ? writer->form.longest_run : writer->used;
    for (size_t done = 0; done < writer->used; done += longest) {
        const size_t length = writer->used - done < longest ? writer->used - done : longest;
        put_mark(writer, length, done + length < writer->used);
        fwrite(writer->record + done, 1, length, writer->file);
        put_mark(writer, length, done > 0);
    }
    writer->used = 0;
}

static void put_block(Writer *writer, const TestBlock *block)
{
    const Box nodes = box_of_size(block->nodes);
    for (int axis = 0; axis < 3 - writer->form.is_2d; axis++) {
        FOR_EACH_INDEX (node, nodes)
            put_real(writer, test_block_node(block, node).at[axis]);
        if (writer->form.has_record_an_array) end_record(writer);
    }
    const int64_t middle =
        box_offset(nodes, index_of(nodes.hi.i / 2, nodes.hi.j / 2, nodes.hi.k / 2));
    for (int64_t n = 0; n < box_count(nodes) && writer->form.has_iblank; n++)
        put_integer(writer, 1 + (n == middle) * writer->form.middle_iblank);
    end_record(writer);
}

void write_plot3d(const char *path, const TestBlock *blocks, int count, FileForm form)
{
    Writer writer = {.file = fopen(path, "wb"), .form = form};
    assert_non_null(writer.file);
    if (!form.lacks_count) {
        put_integer(&writer, count);
        end_record(&writer);
    }
    for (int block = 0; block < count; block++)
        for (int axis = 0; axis < 3 - form.is_2d; axis++)
            put_integer(&writer, blocks[block].nodes.at[axis]);
    end_record(&writer);
    for (int block = 0; block < count; block++)
        put_block(&writer, &blocks[block]);
    free(writer.record);
    assert_int_equal(fclose(writer.file), 0);
    if (form.is_gzipped) gzip_in_place(path);
}

void write_text(const char *path, const char *text)
{
    scratch_write(path, text, strlen(text));
}

/* In two members, as parallel compressors write. */
void gzip_in_place(const char *path)
{
    size_t size = 0;
    char *bytes = scratch_read(path, &size);
    for (int half = 0; half < 2; half++) {
        gzFile file = gzopen(path, half ? "ab1" : "wb1");
        gzwrite(file, bytes + half * (size / 2), (unsigned)(half ? size - size / 2 : size / 2));
        assert_int_equal(gzclose(file), Z_OK);
    }
    free(bytes);
}

Case grid_case(const char *keys, const char *groups)
{
    char *text = memory_printf("&flow mach = 0.2, reynolds = 100 /\n"
                               "&time method = 'steady', steps = 1 /\n&grid %s%s /\n%s",
                               strstr(keys, "kind") ? "" : "kind = 'file', ", keys, groups);
    Case settings;
    Error error;
    if (case_read(&settings, (CaseInput){.path = "case.nml", .text = text}, &(Log){0}, &error))
        fail_msg("%s", error.message);
    free(text);
    return settings;
}

Vec3 grid_node(const Grid *grid, int block, Index node)
{
    Vec3 point = {0};
    Error error;
    if (grid_read_nodes(grid, block, box_nodes((Box){node, node}), &point, &error))
        fail_msg("%s", error.message);
    return point;
}

void assert_same_point(Vec3 a, Vec3 b, double tolerance)
{
    if (!(vec3_norm(vec3_sub(a, b)) <= tolerance))
        fail_msg("(%.17g, %.17g, %.17g) is not (%.17g, %.17g, %.17g)", a.x, a.y, a.z, b.x, b.y,
                 b.z);
}

static int count_covers(const Grid *grid, FaceRegion cell)
{
    int count = 0;
    for (int p = 0; p < grid->patch_count; p++)
        count += regions_overlap(grid->patches[p].region, cell);
    for (int c = 0; c < grid->connection_count; c++)
        count += regions_overlap(grid->connections[c].region, cell);
    return count;
}

static void assert_covered_once(const Grid *grid)
{
    for (int n = 0; n < 6 * grid->block_count; n++) {
        const FaceRegion face = grid_face(grid, n / 6, (Face)(n % 6));
        FOR_EACH_INDEX (cell, face.cells) {
            const FaceRegion one = {face.block, face.face, box_nodes((Box){cell, cell})};
            assert_int_equal(count_covers(grid, one), 1);
        }
    }
}

static Vec3 *read_face(const Grid *grid, FaceRegion region)
{
    Vec3 *points = NEW(Vec3, box_count(face_region_nodes(region)));
    Error error;
    assert_int_equal(grid_read_nodes(grid, region.block, face_region_nodes(region), points, &error),
                     STATUS_OK);
    return points;
}

static void assert_connection_is_true(const Grid *grid, const Connection *near,
                                      const Connection *far)
{
    const Face face = near->region.face;
    FOR_EACH_INDEX (cell, near->region.cells) {
        const Index beyond = index_moved(cell, face_axis(face), face_outward(face));
        assert_true(box_contains(far->region.cells, transform_index(&near->to_donor, beyond)));
    }
    const Box nodes = face_region_nodes(near->region), donors = face_region_nodes(far->region);
    Vec3 *here = read_face(grid, near->region), *there = read_face(grid, far->region);
    FOR_EACH_INDEX (node, nodes) {
        const Index image = transform_node(&near->to_donor, node);
        assert_true(box_contains(donors, image));
        assert_same_point(here[box_offset(nodes, node)],
                          vec3_add(there[box_offset(donors, image)], near->shift), 1e-5);
    }
    free(here);
    free(there);
}

static Transcript *transcript(void)
{
    static Transcript last;
    return &last;
}

const char *last_log(void)
{
    return transcript()->text;
}

static Status try_grid(Grid *grid, const char *keys, const char *groups, Error *error)
{
    Case settings = grid_case(keys, groups);
    transcript_open(transcript());
    const Status status = grid_create(grid, &settings, &transcript()->log, error);
    transcript_close(transcript());
    case_release(&settings);
    return status;
}

Grid load_grid(const char *keys, const char *groups)
{
    Grid grid = {0};
    Error error;
    if (try_grid(&grid, keys, groups, &error)) fail_msg("%s", error.message);
    assert_covered_once(&grid);
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_PERIODIC), 0);
    for (int c = 0; c < grid.connection_count; c++)
        assert_connection_is_true(&grid, &grid.connections[c], &grid.connections[c ^ 1]);
    return grid;
}

void assert_refused(const char *keys, const char *groups, const char *cause)
{
    Grid grid;
    Error error = {""};
    if (try_grid(&grid, keys, groups, &error) != STATUS_BAD_INPUT)
        fail_msg("%s was not refused for '%s'", keys, cause);
    assert_mentions(error.message, cause);
}

const Patch *patch_at(const Grid *grid, int block, Face face, Index cell)
{
    FaceRegion region = grid_face(grid, block, face);
    cell = box_clamp(region.cells, cell);
    region.cells = box_nodes((Box){cell, cell});
    for (int p = 0; p < grid->patch_count; p++)
        if (regions_overlap(grid->patches[p].region, region)) return &grid->patches[p];
    return NULL;
}

int64_t faces_of_kind(const Grid *grid, BoundaryKind kind)
{
    int64_t count = 0;
    for (int p = 0; p < grid->patch_count; p++)
        if (grid->patches[p].kind == kind) count += box_count(grid->patches[p].region.cells);
    return count;
}

int64_t connected_faces(const Grid *grid)
{
    int64_t count = 0;
    for (int c = 0; c < grid->connection_count; c++)
        count += box_count(grid->connections[c].region.cells);
    return count;
}
