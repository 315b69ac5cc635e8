#include "burble/io/cgns_layout.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/flow/flow.h"
#include "burble/flow/turbulence/model.h"

const char *cgns_coordinate_name(int axis)
{
    if (axis == 0) return "CoordinateX";
    return axis == 1 ? "CoordinateY" : "CoordinateZ";
}

CgnsData cgns_doubles_over(Box box, int rank, const double *values)
{
    return (CgnsData){CGNS_DOUBLE,
                      rank,
                      {box_size(box, 0), box_size(box, 1), box_size(box, 2)},
                      .values = values};
}

static void add_number(CgnsNode *parent, const char *name, double value)
{
    cgns_add_doubles(parent, name, &value, 1);
}

void cgns_mark_parameter(CgnsNode *array)
{
    cgns_add_text(array, "DataClass", "DataClass_t", "NondimensionalParameter");
}

static void add_parameter(CgnsNode *parent, const char *name, double value)
{
    cgns_mark_parameter(cgns_add_doubles(parent, name, &value, 1));
}

CgnsNode *cgns_add_base(CgnsNode *root, int cell_dimension, int dimension, const Case *settings)
{
    CgnsNode *base =
        cgns_add_ints(root, "Base", "CGNSBase_t", (const int[]){cell_dimension, dimension}, 2);
    cgns_add_text(base, "DataClass", "DataClass_t", "NormalizedByUnknownDimensional");
    cgns_add_text(base, "BurbleVersion", "Descriptor_t", BURBLE_VERSION);
    if (settings->title && *settings->title)
        cgns_add_text(base, "Title", "Descriptor_t", settings->title);
    return base;
}

/* They have the dimension of the base's space, which is its second number. */
static void add_equations(CgnsNode *base, const Case *settings)
{
    const ViscosityLaw law = settings->flow.viscosity;
    const ModelKind model = settings->turbulence.model;
    const char *viscous = model == MODEL_NONE ? "NSLaminar" : "NSTurbulent";
    CgnsNode *set = cgns_add_group(base, "FlowEquationSet", "FlowEquationSet_t");
    cgns_add_ints(set, "EquationDimension", "\"int\"", (const int *)base->data.values + 1, 1);
    cgns_add_text(set, "GoverningEquations", "GoverningEquations_t",
                  law == VISCOSITY_NONE ? "Euler" : viscous);
    cgns_add_text(set, "GasModel", "GasModel_t", "CaloricallyPerfect");
    if (law == VISCOSITY_NONE) return;
    cgns_add_text(set, "ViscosityModel", "ViscosityModel_t",
                  law == VISCOSITY_CONSTANT ? "Constant" : "SutherlandLaw");
    if (model == MODEL_NONE) return;
    cgns_add_text(set, "TurbulenceClosure", "TurbulenceClosure_t", "EddyViscosity");
    CgnsNode *node =
        cgns_add_text(set, "TurbulenceModel", "TurbulenceModel_t", model_of(model)->cgns_name);
    static const char *const hybrids[] = {
        [HYBRID_DES] = "des", [HYBRID_DDES] = "ddes", [HYBRID_IDDES] = "iddes"};
    if (settings->turbulence.hybrid != HYBRID_NONE)
        cgns_add_text(node, "BurbleHybrid", "Descriptor_t", hybrids[settings->turbulence.hybrid]);
}

void cgns_add_reference_state(CgnsNode *base, const Case *settings)
{
    const FlowSettings *flow = &settings->flow;
    CgnsNode *state = cgns_add_group(base, CGNS_REFERENCE, "ReferenceState_t");
    cgns_add_text(state, "ReferenceStateDescription", "Descriptor_t",
                  "The free stream, which scales density, speed and temperature. Lengths are grid "
                  "units, and the Reynolds number is per grid unit.");
    add_parameter(state, "Mach", flow->mach);
    if (flow->viscosity != VISCOSITY_NONE) {
        add_parameter(state, "Reynolds", flow->reynolds);
        add_number(state, "Reynolds_Length", 1);
        add_number(state, "Reynolds_Velocity", 1);
        add_number(state, "Reynolds_ViscosityKinematic", 1 / flow->reynolds);
        add_parameter(state, "Prandtl", flow->prandtl);
    }
    add_parameter(state, "SpecificHeatRatio", flow->gamma);
    add_number(state, "Density", 1);
    add_number(state, "Temperature", 1);
    add_number(state, "Pressure", 1 / (flow->gamma * flow->mach * flow->mach));
    add_number(state, "VelocityMagnitude", 1);
    const Vec3 velocity = freestream_direction(flow);
    add_number(state, "VelocityX", velocity.x);
    add_number(state, "VelocityY", velocity.y);
    add_number(state, "VelocityZ", velocity.z);
    add_number(state, "LengthReference", settings->reference.length);
    add_equations(base, settings);
}

void cgns_add_motion(CgnsNode *base, const Case *settings, double time)
{
    if (settings->motion.kind == MOTION_NONE) return;
    const Pose pose = motion_pose(&settings->motion, settings->reference.length, time);
    CgnsNode *motion = cgns_add_group(base, CGNS_MOTION, "UserDefinedData_t");
    add_number(motion, "Pitch", pose.pitch);
    add_number(motion, "Plunge", pose.plunge);
    add_number(motion, "Alpha", settings->flow.alpha);
}

CgnsNode *cgns_add_zone(CgnsNode *base, const char *name, int rank, Index cells)
{
    int sizes[9] = {0};
    for (int axis = 0; axis < rank; axis++) {
        sizes[axis] = cells.at[axis] + 1;
        sizes[rank + axis] = cells.at[axis];
    }
    CgnsNode *zone =
        cgns_add(base, name, "Zone_t", (CgnsData){CGNS_INT, 2, {rank, 3}, .values = sizes});
    cgns_add_text(zone, "ZoneType", "ZoneType_t", "Structured");
    cgns_add_group(zone, CGNS_COORDINATES, "GridCoordinates_t");
    return zone;
}

CgnsNode *cgns_add_solution(CgnsNode *zone)
{
    CgnsNode *solution = cgns_add_group(zone, CGNS_SOLUTION, "FlowSolution_t");
    cgns_add_text(solution, "GridLocation", "GridLocation_t", "CellCenter");
    if (cgns_child(zone->parent, "BaseIterativeData")) {
        char pointer[NAME_SIZE];
        snprintf(pointer, sizeof pointer, "%-32s", CGNS_SOLUTION);
        cgns_add(cgns_add_group(zone, "ZoneIterativeData", "ZoneIterativeData_t"),
                 "FlowSolutionPointers", "DataArray_t",
                 (CgnsData){CGNS_TEXT, 2, {32, 1}, .values = pointer});
    }
    return solution;
}

void cgns_add_time(CgnsNode *base, const Case *settings, int step, double time)
{
    const bool steady = settings->time.method == METHOD_STEADY;
    cgns_add_text(base, "SimulationType", "SimulationType_t",
                  steady ? "NonTimeAccurate" : "TimeAccurate");
    CgnsNode *steps =
        cgns_add_ints(base, "BaseIterativeData", "BaseIterativeData_t", (const int[]){1}, 1);
    cgns_add_ints(steps, "IterationValues", "DataArray_t", &step, 1);
    if (!steady) add_number(steps, "TimeValues", time);
    cgns_add_motion(base, settings, time);
}

/* The child of that name, made if there is none. */
static CgnsNode *group_in(CgnsNode *parent, const char *name, const char *label)
{
    CgnsNode *group = cgns_child(parent, name);
    return group ? group : cgns_add_group(parent, name, label);
}

static Index last_node(Box nodes)
{
    return box_clamp(nodes, nodes.hi);
}

static void add_range(CgnsNode *parent, const char *name, int rank, Index first, Index last)
{
    int range[6] = {0};
    for (int axis = 0; axis < rank; axis++) {
        range[axis] = first.at[axis] + 1;
        range[rank + axis] = last.at[axis] + 1;
    }
    cgns_add(parent, name, "IndexRange_t", (CgnsData){CGNS_INT, 2, {rank, 2}, .values = range});
}

static const char *boundary_type(const Patch *patch)
{
    switch (patch->kind) {
    case BOUNDARY_WALL:
        return patch->values.wall_temperature > 0 ? "BCWallViscousIsothermal" : "BCWallViscous";
    case BOUNDARY_SLIP: return "BCWallInviscid";
    case BOUNDARY_SYMMETRY: return "BCSymmetryPlane";
    case BOUNDARY_FARFIELD: return "BCFarfield";
    case BOUNDARY_FREESTREAM: return "BCInflowSupersonic";
    case BOUNDARY_VELOCITY:
    case BOUNDARY_INFLOW: return "BCInflowSubsonic";
    case BOUNDARY_OUTFLOW: return "BCOutflowSubsonic";
    case BOUNDARY_EXTRAPOLATE: return "BCExtrapolate";
    case BOUNDARY_AXIS: return "BCDegenerateLine";
    default: return "UserDefined";
    }
}

/* Without viscosity, the flow slips along every wall. */
static const char *type_in_case(const Patch *patch, const Case *settings)
{
    const bool slips = patch->kind == BOUNDARY_WALL && settings->flow.viscosity == VISCOSITY_NONE;
    return slips ? "BCWallInviscid" : boundary_type(patch);
}

/* The families so far, each with the type of the first patch that named it. */
typedef struct {
    const char *type;
    const CgnsNode *node;
} Family;

typedef struct {
    Family *items;
    int count;
    NameIndex index;
} Families;

static const char *patch_name(const Patch *patch)
{
    return *patch->name ? patch->name : face_name(patch->region.face);
}

static const char *family_name(const Patch *patch)
{
    return *patch->family ? patch->family : patch_name(patch);
}

static Family family_of(Families *families, CgnsNode *base, const Patch *patch, const char *type)
{
    const int known = name_index_find(&families->index, family_name(patch));
    if (families->items && known >= 0) return families->items[known];
    name_index_add(&families->index, family_name(patch), families->count);
    CgnsNode *node = cgns_add_group(base, family_name(patch), "Family_t");
    cgns_add_text(node, "FamBC", "FamilyBC_t", type);
    APPEND(families->items, families->count, (Family){type, node});
    return (Family){type, node};
}

static void add_boundary_values(CgnsNode *boundary, BoundaryValues values)
{
    if (values.total_pressure == 0 && values.total_temperature == 0 && values.pressure == 0 &&
        values.wall_temperature == 0)
        return;
    char *text = memory_printf("%.17g %.17g %.17g %.17g", values.total_pressure,
                               values.total_temperature, values.pressure, values.wall_temperature);
    cgns_add_text(boundary, "BurbleValues", "Descriptor_t", text);
    free(text);
}

static void add_supply(CgnsNode *boundary, Supply supply)
{
    if (supply.kind == SUPPLY_STREAM) return;
    char *text = memory_printf("%d %.17g %.17g %.17g %.17g %d", (int)supply.kind, supply.velocity.x,
                               supply.velocity.y, supply.velocity.z, supply.inward, supply.group);
    cgns_add_text(boundary, "BurbleSupply", "Descriptor_t", text);
    free(text);
}

static void add_boundary(CgnsNode *zone, int rank, const Patch *patch, const char *type,
                         Family family)
{
    const bool as_family = strcmp(type, family.type) == 0;
    CgnsNode *boundary = cgns_add_text(group_in(zone, "ZoneBC", "ZoneBC_t"), patch_name(patch),
                                       "BC_t", as_family ? "FamilySpecified" : type);
    const Box nodes = face_region_nodes(patch->region);
    add_range(boundary, "PointRange", rank, nodes.lo, last_node(nodes));
    cgns_add_text(boundary, "FamilyName", "FamilyName_t", family.node->name);
    if (patch->kind != BOUNDARY_UNSET)
        cgns_add_text(boundary, "BurbleKind", "Descriptor_t", boundary_kind_name(patch->kind));
    add_boundary_values(boundary, patch->values);
    add_supply(boundary, patch->values.supply);
}

/* The standard has these in single precision, and leading from this side to the donor. */
static void add_period(CgnsNode *interface, int rank, Vec3 shift)
{
    const float zeros[3] = {0};
    const float translation[3] = {(float)(0 - shift.x), (float)(0 - shift.y), (float)(0 - shift.z)};
    CgnsNode *periodic = cgns_add_group(
        cgns_add_group(interface, "GridConnectivityProperty", "GridConnectivityProperty_t"),
        "Periodic", "Periodic_t");
    cgns_add(periodic, "RotationCenter", "DataArray_t",
             (CgnsData){CGNS_FLOAT, 1, {rank}, .values = zeros});
    cgns_add(periodic, "RotationAngle", "DataArray_t",
             (CgnsData){CGNS_FLOAT, 1, {rank}, .values = zeros});
    cgns_add(periodic, "Translation", "DataArray_t",
             (CgnsData){CGNS_FLOAT, 1, {rank}, .values = translation});
}

static void add_connection(CgnsNode **zones, int rank, const Connection *connection)
{
    CgnsNode *list =
        group_in(zones[connection->region.block], "ZoneGridConnectivity", "ZoneGridConnectivity_t");
    CgnsNode *interface = cgns_add_text(list, face_name(connection->region.face),
                                        "GridConnectivity1to1_t", zones[connection->donor]->name);
    const Transform *to_donor = &connection->to_donor;
    int transform[3];
    for (int axis = 0; axis < 3; axis++)
        transform[axis] = to_donor->sign[axis] * (to_donor->axis[axis] + 1);
    cgns_add_ints(interface, "Transform", "\"int[IndexDimension]\"", transform, rank);
    const Box nodes = face_region_nodes(connection->region);
    add_range(interface, "PointRange", rank, nodes.lo, last_node(nodes));
    add_range(interface, "PointRangeDonor", rank, transform_node(to_donor, nodes.lo),
              transform_node(to_donor, last_node(nodes)));
    if (vec3_norm(connection->shift) > 0) add_period(interface, rank, connection->shift);
}

CgnsNode **cgns_add_grid(CgnsNode *base, const Grid *grid, const Case *settings)
{
    const int rank = grid->dimension;
    CgnsNode **zones = NEW(CgnsNode *, grid->block_count);
    for (int block = 0; block < grid->block_count; block++)
        zones[block] =
            cgns_add_zone(base, grid->blocks[block].name, rank, grid->blocks[block].cells);

    Families families = {0};
    for (int number = 0; number < grid->patch_count; number++) {
        const Patch *patch = &grid->patches[number];
        const char *type = type_in_case(patch, settings);
        if (face_axis(patch->region.face) < rank)
            add_boundary(zones[patch->region.block], rank, patch, type,
                         family_of(&families, base, patch, type));
    }
    name_index_release(&families.index);
    free(families.items);

    for (int number = 0; number < grid->connection_count; number++)
        if (face_axis(grid->connections[number].region.face) < rank)
            add_connection(zones, rank, &grid->connections[number]);
    return zones;
}
