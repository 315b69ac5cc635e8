/* A CGNS file's boundary conditions and interfaces. */
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/number.h"
#include "burble/grid/import/boundary_types.h"
#include "burble/grid/import/cgns_grid.h"

typedef struct {
    const CgnsGrid *cgns;
    const Statements *statements;
    int zone;
    bool has_told_of_values;
} Reader;

/* Reads one BC or interface, given its children. */
typedef Status EntryReader(Reader *reader, const TreeNode *entry, TreeNodes parts, Error *error);

/* The box around a PointRange or PointList; false unless the points fill it. */
static bool read_points(const Reader *reader, int zone, const TreeNode *points, NodeRange *range)
{
    const int rank = reader->cgns->rank;
    const Index size = reader->cgns->zones[zone].nodes;
    const TreeShape shape = tree_shape(points);
    const double most = fmin(1e8, 6 + rank * (double)box_count(box_of_size(size)));
    if (shape.type[0] != 'I' || shape.size.i != rank || shape.count > most) return false;
    double *values = NEW(double, shape.count);
    const int count = tree_numbers(points, values, (int)shape.count) / rank;
    *range = (NodeRange){zone, size, index_of(1, 1, 1), index_of(1, 1, 1)};
    double filled = 1;
    for (int axis = 0; axis < rank; axis++) {
        double low = 1e9, high = -1e9;
        for (int n = 0; n < count; n++) {
            low = fmax(-1e9, fmin(low, values[n * rank + axis]));
            high = fmin(1e9, fmax(high, values[n * rank + axis]));
        }
        range->first.at[axis] = (int)low;
        range->last.at[axis] = (int)high;
        filled *= high - low + 1;
    }
    free(values);
    return strcmp(points->label, "IndexRange_t") == 0 ? count == 2 : count > 0 && count == filled;
}

/* The index across a range of cell faces; -1 if the range does not show it. */
static int index_across(NodeRange range, const char *location)
{
    if (location[0] >= 'I' && location[0] <= 'K') return location[0] - 'I';
    int across = -1, candidates = 0;
    for (int axis = 0; axis < 3; axis++) {
        if (range.size.at[axis] == 1 || range.first.at[axis] != range.last.at[axis]) continue;
        if (range.first.at[axis] == range.size.at[axis]) return axis;
        if (range.first.at[axis] != 1) continue;
        across = axis;
        candidates++;
    }
    return candidates == 1 ? across : -1;
}

/* False if the entry's place is not a rectangle of nodes or of cell faces. */
static bool read_place(const Reader *reader, TreeNodes parts, NodeRange *range)
{
    const TreeNode *points = tree_find(parts, "IndexRange_t", "PointRange");
    if (!points) points = tree_find(parts, "IndexArray_t", "PointList");
    if (!points) points = tree_find(parts, "IndexRange_t", "ElementRange");
    if (!points || !read_points(reader, reader->zone, points, range)) return false;
    const TreeText location = tree_text(tree_find(parts, "GridLocation_t", NULL));
    if (!location.text[0] || strcmp(location.text, "Vertex") == 0) return true;
    const int across = index_across(*range, location.text);
    if (across < 0 || strcmp(location.text, "CellCenter") == 0) return false;
    for (int axis = 0; axis < 3; axis++)
        range->last.at[axis] += axis != across && range->size.at[axis] > 1;
    return true;
}

/* Later versions name zones and families by their paths. */
static const char *last_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static TreeText family_type(const Reader *reader, const char *family)
{
    TreeNodes parts = tree_children(tree_find(reader->cgns->in_base, "Family_t", family));
    const TreeText type = tree_text(tree_find(parts, "FamilyBC_t", NULL));
    tree_nodes_release(&parts);
    return type;
}

static Status read_own_values(const TreeNode *node, BoundaryValues *values, Error *error)
{
    const TreeText text = tree_text(node);
    double numbers[4] = {0};
    const char *at = text.text;
    for (int n = 0; n < 4 && node; n++) {
        const size_t length = strcspn(at, " ");
        REQUIRE(number_parse(at, length, &numbers[n]) && numbers[n] >= 0, error,
                "its BurbleValues are not four numbers of zero or more");
        at += length + strspn(at + length, " ");
    }
    *values = (BoundaryValues){numbers[0], numbers[1], numbers[2], numbers[3]};
    return STATUS_OK;
}

/* Each program scales these in its own way, so reading them would be a guess. */
static void tell_of_values(Reader *reader, const Patch *patch, const char *type, TreeNodes parts)
{
    const Log *log = reader->statements->log;
    if (strcmp(type, "BCWallViscousIsothermal") == 0 && patch->values.wall_temperature == 0) {
        log_notice(log,
                   "the isothermal wall '%s' is adiabatic unless a &boundary group gives its "
                   "wall_temperature",
                   patch->name);
    } else if (tree_find(parts, "BCDataSet_t", NULL) && !reader->has_told_of_values) {
        reader->has_told_of_values = true;
        log_notice(log,
                   "the values that the grid file holds for '%s' and any other boundary are "
                   "not read; they are the free stream's unless a &boundary group gives them",
                   patch->name);
    }
}

static Status read_boundary(Reader *reader, const TreeNode *entry, TreeNodes parts, Error *error)
{
    NodeRange range;
    if (!read_place(reader, parts, &range)) {
        log_warning(reader->statements->log,
                    "the grid file's BC '%s' of block %d is not read: its place is not a rectangle "
                    "of nodes or of cell faces",
                    entry->name, reader->zone + 1);
        return STATUS_OK;
    }
    if (stated_range_is_edge(range)) return STATUS_OK;
    const TreeText family = tree_text(tree_find(parts, "FamilyName_t", NULL));
    TreeText type = tree_text(entry);
    if (strcmp(type.text, "FamilySpecified") == 0)
        type = family_type(reader, last_name(family.text));
    REQUIRE(!strstr(type.text, "Overset"), error, "overset grids are not supported");
    const TreeText own_kind = tree_text(tree_find(parts, "Descriptor_t", "BurbleKind"));
    Patch patch = patch_of((FaceRegion){0}, entry->name, last_name(family.text),
                           boundary_kind_of_type(own_kind.text[0] ? own_kind.text : type.text));
    TRY(read_own_values(tree_find(parts, "Descriptor_t", "BurbleValues"), &patch.values, error));
    tell_of_values(reader, &patch, type.text, parts);
    return stated_patch(reader->statements, range, patch, error);
}

static Status read_periodicity(TreeNodes parts, bool *is_periodic, Error *error)
{
    TreeNodes properties = tree_children(tree_find(parts, "GridConnectivityProperty_t", NULL));
    const TreeNode *periodic = tree_find(properties, "Periodic_t", NULL);
    TreeNodes arrays = tree_children(periodic);
    Vec3 angles = {0};
    tree_numbers(tree_find(arrays, NULL, "RotationAngle"), angles.at, 3);
    *is_periodic = periodic != NULL;
    tree_nodes_release(&arrays);
    tree_nodes_release(&properties);
    REQUIRE(vec3_norm(angles) < 1e-7, error, "rotational periodicity is not supported");
    return STATUS_OK;
}

static int find_zone(const CgnsGrid *cgns, const char *name)
{
    int zone = cgns->zone_count - 1;
    while (zone >= 0 && strcmp(cgns->zones[zone].node->name, name) != 0)
        zone--;
    return zone;
}

static Status read_one_to_one(Reader *reader, const TreeNode *entry, TreeNodes parts, Error *error)
{
    bool is_periodic = false;
    TRY(read_periodicity(parts, &is_periodic, error));
    const TreeText donor_name = tree_text(entry);
    const int zone = find_zone(reader->cgns, last_name(donor_name.text));
    REQUIRE(zone >= 0, error, "its donor zone '%s' is not in the file", donor_name.text);
    NodeRange range, donor;
    const TreeNode *donor_points = tree_find(parts, "IndexRange_t", "PointRangeDonor");
    REQUIRE(read_place(reader, parts, &range) && donor_points &&
                read_points(reader, zone, donor_points, &donor),
            error, "it lacks a PointRange or a PointRangeDonor");
    if (stated_range_is_edge(range)) return STATUS_OK;
    return stated_interface(reader->statements, range, donor, is_periodic, error);
}

/* Those that do meet node to node are found from the coordinates. */
static Status read_general_interface(Reader *reader, const TreeNode *entry, TreeNodes parts,
                                     Error *error)
{
    const TreeText type = tree_text(tree_find(parts, "GridConnectivityType_t", NULL));
    REQUIRE(type.text[0] && strcmp(type.text, "Overset") != 0, error,
            "overset grids are not supported");
    bool is_periodic = false;
    TRY(read_periodicity(parts, &is_periodic, error));
    if (strcmp(type.text, "Abutting1to1") != 0)
        log_warning(reader->statements->log,
                    "the interface '%s' of block %d is patched; it is joined only where its nodes "
                    "coincide",
                    entry->name, reader->zone + 1);
    NodeRange range;
    if (!is_periodic || !read_place(reader, parts, &range) || stated_range_is_edge(range))
        return STATUS_OK;
    const Patch patch = patch_of((FaceRegion){0}, entry->name, "", BOUNDARY_PERIODIC);
    return stated_patch(reader->statements, range, patch, error);
}

static Status refuse_holes(Reader *reader, const TreeNode *entry, TreeNodes parts, Error *error)
{
    (void)reader, (void)entry, (void)parts;
    return FAILURE(error, STATUS_BAD_INPUT, "it cuts a hole, and overset grids are not supported");
}

/* The entries of one label, within a zone's groups of another. */
typedef struct {
    const char *group, *label;
    EntryReader *read;
} Pass;

static Status read_group(Reader *reader, const TreeNode *group, const Pass *pass, Error *error)
{
    TreeNodes entries = tree_children(group);
    Status status = STATUS_OK;
    for (int n = 0; n < entries.count && status == STATUS_OK; n++) {
        const TreeNode *entry = &entries.items[n];
        if (strcmp(entry->label, pass->label) != 0) continue;
        TreeNodes parts = tree_children(entry);
        status = pass->read(reader, entry, parts, error);
        tree_nodes_release(&parts);
        if (status != STATUS_OK)
            error_prepend(error, "'%s' of zone '%s': ", entry->name,
                          reader->cgns->zones[reader->zone].node->name);
    }
    tree_nodes_release(&entries);
    return status;
}

static Status read_zone(Reader *reader, const Pass *pass, Error *error)
{
    TreeNodes in_zone = tree_children(reader->cgns->zones[reader->zone].node);
    const Status status = read_group(reader, tree_find(in_zone, pass->group, NULL), pass, error);
    tree_nodes_release(&in_zone);
    REQUIRE(!reader->cgns->file.is_damaged, error, "the CGNS file is cut short or damaged");
    return status;
}

Status cgns_grid_state(const CgnsGrid *cgns, const Statements *statements, Error *error)
{
    static const Pass passes[] = {
        {"ZoneGridConnectivity_t", "OversetHoles_t", refuse_holes},
        {"ZoneBC_t", "BC_t", read_boundary},
        {"ZoneGridConnectivity_t", "GridConnectivity_t", read_general_interface},
        {"ZoneGridConnectivity_t", "GridConnectivity1to1_t", read_one_to_one}};
    Reader reader = {.cgns = cgns, .statements = statements};
    for (int pass = 0; pass < COUNT_OF(passes); pass++)
        for (reader.zone = 0; reader.zone < cgns->zone_count; reader.zone++)
            TRY(read_zone(&reader, &passes[pass], error));
    return STATUS_OK;
}
