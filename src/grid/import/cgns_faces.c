/* A CGNS file's boundary conditions and interfaces. */
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/base/name_index.h"
#include "burble/base/number.h"
#include "burble/grid/import/boundary_types.h"
#include "burble/grid/import/cgns_grid.h"

/* A one-to-one interface that has been read. */
typedef struct {
    NodeRange range, donor;
    bool is_periodic;
    char name[NAME_SIZE];
    int earlier; /* the last before it with the same donor zone, counted from 1; or 0 */
} Interface;

typedef struct {
    const CgnsGrid *cgns;
    const Statements *statements;
    int zone;
    bool has_told_of_values;
    NameIndex zones;
    Interface *interfaces; /* they wait, since every patch must be stated first */
    int interface_count;
    int *last_into; /* for each zone, the last interface whose donor it is, counted from 1; or 0 */
} Reader;

/* Reads one BC or interface, given its children. */
typedef Status EntryReader(Reader *reader, const TreeNode *entry, TreeNodes parts, Error *error);

/* The box around a PointRange or PointList; false unless the points fill it. */
static bool read_points(const Reader *reader, int zone, const TreeNode *points, NodeRange *range)
{
    const int rank = reader->cgns->rank;
    const Index size = reader->cgns->zones[zone].nodes;
    const TreeShape shape = tree_shape(points);
    const double max_count = fmin(1e8, 6 + rank * (double)box_count(box_of_size(size)));
    if (shape.type[0] != 'I' || shape.size.i != rank || shape.count > max_count) return false;
    double *values = NEW(double, shape.count);
    const int count = (int)tree_numbers(points, values, (int64_t)shape.count) / rank;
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

/* The index across a range of cell faces; -1 if the range does not show it. Along an index of one
 * cell, 1 to 1 may mean that cell or the face below it, so the other indices decide if they can. */
static int index_across(NodeRange range, const char *location)
{
    if (location[0] >= 'I' && location[0] <= 'K') return location[0] - 'I';
    int across[2] = {-1, -1}, candidates[2] = {0};
    for (int axis = 0; axis < 3; axis++) {
        if (range.size.at[axis] == 1 || range.first.at[axis] != range.last.at[axis]) continue;
        if (range.first.at[axis] == range.size.at[axis]) return axis;
        if (range.first.at[axis] != 1) continue;
        const int has_one_cell = range.size.at[axis] == 2;
        across[has_one_cell] = axis;
        candidates[has_one_cell]++;
    }
    const int among = candidates[0] == 0;
    return candidates[among] == 1 ? across[among] : -1;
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

/* A family is named by its path from the base or from the root, or is one of the zone's own.
 * Failing those, the base's family of the same last name is meant, as after the base was renamed.
 */
static bool find_family(const Reader *reader, const char *name, TreeNode *family)
{
    const TreeNode *base = &reader->cgns->base, root = {.file = base->file};
    const char *path = name + strspn(name, "/");
    const TreeNode places[] = {tree_below(path == name ? base : &root, path),
                               tree_below(&root, path),
                               tree_below(&reader->cgns->zone_nodes[reader->zone].zone, path),
                               tree_below(base, last_name(name))};
    for (int n = 0; n < COUNT_OF(places); n++) {
        *family = places[n];
        if (*path && tree_exists(family)) return true;
    }
    return false;
}

/* A nested family without a condition has that of the family around it. */
static TreeText family_type(const Reader *reader, const char *name)
{
    TreeText type = {""};
    TreeNode family;
    if (!find_family(reader, name, &family)) return type;
    for (char *slash; !type.text[0] && (slash = strrchr(family.path, '/')) > family.path;
         *slash = '\0') {
        TreeNodes parts = tree_children(&family);
        type = tree_text(tree_find(parts, "FamilyBC_t", NULL));
        tree_nodes_release(&parts);
    }
    return type;
}

/* Without the node, the numbers stay as they are. */
static bool read_numbers(const TreeNode *node, double *numbers, int count)
{
    const TreeText text = tree_text(node);
    const char *at = text.text;
    for (int n = 0; n < count && node; n++) {
        const size_t length = strcspn(at, " ");
        if (!number_parse(at, length, &numbers[n])) return false;
        at += length + strspn(at + length, " ");
    }
    return true;
}

static Status read_own_values(TreeNodes parts, BoundaryValues *values, Error *error)
{
    double v[4] = {0}, s[6] = {0};
    REQUIRE(read_numbers(tree_find(parts, "Descriptor_t", "BurbleValues"), v, COUNT_OF(v)) &&
                fmin(fmin(v[0], v[1]), fmin(v[2], v[3])) >= 0,
            error, "its BurbleValues are not four numbers of zero or more");
    REQUIRE(read_numbers(tree_find(parts, "Descriptor_t", "BurbleSupply"), s, COUNT_OF(s)) &&
                s[0] >= 0 && s[0] <= SUPPLY_MASS_FLOW && fabs(s[5]) < 1e9,
            error, "its BurbleSupply is not as burble writes it");
    /* The case's own groups count upward. */
    const Supply supply = {(SupplyKind)s[0], vec3(s[1], s[2], s[3]), s[4], -abs((int)s[5])};
    *values = (BoundaryValues){v[0], v[1], v[2], v[3], .supply = supply};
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
    if (strcmp(type.text, "FamilySpecified") == 0) type = family_type(reader, family.text);
    REQUIRE(!strstr(type.text, "Overset"), error, "overset grids are not supported");
    const TreeText own_kind = tree_text(tree_find(parts, "Descriptor_t", "BurbleKind"));
    Patch patch = patch_of((FaceRegion){0}, entry->name, last_name(family.text),
                           boundary_kind_of_type(own_kind.text[0] ? own_kind.text : type.text));
    TRY(read_own_values(parts, &patch.values, error));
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

/* -1 unless the zone is in the base that is read. */
static int find_zone(const Reader *reader, const char *name)
{
    const TreeNode *base = &reader->cgns->base;
    const TreeNode own = tree_below(base, last_name(name));
    const TreeNode named = tree_below(&(TreeNode){.file = base->file}, name + strspn(name, "/"));
    if (last_name(name) != name && strcmp(named.path, own.path) != 0 && tree_exists(&named))
        return -1;
    return name_index_find(&reader->zones, last_name(name));
}

static bool is_same_range(NodeRange a, NodeRange b)
{
    for (int axis = 0; axis < 3; axis++)
        if (a.first.at[axis] != b.first.at[axis] || a.last.at[axis] != b.last.at[axis])
            return false;
    return a.block == b.block;
}

static bool is_second_side(const Reader *reader, NodeRange range, bool is_periodic)
{
    for (int n = reader->last_into[range.block]; n > 0; n = reader->interfaces[n - 1].earlier) {
        const Interface *first = &reader->interfaces[n - 1];
        if (first->is_periodic == is_periodic && is_same_range(first->donor, range)) return true;
    }
    return false;
}

/* A file states an interface from both sides. The first is checked against the coordinates, so the
 * second's donor need not be read. */
static Status read_one_to_one(Reader *reader, const TreeNode *entry, TreeNodes parts, Error *error)
{
    bool is_periodic = false;
    TRY(read_periodicity(parts, &is_periodic, error));
    NodeRange range, donor;
    REQUIRE(read_place(reader, parts, &range), error, "it lacks a PointRange or a PointRangeDonor");
    if (is_second_side(reader, range, is_periodic)) return STATUS_OK;
    const TreeText donor_name = tree_text(entry);
    const int zone = find_zone(reader, donor_name.text);
    REQUIRE(zone >= 0, error, "its donor zone '%s' is not in the base '%s'", donor_name.text,
            reader->cgns->base.name);
    const TreeNode *donor_points = tree_find(parts, "IndexRange_t", "PointRangeDonor");
    REQUIRE(donor_points && read_points(reader, zone, donor_points, &donor), error,
            "it lacks a PointRange or a PointRangeDonor");
    if (stated_range_is_edge(range)) return STATUS_OK;
    Interface interface = {range, donor, is_periodic, .earlier = reader->last_into[zone]};
    memcpy(interface.name, entry->name, NAME_SIZE);
    APPEND(reader->interfaces, reader->interface_count, interface);
    reader->last_into[zone] = reader->interface_count;
    return STATUS_OK;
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

static EntryReader *reader_for(const char *label)
{
    if (strcmp(label, "BC_t") == 0) return read_boundary;
    if (strcmp(label, "GridConnectivity1to1_t") == 0) return read_one_to_one;
    if (strcmp(label, "GridConnectivity_t") == 0) return read_general_interface;
    return strcmp(label, "OversetHoles_t") == 0 ? refuse_holes : NULL;
}

static Status naming_entry(Status status, const Reader *reader, int zone, const char *name,
                           Error *error)
{
    if (status != STATUS_OK)
        error_prepend(error, "'%s' of zone '%s': ", name, reader->cgns->zone_nodes[zone].zone.name);
    return status;
}

static Status read_group(Reader *reader, const TreeNode *group, Error *error)
{
    TreeNodes entries = tree_children(group->file ? group : NULL);
    Status status = tree_require_links(entries, error);
    for (int n = 0; n < entries.count && status == STATUS_OK; n++) {
        const TreeNode *entry = &entries.items[n];
        EntryReader *read = reader_for(entry->label);
        if (!read) continue;
        TreeNodes parts = tree_children(entry);
        status = naming_entry(read(reader, entry, parts, error), reader, reader->zone, entry->name,
                              error);
        tree_nodes_release(&parts);
    }
    tree_nodes_release(&entries);
    TRY(tree_status(&reader->cgns->file, error));
    return status;
}

static Status state_all(Reader *reader, Error *error)
{
    const CgnsGrid *cgns = reader->cgns;
    for (reader->zone = 0; reader->zone < cgns->zone_count; reader->zone++)
        TRY(read_group(reader, &cgns->zone_nodes[reader->zone].boundaries, error));
    for (reader->zone = 0; reader->zone < cgns->zone_count; reader->zone++)
        TRY(read_group(reader, &cgns->zone_nodes[reader->zone].interfaces, error));
    for (int n = 0; n < reader->interface_count; n++) {
        const Interface *next = &reader->interfaces[n];
        const Status status = stated_interface(reader->statements, next->range, next->donor,
                                               next->is_periodic, error);
        TRY(naming_entry(status, reader, next->range.block, next->name, error));
    }
    return STATUS_OK;
}

Status cgns_grid_state(const CgnsGrid *cgns, const Statements *statements, Error *error)
{
    Reader reader = {
        .cgns = cgns, .statements = statements, .last_into = NEW(int, cgns->zone_count)};
    for (int zone = 0; zone < cgns->zone_count; zone++)
        name_index_add(&reader.zones, cgns->zone_nodes[zone].zone.name, zone);
    const Status status = state_all(&reader, error);
    name_index_release(&reader.zones);
    free(reader.interfaces);
    free(reader.last_into);
    return status;
}
