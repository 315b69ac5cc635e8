#include "support/grid_files.h"

#include <cgns_io.h>
#include <cgnslib.h>

#include "burble/io/solution.h"

static const char FILE_KEY[] = "file = 'g'";
static const Index ORIGIN = {{0, 0, 0}};

#define CG(call)                                                                                   \
    do {                                                                                           \
        if ((call) != CG_OK) fail_msg("%s", cg_get_error());                                       \
    } while (0)
#define RANGE(...) ((const cgsize_t[]){__VA_ARGS__})

/* Open to modify, since the library then lets the base be read. */
static int open_base(int file_type, int rank, int coordinates)
{
    int file = 0, base = 0;
    CG(cg_set_file_type(file_type));
    CG(cg_open("g", CG_MODE_WRITE, &file));
    CG(cg_base_write(file, "A base", rank, coordinates, &base));
    CG(cg_close(file));
    CG(cg_open("g", CG_MODE_MODIFY, &file));
    return file;
}

/* With `rind` extra layers of nodes on every side. */
static void add_zone(int file, const char *name, TestBlock block, DataType_t type, int rind)
{
    int rank = 0, coordinates = 0, zone = 0, index = 0;
    char base[NAME_SIZE];
    CG(cg_base_read(file, 1, base, &rank, &coordinates));
    cgsize_t sizes[9] = {0};
    Box nodes = box_of_size(block.nodes);
    for (int axis = 0; axis < rank && axis < 3; axis++) {
        sizes[axis] = block.nodes.at[axis];
        sizes[rank + axis] = block.nodes.at[axis] - 1;
        nodes.lo.at[axis] -= rind;
        nodes.hi.at[axis] += rind;
    }
    CG(cg_zone_write(file, 1, name, sizes, Structured, &zone));
    CG(cg_grid_write(file, 1, zone, "GridCoordinates", &index));
    CG(cg_goto(file, 1, "Zone_t", zone, "GridCoordinates_t", 1, "end"));
    if (rind) CG(cg_rind_write((const int[]){rind, rind, rind, rind, rind, rind}));
    double *wide = NEW(double, box_count(nodes));
    float *narrow = NEW(float, box_count(nodes));
    for (int axis = 0; axis < coordinates && axis < 3; axis++) {
        FOR_EACH_INDEX (node, nodes) {
            wide[box_offset(nodes, node)] = test_block_node(&block, node).at[axis];
            narrow[box_offset(nodes, node)] = (float)wide[box_offset(nodes, node)];
        }
        char array[] = "Coordinate?";
        array[10] = "XYZ"[axis];
        CG(cg_coord_write(file, 1, zone, type, array, type == RealDouble ? (void *)wide : narrow,
                          &index));
    }
    free(wide);
    free(narrow);
}

static int add_boundary(int file, const char *name, BCType_t type, const cgsize_t *range)
{
    int index = 0;
    CG(cg_boco_write(file, 1, 1, name, type, PointRange, 2, range, &index));
    return index;
}

/* The second zone's (i, j, k) are the first's (k, -i, j), and it sorts first by name. */
static int open_two_zones(int file_type, DataType_t type, int rind)
{
    const int file = open_base(file_type, 3, 3);
    add_zone(file, "Zone   9", test_block(wavy_position, ORIGIN, index_of(5, 4, 3)), type, rind);
    const TestBlock turned = {
        wavy_position, index_of(3, 3, 4), {{2, 0, 1}, {1, -1, 1}, {{5, 0, 0}}}};
    add_zone(file, "Zone   10", turned, type, rind);
    return file;
}

static void add_period(int file, float angle)
{
    int index = 0;
    CG(cg_1to1_write(file, 1, 1, "period", "Zone   10", RANGE(1, 1, 1, 1, 4, 3),
                     RANGE(1, 1, 1, 3, 1, 4), (const int[]){-2, 3, 1}, &index));
    CG(cg_1to1_periodic_write(file, 1, 1, index, (const float[]){0, 0, 0},
                              (const float[]){angle, 0, 0}, (const float[]){6, 0, 0}));
}

static void add_boundaries(int file)
{
    int family = 0, index = 0;
    CG(cg_family_write(file, 1, "The wing", &family));
    CG(cg_fambc_write(file, 1, family, "FamBC", BCWallViscous, &index));
    index = add_boundary(file, "upper side", FamilySpecified, RANGE(2, 1, 1, 5, 1, 3));
    CG(cg_goto(file, 1, "Zone_t", 1, "ZoneBC_t", 1, "BC_t", index, "end"));
    CG(cg_famname_write("The wing"));
    add_boundary(file, "mystery", BCGeneral, RANGE(1, 1, 3, 5, 4, 3));
    add_boundary(file, "on the period", BCExtrapolate, RANGE(1, 1, 1, 1, 4, 3));
    index = add_boundary(file, "faces", BCWallInviscid, RANGE(1, 4, 1, 3, 4, 2));
    CG(cg_boco_gridlocation_write(file, 1, 1, index, JFaceCenter));
    CG(cg_boco_write(file, 1, 1, "list", BCOutflowSupersonic, PointList, 4,
                     RANGE(1, 1, 1, 2, 1, 1, 1, 2, 1, 2, 2, 1), &index));
    CG(cg_1to1_write(file, 1, 1, "interface", "Zone   10", RANGE(5, 1, 1, 5, 4, 3),
                     RANGE(1, 3, 1, 3, 3, 4), (const int[]){-2, 3, 1}, &index));
    add_period(file, 0);
}

static void set_version(float version)
{
    int handle = 0;
    double root = 0, node = 0;
    assert_int_equal(cgio_open_file("g", CGIO_MODE_MODIFY, CGIO_FILE_NONE, &handle), 0);
    cgio_get_root_id(handle, &root);
    assert_int_equal(cgio_get_node_id(handle, root, "CGNSLibraryVersion", &node), 0);
    assert_int_equal(cgio_write_all_data(handle, node, &version), 0);
    cgio_close_file(handle);
}

static void every_kind_of_file_gives_the_same_grid(void **state)
{
    (void)state;
    for (int bits = 0; bits < 16; bits++) {
        const int file = open_two_zones(bits & 1 ? CG_FILE_ADF : CG_FILE_HDF5,
                                        bits & 2 ? RealSingle : RealDouble, bits / 8);
        add_boundaries(file);
        CG(cg_close(file));
        set_version(bits % 3 ? 4.5F : 2.4F);
        if (bits & 4) gzip_in_place("g");
        Grid grid = load_grid(FILE_KEY, "&boundary name = 'the WING', wall_temperature = 2 /");
        assert_mentions(last_log(), (bits & 1 ? "CGNS (ADF" : "CGNS (HDF5"));
        assert_string_equal(grid.blocks[0].name, "Zone   9");
        assert_same_point(grid_node(&grid, 1, index_of(1, 0, 2)), wavy_position(index_of(6, 2, 1)),
                          bits & 2 ? 1e-6 : 0);
        assert_int_equal(grid.connection_count, 4);
        assert_same_point(grid.connections[2].shift, vec3(-6, 0, 0), 1e-6);
        assert_int_equal(faces_of_kind(&grid, BOUNDARY_WALL), 6);
        assert_int_equal(faces_of_kind(&grid, BOUNDARY_SLIP), 6);
        assert_int_equal(faces_of_kind(&grid, BOUNDARY_EXTRAPOLATE), 1);
        assert_true(patch_at(&grid, 0, FACE_JMIN, index_of(1, 0, 0))->values.wall_temperature == 2);
        assert_string_equal(patch_at(&grid, 0, FACE_KMAX, ORIGIN)->name, "mystery");
        grid_release(&grid);
        assert_int_equal(scratch_file_count(), 1);
    }
}

static void a_base_of_two_indices_is_2d_or_a_surface(void **state)
{
    (void)state;
    for (int coordinates = 2; coordinates <= 3; coordinates++) {
        const int file = open_base(CG_FILE_HDF5, 2, coordinates);
        add_zone(file, "plane", test_block(lattice_position, ORIGIN, index_of(5, 4, 1)), RealDouble,
                 0);
        add_boundary(file, "floor", BCWall, RANGE(2, 1, 5, 1));
        CG(cg_close(file));
        Grid grid = load_grid(FILE_KEY, "");
        assert_true(grid.dimension == 2 && grid.flat);
        assert_int_equal(faces_of_kind(&grid, BOUNDARY_WALL), 3);
        assert_same_point(grid_node(&grid, 0, index_of(4, 2, 1)), vec3(4, 2, 1), 0);
        grid_release(&grid);
    }
    const int file = open_base(CG_FILE_HDF5, 2, 3);
    add_zone(file, "skin", test_block(wavy_position, ORIGIN, index_of(5, 4, 1)), RealDouble, 0);
    CG(cg_close(file));
    assert_refused(FILE_KEY, "", "surface grid");
}

static void what_cannot_be_solved_is_refused_by_name(void **state)
{
    (void)state;
    int file = open_base(CG_FILE_HDF5, 3, 3), index = 0;
    CG(cg_zone_write(file, 1, "tets", RANGE(4, 1, 0), Unstructured, &index));
    CG(cg_close(file));
    assert_refused(FILE_KEY, "", "g: zone 'tets': it is unstructured");

    file = open_two_zones(CG_FILE_HDF5, RealDouble, 0);
    add_period(file, 0.1F);
    CG(cg_close(file));
    assert_refused(FILE_KEY, "", "rotational periodicity");

    file = open_two_zones(CG_FILE_ADF, RealDouble, 0);
    CG(cg_hole_write(file, 1, 1, "hole", Vertex, PointList, 1, 1, RANGE(2, 2, 2), &index));
    CG(cg_close(file));
    assert_refused(FILE_KEY, "", "overset");

    file = open_two_zones(CG_FILE_ADF, RealDouble, 0);
    CG(cg_1to1_write(file, 1, 1, "slipped", "Zone   10", RANGE(5, 1, 1, 5, 3, 3),
                     RANGE(1, 3, 2, 3, 3, 4), (const int[]){-2, 3, 1}, &index));
    CG(cg_close(file));
    assert_refused(FILE_KEY, "", "do not coincide");

    /* An entry of the other zone passes as the second side only if it has the donor's range. */
    file = open_two_zones(CG_FILE_HDF5, RealDouble, 0);
    add_boundaries(file);
    CG(cg_1to1_write(file, 1, 2, "slipped", "Zone   9", RANGE(1, 3, 2, 3, 3, 4),
                     RANGE(5, 1, 1, 5, 3, 3), (const int[]){3, -1, 2}, &index));
    CG(cg_close(file));
    assert_refused(FILE_KEY, "", "'slipped' of zone 'Zone   10'");
}

static void a_file_cut_short_is_refused(void **state)
{
    (void)state;
    for (int n = 0; n < 8; n++) {
        const int file = open_two_zones(n % 2 ? CG_FILE_ADF : CG_FILE_HDF5, RealDouble, 1);
        add_boundaries(file);
        CG(cg_close(file));
        size_t size = 0;
        char *bytes = scratch_read("g", &size);
        scratch_write("g", bytes, size * (size_t)(n + 1) / 10);
        free(bytes);
        assert_refused(FILE_KEY, "", "damaged");
    }
}

/* Debian's CGNS 3.4 cannot open it, since it has the format of HDF5 1.10. */
static void a_file_of_cgns_4_5_is_read(void **state)
{
    (void)state;
    Grid grid = load_grid("file = '" BURBLE_SOURCE_DIR "/tests/fixtures/cgns_4.5/grid.cgns'", "");
    assert_same_point(grid_node(&grid, 0, index_of(4, 3, 2)), vec3(4, 3, 2), 0);
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_WALL), 4 * 2);
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_FARFIELD), 4 * 2 + 2 * (3 * 2 + 4 * 3));
    grid_release(&grid);
}

static int open_lattice(int file_type, Index nodes)
{
    const int file = open_base(file_type, 3, 3);
    add_zone(file, "A", test_block(lattice_position, ORIGIN, nodes), RealDouble, 0);
    return file;
}

/* At the low level, since older libraries know no nested family. */
static void add_text_node(const char *parent, const char *name, const char *label, const char *text)
{
    int handle = 0;
    double root = 0, above = 0, node = 0;
    const cgsize_t length = (cgsize_t)strlen(text);
    /* The library reads 33 characters of each, whatever their lengths. */
    char padded_label[33] = "", type[33] = "";
    snprintf(padded_label, sizeof padded_label, "%s", label);
    snprintf(type, sizeof type, "%s", length ? "C1" : "MT");
    assert_int_equal(cgio_open_file("g", CGIO_MODE_MODIFY, CGIO_FILE_NONE, &handle), 0);
    cgio_get_root_id(handle, &root);
    assert_int_equal(cgio_get_node_id(handle, root, parent, &above), 0);
    assert_int_equal(cgio_new_node(handle, above, name, padded_label, type, length > 0, &length,
                                   length ? text : NULL, &node),
                     0);
    cgio_close_file(handle);
}

static void a_family_is_found_by_its_path(void **state)
{
    (void)state;
    static const struct {
        const char *family;
        BoundaryKind kind;
    } cases[] = {{"Wall", BOUNDARY_WALL},          {"/A base/Tunnel/Wall", BOUNDARY_SLIP},
                 {"Tunnel/Wall", BOUNDARY_SLIP},   {"/A base/Tunnel/Wall/Floor", BOUNDARY_SLIP},
                 {"/Renamed/Wall", BOUNDARY_WALL}, {"Absent", BOUNDARY_UNSET}};
    for (int n = 0; n < COUNT_OF(cases); n++) {
        const int file = open_lattice(n % 2 ? CG_FILE_HDF5 : CG_FILE_ADF, index_of(5, 4, 3));
        add_boundary(file, "floor", FamilySpecified, RANGE(1, 1, 1, 5, 1, 3));
        CG(cg_close(file));
        add_text_node("/A base", "Wall", "Family_t", "");
        add_text_node("/A base/Wall", "FamBC", "FamilyBC_t", "BCWallViscous");
        add_text_node("/A base", "Tunnel", "Family_t", "");
        add_text_node("/A base/Tunnel", "Wall", "Family_t", "");
        add_text_node("/A base/Tunnel/Wall", "FamBC", "FamilyBC_t", "BCWallInviscid");
        add_text_node("/A base/Tunnel/Wall", "Floor", "Family_t", "");
        add_text_node("/A base/A/ZoneBC/floor", "FamilyName", "FamilyName_t", cases[n].family);
        Grid grid = load_grid(FILE_KEY, "");
        assert_int_equal(patch_at(&grid, 0, FACE_JMIN, ORIGIN)->kind, cases[n].kind);
        grid_release(&grid);
    }
}

static void links_are_followed_and_a_missing_file_is_named(void **state)
{
    (void)state;
    for (int n = 0; n < 2; n++) {
        const int type = n ? CG_FILE_HDF5 : CG_FILE_ADF;
        CG(cg_close(open_two_zones(type, RealDouble, 0)));
        assert_int_equal(rename("g", "zones.cgns"), 0);
        const int file = open_base(type, 3, 3);
        add_zone(file, "own", test_block(wavy_position, ORIGIN, index_of(5, 4, 3)), RealDouble, 0);
        CG(cg_goto(file, 1, "Zone_t", 1, "end"));
        CG(cg_link_write("FlowSolution", "never needed.cgns", "/Base/own/FlowSolution"));
        CG(cg_goto(file, 1, "end"));
        CG(cg_link_write("linked", "zones.cgns", "/A base/Zone   10"));
        CG(cg_close(file));
        Grid grid = load_grid(FILE_KEY, "");
        assert_true(grid.block_count == 2 && grid.connection_count == 2);
        grid_release(&grid);
        assert_int_equal(remove("zones.cgns"), 0);
        assert_refused(FILE_KEY, "", "linked is a link to /A base/Zone   10 in the file 'zones");

        int zone = 0;
        const int hollow = open_base(type, 3, 3);
        CG(cg_zone_write(hollow, 1, "A", RANGE(5, 4, 3, 4, 3, 2, 0, 0, 0), Structured, &zone));
        CG(cg_goto(hollow, 1, "Zone_t", 1, "end"));
        CG(cg_link_write("GridCoordinates", "nodes.cgns", "/Base/A/GridCoordinates"));
        CG(cg_close(hollow));
        assert_refused(FILE_KEY, "", "in the file 'nodes.cgns', which is missing");
    }
}

static void a_base_that_is_left_out_is_named(void **state)
{
    (void)state;
    const int file = open_lattice(CG_FILE_HDF5, index_of(5, 4, 3));
    int base = 0, zone = 0;
    CG(cg_base_write(file, "Flap", 3, 3, &base));
    CG(cg_zone_write(file, base, "A", RANGE(2, 2, 2, 1, 1, 1, 0, 0, 0), Structured, &zone));
    CG(cg_close(file));
    Grid grid = load_grid(FILE_KEY, "");
    assert_mentions(last_log(), "warning: g: only the base 'A base' is read");
    assert_mentions(last_log(), "the base 'Flap' are left out");
    grid_release(&grid);
}

/* By the standard, a conversion applies to data that are not dimensional already. */
static void units_are_told_and_a_conversion_is_applied(void **state)
{
    (void)state;
    for (int is_dimensional = 0; is_dimensional < 2; is_dimensional++) {
        const int file = open_lattice(CG_FILE_HDF5, index_of(5, 4, 3));
        CG(cg_goto(file, 1, "end"));
        CG(cg_dataclass_write(is_dimensional ? Dimensional : NormalizedByDimensional));
        CG(cg_units_write(Kilogram, is_dimensional ? Millimeter : Meter, Second, Kelvin, Degree));
        CG(cg_gopath(file, "/A base/A/GridCoordinates/CoordinateX"));
        CG(cg_conversion_write(RealDouble, (const double[]){0.25, 7}));
        CG(cg_close(file));
        Grid grid = load_grid("file = 'g', scale = 2", "");
        assert_same_point(grid_node(&grid, 0, index_of(4, 3, 2)),
                          vec3(is_dimensional ? 8 : 16, 6, 4), 0);
        assert_int_equal(strstr(last_log(), "length as Millimeter") != NULL, is_dimensional);
        assert_int_equal(strstr(last_log(), "a factor of 0.25") != NULL, !is_dimensional);
        grid_release(&grid);
    }
}

static void face_centres_are_read_on_a_block_one_cell_thick(void **state)
{
    (void)state;
    const int file = open_lattice(CG_FILE_HDF5, index_of(5, 4, 2));
    const int places[] = {add_boundary(file, "floor", BCWall, RANGE(1, 1, 1, 4, 1, 1)),
                          add_boundary(file, "inlet", BCInflowSubsonic, RANGE(1, 1, 1, 1, 3, 1)),
                          add_boundary(file, "top", BCFarfield, RANGE(1, 4, 1, 4, 4, 1))};
    for (int n = 0; n < COUNT_OF(places); n++)
        CG(cg_boco_gridlocation_write(file, 1, 1, places[n], FaceCenter));
    CG(cg_close(file));
    Grid grid = load_grid(FILE_KEY, "");
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_WALL), 4);
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_INFLOW), 3);
    assert_int_equal(faces_of_kind(&grid, BOUNDARY_FARFIELD), 4);
    grid_release(&grid);
}

static void assert_same_faces(const Grid *grid, const Grid *again)
{
    assert_int_equal(again->patch_count, grid->patch_count);
    for (int p = 0; p < grid->patch_count; p++) {
        const Patch *patch = &grid->patches[p];
        const Patch *found = patch_at(again, 0, patch->region.face, patch->region.cells.lo);
        assert_memory_equal(&found->region, &patch->region, sizeof patch->region);
        assert_memory_equal(&found->values, &patch->values, sizeof patch->values);
        assert_int_equal(found->kind, patch->kind);
        assert_string_equal(found->name, patch->name);
    }
    assert_int_equal(again->connection_count, grid->connection_count);
    for (int c = 0; c < grid->connection_count; c++) {
        const Connection *link = &grid->connections[c], *found = &again->connections[c];
        assert_memory_equal(&found->region, &link->region, sizeof link->region);
        assert_memory_equal(&found->to_donor, &link->to_donor, sizeof link->to_donor);
        assert_same_point(found->shift, link->shift, 0);
    }
}

static void our_own_grid_file_loads_back(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"kind = 'cylinder', nodes = 13, 7, 5, span = 0.7",
         "&boundary kind = 'wall', wall_temperature = 1.1 /"
         "&boundary name = 'upstream', kind = 'freestream' /"
         "&boundary name = 'downstream', kind = 'outflow', pressure = 0.9 /"},
        {"kind = 'airfoil', naca = '0012', topology = 'c', nodes = 65, 17", ""},
        {"kind = 'flat_plate', nodes = 17, 9, 2",
         "&boundary kind = 'inflow', total_pressure = 1.1 /"},
        {"kind = 'box', nodes = 5, 4", "&boundary face = 'imin', kind = 'slip' /"}};
    for (int n = 0; n < COUNT_OF(cases); n++) {
        Case settings = grid_case(cases[n][0], cases[n][1]);
        Grid grid = load_grid(cases[n][0], cases[n][1]);
        Error error;
        if (solution_write_grid("g", &grid, &settings, &error)) fail_msg("%s", error.message);
        Grid again = load_grid(FILE_KEY, "");
        assert_true(again.dimension == grid.dimension && again.flat == grid.flat);
        assert_true(again.span_axis == grid.span_axis && again.span == grid.span);
        assert_memory_equal(&again.blocks[0].cells, &grid.blocks[0].cells, sizeof(Index));
        const Box nodes = box_nodes(box_of_size(grid.blocks[0].cells));
        for (Index node = nodes.lo; box_contains(nodes, node); node.i++, node.j++)
            assert_same_point(grid_node(&again, 0, node), grid_node(&grid, 0, node), 0);
        assert_same_faces(&grid, &again);
        grid_release(&again);
        grid_release(&grid);
        case_release(&settings);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_kind_of_file_gives_the_same_grid),
        SCRATCH_TEST(a_base_of_two_indices_is_2d_or_a_surface),
        SCRATCH_TEST(what_cannot_be_solved_is_refused_by_name),
        SCRATCH_TEST(a_file_cut_short_is_refused),
        SCRATCH_TEST(a_file_of_cgns_4_5_is_read),
        SCRATCH_TEST(a_family_is_found_by_its_path),
        SCRATCH_TEST(links_are_followed_and_a_missing_file_is_named),
        SCRATCH_TEST(a_base_that_is_left_out_is_named),
        SCRATCH_TEST(units_are_told_and_a_conversion_is_applied),
        SCRATCH_TEST(face_centres_are_read_on_a_block_one_cell_thick),
        SCRATCH_TEST(our_own_grid_file_loads_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
