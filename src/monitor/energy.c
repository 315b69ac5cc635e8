#include "burble/monitor/energy.h"

#include "burble/monitor/primitives.h"

static void add_row(KineticEnergy *sum, const Mesh *mesh, const Flow *flow, int piece, Index start)
{
    const double *density = primitive_at(flow, QUANTITY_DENSITY, piece, start);
    const double *u = primitive_at(flow, QUANTITY_VELOCITY_X, piece, start);
    const double *v = primitive_at(flow, QUANTITY_VELOCITY_Y, piece, start);
    const double *w = primitive_at(flow, QUANTITY_VELOCITY_Z, piece, start);
    for (int i = 0; i < mesh->pieces[piece].size.i; i++) {
        const double volume = piece_cell_volume(&mesh->pieces[piece], index_moved(start, 0, i));
        sum->energy += 0.5 * density[i] * (u[i] * u[i] + v[i] * v[i] + w[i] * w[i]) * volume;
        sum->volume += volume;
    }
}

KineticEnergy kinetic_energy_integrate(const Mesh *mesh, const Flow *flow)
{
    KineticEnergy sum = {0};
    for (int piece = 0; piece < mesh->piece_count; piece++) {
        const Index size = mesh->pieces[piece].size;
        for (int j = 0; j < size.j; j++)
            for (int k = 0; k < size.k; k++)
                add_row(&sum, mesh, flow, piece, index_of(0, j, k));
    }
    return sum;
}
