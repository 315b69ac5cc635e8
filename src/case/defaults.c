/* Defaults that depend on other keys. The table of keys states each in words. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "burble/case/rules.h"

void default_grid_kind(Case *self)
{
    self->grid.kind = self->grid.naca || self->grid.coordinates ? GRID_AIRFOIL : GRID_FILE;
}

void default_nodes(Case *self)
{
    static const int nodes[][3] = {
        [GRID_AIRFOIL] = {193, 101}, [GRID_CYLINDER] = {129, 97}, [GRID_FLAT_PLATE] = {137, 97},
        [GRID_BUMP] = {177, 81},     [GRID_CHANNEL] = {33, 65},   [GRID_BOX] = {65, 65}};
    memcpy(self->grid.nodes, nodes[self->grid.kind], sizeof self->grid.nodes);
}

void default_size(Case *self)
{
    static const double sizes[][3] = {[GRID_FLAT_PLATE] = {2, 1},
                                      [GRID_CHANNEL] = {2 * M_PI, 2},
                                      [GRID_BOX] = {2 * M_PI, 2 * M_PI, 2 * M_PI}};
    if (when_sized.holds(self))
        memcpy(self->grid.size, sizes[self->grid.kind], sizeof self->grid.size);
}

/* So that the grid does not depend on the last bit of a machine's pow(). */
static double to_two_digits(double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.1e", value);
    return strtod(text, NULL);
}

/* From the layer at unit distance along a flat plate: a hundredth of Blasius's thickness, and
 * y+ = 1 with the one-seventh power law's friction. */
void default_wall_spacing(Case *self)
{
    const GridSettings *grid = &self->grid;
    const double reynolds = self->flow.reynolds;
    if (!when_walled.holds(self)) return;
    double spacing = 0.005;
    if (reynolds > 0) spacing = fmin(spacing, 0.05 / sqrt(reynolds));
    if (reynolds > 0 && when_modelled.holds(self)) {
        const double friction = 0.027 / pow(reynolds, 1.0 / 7);
        spacing = fmin(spacing, sqrt(2 / friction) / reynolds);
    }
    if (when_sized.holds(self)) spacing = fmin(spacing, 0.5 * grid->size[1] / grid->nodes[1]);
    self->grid.wall_spacing = fmax(to_two_digits(spacing), 1e-12);
}

void default_variant(Case *self)
{
    const bool drops_ft2 =
        when_modelled.holds(self) && case_has(self, "turbulence.ft2") && !self->turbulence.ft2;
    self->turbulence.variant = drops_ft2 ? VARIANT_NOFT2 : VARIANT_STANDARD;
}

void default_ft2(Case *self)
{
    self->turbulence.ft2 = self->turbulence.variant == VARIANT_STANDARD;
}

void default_turbulence_order(Case *self)
{
    self->scheme.turbulence_order = when_dual.holds(self) ? 5 : 1;
}

void default_low_mach(Case *self)
{
    self->scheme.low_mach = self->flow.mach < 0.3;
}

void default_method(Case *self)
{
    self->time.method = case_has(self, "time.dt") ? METHOD_DUAL : METHOD_STEADY;
}

void default_steps(Case *self)
{
    self->time.steps = when_dual.holds(self) ? INT_MAX : 5000;
}

void default_residual_drop(Case *self)
{
    self->time.residual_drop = when_dual.holds(self) ? 1 : 8;
}

void default_subiterations(Case *self)
{
    self->time.subiterations = when_dual.holds(self) ? 12 : 20;
}

void default_initial_kind(Case *self)
{
    self->initial.kind = self->initial.file ? INITIAL_FILE : INITIAL_FREESTREAM;
}

void default_disturbance(Case *self)
{
    self->initial.disturbance = when_hybrid.holds(self) ? 1e-3 : 0;
}

void default_diaphragm(Case *self)
{
    self->initial.diaphragm = 0.5 * self->grid.size[0];
}

void default_moment_center(Case *self)
{
    self->reference.moment_center[0] = when_airfoil.holds(self) ? 0.25 : 0;
}
