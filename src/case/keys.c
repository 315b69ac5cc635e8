/* The one table of keys. A new key is a row here and a member in case.h; a new word is an entry
 * in its list and in its enum, at the same place. A row's first string is the key's meaning. */
#include "burble/case/keys.h"

#include <limits.h>
#include <math.h>

#include "burble/base/memory.h"
#include "burble/case/rules.h"

/* clang-format off */
#define KEY_AT(word, kind, Struct, member) .name = (word), .type = KEY_##kind, \
    .offset = offsetof(Struct, member), .size = sizeof(((Struct *)0)->member)
#define KEY(kind, Struct, member) KEY_AT(#member, kind, Struct, member)
#define WORDS(...) .words = (const char *const[]){__VA_ARGS__, NULL}
#define POSITIVE .range = {1e-12, 1e12}
#define NOT_NEGATIVE .range = {0, 1e12}
#define ANY_SIGN .range = {-1e12, 1e12}
#define COUNT_FROM(low) .range = {low, 2e9}
#define NODE_NUMBER .range = {1, 1e6}

static const Key case_keys[] = {
    {KEY(TEXT, Case, title), "A title for the log and the output files."},
};

static const Key flow_keys[] = {
    {KEY(REAL, FlowSettings, mach), "The free stream's Mach number.",
     .range = {0.001, 10}, .is_required = true},
    {KEY(REAL, FlowSettings, reynolds), "The free stream's Reynolds number per grid unit.",
     .range = {1e-6, 1e12}, .is_required = true, .when = &when_viscous},
    {KEY(REAL, FlowSettings, alpha), "The angle of attack in degrees.",
     .range = {-360, 360}, .fallback = "0"},
    {KEY(REAL, FlowSettings, beta), "The angle of sideslip in degrees. It needs a 3D grid.",
     .range = {-90, 90}, .fallback = "0"},
    {KEY(WORD, FlowSettings, up_axis),
     "The direction of lift at zero angle of attack. Generated grids have y up. If the key is not "
     "given, a flat grid file with its span along y gets 'z'.",
     WORDS("y", "z"), .fallback = "'y'"},
    {KEY(WORD, FlowSettings, viscosity),
     "The law of viscosity. 'none' solves the Euler equations.",
     WORDS("sutherland", "constant", "none"), .fallback = "'sutherland'"},
    {KEY(REAL, FlowSettings, temperature), "The free stream's static temperature in kelvin.",
     .range = {1, 1e4}, .fallback = "288.15", .when = &when_sutherland},
    {KEY(REAL, FlowSettings, gamma), "The ratio of specific heats.",
     .range = {1.01, 3}, .fallback = "1.4"},
    {KEY(REAL, FlowSettings, prandtl), "The laminar Prandtl number.",
     .range = {0.01, 100}, .fallback = "0.72", .when = &when_viscous},
};

static const Key grid_keys[] = {
    {KEY(WORD, GridSettings, kind), "A grid from a file, or the shape to generate one for.",
     WORDS("file", "airfoil", "cylinder", "flat_plate", "bump", "channel", "box"),
     .derive = default_grid_kind,
     .fallback = "'file' if file is given, 'airfoil' if naca or coordinates is; else required"},
    {KEY(PATH, GridSettings, file), "A PLOT3D or structured CGNS grid.",
     .is_required = true, .when = &when_grid_file},
    {KEY(PATH, GridSettings, map), "A neutral map file with the grid's boundaries and interfaces.",
     .when = &when_grid_file},
    {KEY(REAL, GridSettings, scale), "Multiplies the file's coordinates to give grid units.",
     POSITIVE, .fallback = "1", .when = &when_grid_file},
    {KEY(NAME, GridSettings, naca), "A NACA four-digit section, such as '0012'.",
     .when = &when_airfoil},
    {KEY(PATH, GridSettings, coordinates),
     "An airfoil's coordinates in Selig's or Lednicer's layout, in place of naca.",
     .when = &when_airfoil},
    {KEY(WORD, GridSettings, topology), "An O-grid, or a C-grid with a cut along the wake.",
     WORDS("o", "c"), .fallback = "'o'", .when = &when_airfoil},
    {KEY(INTEGER, GridSettings, nodes),
     "Nodes along the wall, away from it and along the span; in a box, along x, y and z. Two "
     "values give a 2D grid.",
     .fewest = 2, NODE_NUMBER, .when = &when_generated, .derive = default_nodes,
     .fallback = "airfoil 193, 101; cylinder 129, 97; flat_plate 137, 97; bump 177, 81; "
                 "channel 33, 65; box 65, 65"},
    {KEY(REAL, GridSettings, size),
     "A box's lengths along x, y and z; a plate's length and the height above it; a channel's "
     "length and full height.",
     .fewest = 2, POSITIVE, .when = &when_sized, .derive = default_size,
     .fallback = "box 2 pi each; flat_plate 2, 1; channel 2 pi, 2"},
    {KEY(REAL, GridSettings, span), "The length of the periodic span.",
     POSITIVE, .fallback = "1", .when = &when_extruded},
    {KEY(REAL, GridSettings, wall_spacing), "The height of the first cell at a wall.",
     POSITIVE, .when = &when_walled, .derive = default_wall_spacing,
     .fallback = "about y+ = 1 with a turbulence model, else 0.05 / sqrt(reynolds); at most 0.005"},
    {KEY(REAL, GridSettings, outer_radius), "The radius of the far field, about the body.",
     .range = {1, 1e6}, .fallback = "50", .when = &when_body},
    {KEY(INTEGER, GridSettings, wake_nodes),
     "Nodes along the wake cut. Without it, the generator chooses.",
     .range = {2, 1e6}, .when = &when_c_grid},
    {KEY(REAL, GridSettings, leading_edge_spacing),
     "The spacing along the wall at the leading edge. Without it, the generator chooses.",
     .range = {1e-12, 1}, .when = &when_airfoil},
    {KEY(REAL, GridSettings, trailing_edge_spacing),
     "The spacing along the wall at the trailing edge. Without it, the generator chooses.",
     .range = {1e-12, 1}, .when = &when_airfoil},
    {KEY(REAL, GridSettings, upstream), "The length of the domain ahead of the plate.",
     NOT_NEGATIVE, .fallback = "0.3333333333333333", .when = &when_plate},
    {KEY(REAL, GridSettings, refine_spacing),
     "The spacing along the plate in its refined stretch. Without it, there is no such stretch.",
     POSITIVE, .when = &when_plate},
    {KEY(REAL, GridSettings, refine_from), "The x at which the refined stretch starts.",
     NOT_NEGATIVE, .fallback = "0", .when = &when_refined},
};

static const char *const face_words[] = {"imin", "imax", "jmin", "jmax", "kmin", "kmax", NULL};
static const char *const boundary_words[] = {"wall", "slip", "symmetry", "farfield", "freestream",
                                             "inflow", "outflow", "extrapolate", "periodic", NULL};

#define BOUNDARY_VALUE(member) KEY_AT(#member, REAL, BoundarySettings, values.member)
static const Key boundary_keys[] = {
    {KEY(INTEGER, BoundarySettings, block), "The block, counted from 1.", COUNT_FROM(1)},
    {KEY(WORD, BoundarySettings, face), "The face of the block.",
     .words = face_words, .unset = FACE_KMAX + 1},
    {KEY(INTEGER, BoundarySettings, range),
     "The first and last node of the face's two other indices, in i, j, k order; two values are "
     "enough in 2D. Without it, the whole face.",
     .fewest = 2, COUNT_FROM(1)},
    {KEY(NAME, BoundarySettings, name),
     "A CGNS family or BC, a map file's type or a generated patch, in place of block and face."},
    {KEY(WORD, BoundarySettings, kind),
     "The boundary condition. A group with a kind and no place sets the values of all patches of "
     "that kind. A group with a place and no kind changes only its values.",
     .words = boundary_words, .unset = BOUNDARY_UNSET},
    {BOUNDARY_VALUE(total_pressure),
     "Over the free stream's static pressure. Without it, the free stream's total pressure.",
     .range = {1e-6, 1e6}, .when = &when_inflow},
    {BOUNDARY_VALUE(total_temperature),
     "Over the free stream's static temperature. Without it, the free stream's total temperature.",
     .range = {1e-3, 1e3}, .when = &when_inflow},
    {BOUNDARY_VALUE(pressure),
     "The back pressure over the free stream's static pressure. Without it, 1.",
     .range = {1e-6, 1e6}, .when = &when_outflow},
    {BOUNDARY_VALUE(wall_temperature),
     "Over the free stream's static temperature. Without it, the wall is adiabatic.",
     .range = {1e-3, 1e3}, .when = &when_wall},
};

static const Key turbulence_keys[] = {
    {KEY(WORD, TurbulenceSettings, model), "'sa' is the model of Spalart and Allmaras.",
     WORDS("none", "sa"), .fallback = "'none'"},
    {KEY(WORD, TurbulenceSettings, variant), "The standard model, or the one without f_t2.",
     WORDS("standard", "noft2"), .when = &when_modelled, .derive = default_variant,
     .fallback = "'standard', or 'noft2' if ft2 is false"},
    {KEY(WORD, TurbulenceSettings, hybrid),
     "RANS, detached-eddy simulation (DES97) or delayed DES. It needs a model.",
     WORDS("none", "des", "ddes"), .fallback = "'none'"},
    {KEY(LOGICAL, TurbulenceSettings, ft2), "Keeps the term f_t2. It must agree with variant.",
     .when = &when_modelled, .derive = default_ft2, .fallback = "from variant"},
    {KEY(REAL, TurbulenceSettings, nu_tilde_ratio),
     "The model's variable over the laminar kinematic viscosity in the free stream.",
     .range = {0, 1e6}, .fallback = "3", .when = &when_modelled},
    {KEY(REAL, TurbulenceSettings, c_des), "The LES length over the cell's longest side.",
     .range = {0.001, 100}, .fallback = "0.65", .when = &when_hybrid},
    {KEY(LOGICAL, TurbulenceSettings, psi),
     "Multiplies the LES length by the low-Reynolds factor Psi.",
     .fallback = ".true.", .when = &when_hybrid},
    {KEY(REAL, TurbulenceSettings, prandtl_rans), "The turbulent Prandtl number in RANS regions.",
     .range = {0.01, 100}, .fallback = "0.9", .when = &when_modelled},
    {KEY(REAL, TurbulenceSettings, prandtl_les), "The turbulent Prandtl number in LES regions.",
     .range = {0.01, 100}, .fallback = "0.5", .when = &when_hybrid},
};

static const Key scheme_keys[] = {
    {KEY(WORD, SchemeSettings, flux), "The inviscid flux: low-diffusion E-CUSP, or Roe's.",
     WORDS("lde", "roe"), .fallback = "'lde'"},
    {KEY(REAL, SchemeSettings, weno_epsilon),
     "Added to WENO's smoothness indicators. Larger is less dissipative; smaller suits shocks.",
     .range = {1e-40, 1e12}, .fallback = "0.01"},
    {KEY(INTEGER, SchemeSettings, viscous_order), "The order of accuracy of the viscous terms.",
     WORDS("2", "4"), .fallback = "4", .when = &when_viscous},
    {KEY(INTEGER, SchemeSettings, turbulence_order),
     "The order of accuracy of the turbulence model's convection.",
     WORDS("1", "5"), .when = &when_modelled, .derive = default_turbulence_order,
     .fallback = "5 for 'dual', 1 for 'steady'"},
    {KEY(LOGICAL, SchemeSettings, low_mach),
     "Scales the dissipation of velocity jumps with the local Mach number.",
     .derive = default_low_mach, .fallback = "true if mach is below 0.3"},
};

static const Key time_keys[] = {
    {KEY(WORD, TimeSettings, method), "March to a steady state, or in time by dual time stepping.",
     WORDS("steady", "dual"), .derive = default_method,
     .fallback = "'dual' if dt is given, else 'steady'"},
    {KEY(REAL, TimeSettings, dt), "The time step, in grid units over the free stream's speed.",
     POSITIVE, .is_required = true, .when = &when_dual},
    {KEY(REAL, TimeSettings, end_time),
     "The time at which the run ends. 'dual' needs this or steps; the first reached ends the run.",
     NOT_NEGATIVE, .unset = INFINITY, .when = &when_dual},
    {KEY(INTEGER, TimeSettings, steps),
     "The step at which the run ends, counted from its first start. 0 writes the initial field.",
     COUNT_FROM(0), .derive = default_steps, .fallback = "5000 for 'steady', no limit for 'dual'"},
    {KEY(REAL, TimeSettings, residual_drop),
     "The orders of magnitude by which the residual must fall: in a time step, or in a steady run.",
     .range = {0, 100}, .derive = default_residual_drop,
     .fallback = "8 for 'steady', 1 for 'dual'"},
    {KEY(INTEGER, TimeSettings, subiterations), "The most sub-iterations of a step.",
     .range = {1, 1e4}, .derive = default_subiterations,
     .fallback = "20 for 'steady', 12 for 'dual'"},
    {KEY(REAL, TimeSettings, wall_minutes),
     "Stops the run, with a checkpoint, before this much wall-clock time has passed.",
     POSITIVE, .unset = INFINITY},
};

static const Key initial_keys[] = {
    {KEY(WORD, InitialSettings, kind),
     "The uniform stream, an earlier solution, the Taylor-Green vortex, an isentropic vortex at "
     "the grid's centre, or two states that meet at a diaphragm.",
     WORDS("freestream", "file", "taylor_green", "vortex", "riemann"),
     .derive = default_initial_kind, .fallback = "'file' if file is given, else 'freestream'"},
    {KEY(PATH, InitialSettings, file), "A solution or checkpoint on the same grid.",
     .is_required = true, .when = &when_initial_file},
    {KEY(REAL, InitialSettings, disturbance),
     "The amplitude of a random disturbance of the velocity, over the local speed.",
     .range = {0, 1}, .derive = default_disturbance,
     .fallback = "0.001 with a hybrid model, else 0"},
    {KEY(INTEGER, InitialSettings, seed), "The seed of the disturbance.",
     .range = {0, INT_MAX}, .fallback = "1", .when = &when_disturbed},
    {KEY(REAL, InitialSettings, left),
     "Density, x velocity and pressure before the diaphragm, in the solver's units.",
     ANY_SIGN, .fallback = "1, 0, 1", .when = &when_riemann},
    {KEY(REAL, InitialSettings, right),
     "Density, x velocity and pressure beyond the diaphragm, in the solver's units.",
     ANY_SIGN, .fallback = "0.125, 0, 0.1", .when = &when_riemann},
    {KEY(REAL, InitialSettings, diaphragm), "The x at which the two states meet.",
     ANY_SIGN, .when = &when_riemann, .derive = default_diaphragm,
     .fallback = "half the first value of grid.size; required on a grid that has none"},
    {KEY(REAL, InitialSettings, vortex_strength), "The peak swirl over the free stream's speed.",
     .range = {-100, 100}, .fallback = "0.2", .when = &when_vortex},
    {KEY(REAL, InitialSettings, vortex_radius), "The radius of the peak swirl.",
     POSITIVE, .fallback = "1", .when = &when_vortex},
};

static const Key reference_keys[] = {
    {KEY(REAL, ReferenceSettings, area),
     "The area of the force coefficients. Without it, length times the span, which is 1 in 2D.",
     .range = {1e-24, 1e24}},
    {KEY(REAL, ReferenceSettings, length),
     "The length of the moment coefficient and the Strouhal number.", POSITIVE, .fallback = "1"},
    {KEY(REAL, ReferenceSettings, moment_center), "The point about which moments are taken.",
     ANY_SIGN, .derive = default_moment_center,
     .fallback = "0.25, 0, 0 for a generated airfoil, else 0, 0, 0"},
};

static const Key output_keys[] = {
    {KEY(REAL, OutputSettings, average_from), "The time from which running statistics are kept.",
     NOT_NEGATIVE, .unset = INFINITY, .when = &when_dual},
    {KEY(INTEGER, OutputSettings, solution_every), "Steps between snapshots; 0 for none.",
     COUNT_FROM(0), .fallback = "0"},
    {KEY(INTEGER, OutputSettings, checkpoint_every),
     "Steps between checkpoints; 0 for none by step count.", COUNT_FROM(0), .fallback = "0"},
    {KEY(REAL, OutputSettings, checkpoint_minutes), "Wall-clock minutes between checkpoints.",
     POSITIVE, .fallback = "30"},
    {KEY(WORDS, OutputSettings, fields),
     "Further fields to write with the solution. 'eddy_viscosity', 'f_d' and 'wall_distance' need "
     "a turbulence model.",
     WORDS("vorticity", "q_criterion", "eddy_viscosity", "f_d", "wall_distance", "mach",
           "temperature"),
     .fallback = "'none'"},
};

static const Key probe_keys[] = {
    {KEY(NAME, ProbeSettings, name),
     "A name of its own. Without it, probe1, probe2 and so on, by its place in the file."},
    {KEY(REAL, ProbeSettings, position), "x, y and z; z is 0 if it is left out.",
     .fewest = 2, ANY_SIGN, .is_required = true},
};

#define GROUP(name, meaning) #name, meaning, name##_keys, COUNT_OF(name##_keys)
#define SINGLE(name, meaning) GROUP(name, meaning), .offset = offsetof(Case, name)
#define REPEATABLE(Struct, list, count, most) .offset = offsetof(Case, list), \
    .count_offset = offsetof(Case, count), .size = sizeof(Struct), .most_repeats = (most)

const Group case_groups[] = {
    {GROUP(case, "What the case is called."), .offset = 0},
    {SINGLE(flow, "The free stream and the gas.")},
    {SINGLE(grid, "The grid: read from a file, or generated.")},
    {GROUP(boundary, "A boundary condition: where, by block and face or by name, and what."),
     REPEATABLE(BoundarySettings, boundaries, boundary_count, 100000)},
    {SINGLE(turbulence, "The turbulence model.")},
    {SINGLE(scheme, "The discretisation in space.")},
    {SINGLE(time, "How the run marches, and when it ends.")},
    {SINGLE(initial, "The field that the run starts from.")},
    {SINGLE(reference, "The scales of the force and moment coefficients.")},
    {SINGLE(output, "What is written, and how often.")},
    {GROUP(probe, "A point at which the flow is recorded every step."),
     REPEATABLE(ProbeSettings, probes, probe_count, 10000)},
};
/* clang-format on */
const int case_group_count = COUNT_OF(case_groups);

_Static_assert(offsetof(BoundarySettings, origin) == 0 && offsetof(ProbeSettings, origin) == 0,
               "a repeatable group's struct starts with its origin");
_Static_assert(COUNT_OF(boundary_words) == BOUNDARY_UNSET + 1, "a word for each kind");

const char *face_name(Face face)
{
    return face_words[face];
}

const char *boundary_kind_name(BoundaryKind kind)
{
    return kind == BOUNDARY_UNSET ? "unset" : boundary_words[kind];
}
