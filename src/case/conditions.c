/* When keys have an effect. */
#include "burble/case/rules.h"

static bool is_viscous(const Case *self)
{
    return self->flow.viscosity != VISCOSITY_NONE;
}
const Condition when_viscous = {"in viscous flow", .holds = is_viscous};

static bool uses_sutherland(const Case *self)
{
    return self->flow.viscosity == VISCOSITY_SUTHERLAND;
}
const Condition when_sutherland = {"with flow.viscosity = 'sutherland'", .holds = uses_sutherland};

static bool has_grid_file(const Case *self)
{
    return self->grid.kind == GRID_FILE;
}
const Condition when_grid_file = {"with grid.kind = 'file'", .holds = has_grid_file};

static bool is_generated(const Case *self)
{
    return self->grid.kind != GRID_FILE;
}
const Condition when_generated = {"on a generated grid", .holds = is_generated};

static bool is_walled(const Case *self)
{
    return is_generated(self) && self->grid.kind != GRID_BOX;
}
const Condition when_walled = {"on a generated grid other than a box", .holds = is_walled};

static bool is_airfoil(const Case *self)
{
    return self->grid.kind == GRID_AIRFOIL;
}
const Condition when_airfoil = {"with grid.kind = 'airfoil'", .holds = is_airfoil};

static bool is_body(const Case *self)
{
    return is_airfoil(self) || self->grid.kind == GRID_CYLINDER;
}
const Condition when_body = {"with grid.kind = 'airfoil' or 'cylinder'", .holds = is_body};

static bool is_extruded(const Case *self)
{
    return is_walled(self) && self->grid.nodes[2] > 1;
}
const Condition when_extruded = {"on a generated 3D grid other than a box", .holds = is_extruded};

static bool is_c_grid(const Case *self)
{
    return is_airfoil(self) && self->grid.topology == TOPOLOGY_C;
}
const Condition when_c_grid = {"on an airfoil with grid.topology = 'c'", .holds = is_c_grid};

static bool is_plate(const Case *self)
{
    return self->grid.kind == GRID_FLAT_PLATE;
}
const Condition when_plate = {"with grid.kind = 'flat_plate'", .holds = is_plate};

static bool is_refined(const Case *self)
{
    return is_plate(self) && self->grid.refine_spacing > 0;
}
const Condition when_refined = {"on a flat plate with grid.refine_spacing", .holds = is_refined};

static bool is_sized(const Case *self)
{
    return is_plate(self) || self->grid.kind == GRID_CHANNEL || self->grid.kind == GRID_BOX;
}
const Condition when_sized = {"with grid.kind = 'box', 'channel' or 'flat_plate'",
                              .holds = is_sized};

static bool is_modelled(const Case *self)
{
    return self->turbulence.model != MODEL_NONE;
}
const Condition when_modelled = {"with a turbulence model", .holds = is_modelled};

static bool is_hybrid(const Case *self)
{
    return self->turbulence.hybrid != HYBRID_NONE;
}
const Condition when_hybrid = {"with a hybrid model", .holds = is_hybrid};

static bool is_dual(const Case *self)
{
    return self->time.method == METHOD_DUAL;
}
const Condition when_dual = {"with time.method = 'dual'", .holds = is_dual};

static bool starts_from_file(const Case *self)
{
    return self->initial.kind == INITIAL_FILE;
}
const Condition when_initial_file = {"with initial.kind = 'file'", .holds = starts_from_file};

static bool is_disturbed(const Case *self)
{
    return self->initial.disturbance > 0;
}
const Condition when_disturbed = {"with initial.disturbance above 0", .holds = is_disturbed};

static bool is_riemann(const Case *self)
{
    return self->initial.kind == INITIAL_RIEMANN;
}
const Condition when_riemann = {"with initial.kind = 'riemann'", .holds = is_riemann};

static bool is_vortex(const Case *self)
{
    return self->initial.kind == INITIAL_VORTEX;
}
const Condition when_vortex = {"with initial.kind = 'vortex'", .holds = is_vortex};

/* A group without a kind leaves its patches the kind that they have. */
static bool may_be_wall(const BoundarySettings *boundary)
{
    return boundary->kind == BOUNDARY_WALL || boundary->kind == BOUNDARY_UNSET;
}
const Condition when_wall = {"with kind = 'wall'", .holds_on = may_be_wall};

static bool may_be_inflow(const BoundarySettings *boundary)
{
    return boundary->kind == BOUNDARY_INFLOW || boundary->kind == BOUNDARY_UNSET;
}
const Condition when_inflow = {"with kind = 'inflow'", .holds_on = may_be_inflow};

static bool may_be_outflow(const BoundarySettings *boundary)
{
    return boundary->kind == BOUNDARY_OUTFLOW || boundary->kind == BOUNDARY_UNSET;
}
const Condition when_outflow = {"with kind = 'outflow'", .holds_on = may_be_outflow};
