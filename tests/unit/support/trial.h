/* A flow that a test sets by a formula, advances, and reads back cell by cell. All is in the user's
 * axes, and arrays are in the order of a Fluid. */
#ifndef BURBLE_TESTS_TRIAL_H
#define BURBLE_TESTS_TRIAL_H

#include "burble/march/march.h"
#include "support/figures.h"
#include "support/small_run.h"

/* The places in a Fluid that follow the pressure. */
enum { FLUID_NU_TILDE = QUANTITY_SCALAR, FLUID_K, FLUID_OMEGA, FLUID_VALUES };
enum { UNKNOWNS = FLUID_NU_TILDE + 1 }; /* of a flow with SA */

typedef union {
    double at[FLUID_VALUES];
    struct {
        double density;
        Vec3 velocity;
        double pressure, nu_tilde, k, omega;
    };
} Fluid;

typedef Fluid (*Formula)(Vec3 at);

typedef struct {
    int piece;
    Index in_piece;
    Vec3 center;
    double volume, area; /* the area is that of its largest face */
    Fluid fluid;
    double residual[FLUID_VALUES];
} TrialCell;

typedef struct {
    const char *text; /* the case; without &grid if `grid` is given */
    const char *const *overrides;
    Grid grid;       /* taken over; if it has no blocks, the case's own is made */
    int ranks;       /* the one rank holds all the pieces that these would share */
    Index part_size; /* if given, pieces are cut down to it */
    Formula formula; /* null keeps the case's initial field */
} TrialPlan;

typedef struct {
    SmallRun *run;
    TrialCell *cells;
    int count;
    int64_t fallback_faces;
} Trial;

/* These two leave the cells up to date. */
Trial trial_create(TrialPlan plan);
/* Takes the case's steps, and requires that none is taken again. Returns the last report. */
StepReport trial_march(Trial *trial);
void trial_release(Trial *trial);

/* Writes the cells' fluid into the flow. */
void trial_write(const Trial *trial);
/* Reads the cells' fluid and residual from the flow. */
void trial_read(Trial *trial, bool first_order);

const TrialCell *trial_cell_at(const Trial *trial, Vec3 center);
/* Any quantity in a cell. It samples the cell's whole piece. */
double trial_sample(const Trial *trial, const TrialCell *cell, Quantity quantity);

/* The size of the terms that cancel in a residual: a sound wave's flux through the largest face. */
double trial_flux_scale(const Trial *trial, const TrialCell *cell, int equation);
/* The largest difference from the residual of the cell in the same place, over the flux scale.
 * `turn` takes vectors to the reference's axes, if they differ. */
double trial_residual_difference(const Trial *trial, const Trial *reference, Vec3 (*turn)(Vec3));

/* The free stream's pressure at Mach 0.5. */
#define HALF_MACH_PRESSURE (4 / 1.4)

/* Every unknown varies in every direction, with period 1, about a stream at Mach 0.5. */
Fluid trial_waves(Vec3 at);

#endif
