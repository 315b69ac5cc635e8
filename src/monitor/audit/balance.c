/* The balance of mass, momentum and energy. It is drawn up from what a user is told, and from what
 * each kind of boundary should pass: the scheme's flux counts only where a boundary is open.
 * Pressure counts from the free stream's, which exerts no force on a closed domain. */
#include "burble/monitor/audit/audit.h"

#include "burble/flow/boundary/boundary.h"
#include "burble/mesh/metrics.h"
#include "burble/monitor/worst.h"

#define MAX_UNREPORTED 1e-3
#define MAX_OPEN_STEADY 1e-2
#define MAX_OPEN_UNSTEADY 0.1

static const char *const names[BALANCE_COUNT] = {"mass", "momentum", "energy"};

/* Only doubles, for one reduction. */
typedef struct {
    Amounts out;                 /* of the domain */
    Amounts loss;                /* see BoundaryFlows */
    double gross[BALANCE_COUNT]; /* half the sum of the terms' sizes */
} Ledger;

static void sizes_of(Amounts amounts, double sizes[BALANCE_COUNT])
{
    sizes[BALANCE_MASS] = fabs(amounts.at[EQUATION_MASS]);
    sizes[BALANCE_MOMENTUM] = vec3_norm(amounts_momentum(&amounts));
    sizes[BALANCE_ENERGY] = fabs(amounts.at[EQUATION_ENERGY]);
}

static void enter(Ledger *ledger, Amounts out)
{
    double sizes[BALANCE_COUNT];
    sizes_of(out, sizes);
    amounts_add(&ledger->out, 1, out);
    for (int n = 0; n < BALANCE_COUNT; n++)
        ledger->gross[n] += 0.5 * sizes[n];
}

static Amounts numerical_flow(const Flow *flow, const FaceFlow *face)
{
    Amounts out = face->out;
    amounts_add(&out, -flow->gas.pressure, amounts_of(0, face->area, 0));
    return out;
}

/* A mirror can only push. */
static Amounts mirror_flow(const Flow *flow, const FaceFlow *face)
{
    const double squared = vec3_dot(face->area, face->area);
    if (squared == 0) return (Amounts){0};
    const double push = vec3_dot(amounts_momentum(&face->out), face->area) / squared;
    return amounts_of(0, vec3_scale(push - flow->gas.pressure, face->area), push * face->swept);
}

static Amounts wall_flow(const Watch *watch, const FaceFlow *face)
{
    const Mesh *mesh = watch->mesh;
    const WallLoad *load = &watch->loads[face->wall];
    const Forces forces = forces_integrate(&watch->now, &mesh->wall_faces[face->wall], load, 1);
    Vec3 force;
    for (int d = 0; d < 3; d++)
        force.at[d] = 0.5 * watch->now.reference.area *
                      (forces.pressure[FORCE_CX + d] + forces.viscous[FORCE_CX + d]);
    const double friction_work = vec3_dot(mesh_from_user(mesh, load->friction),
                                          boundary_velocity(watch->flow, face->column));
    return amounts_of(0, mesh_from_user(mesh, force),
                      vec3_norm(face->area) * (load->heat_flux + friction_work) +
                          load->pressure * face->swept);
}

static Amounts closed_flow(const Watch *watch, const FaceFlow *face)
{
    return face->wall >= 0 ? wall_flow(watch, face) : mirror_flow(watch->flow, face);
}

/* The momentum that passes through a far field would dwarf any force, so it is no part of the
 * gross. */
static void enter_opening(Ledger *ledger, Amounts out)
{
    enter(ledger, amounts_of(out.at[EQUATION_MASS], vec3(0, 0, 0), out.at[EQUATION_ENERGY]));
    amounts_add(&ledger->out, 1, amounts_of(0, amounts_momentum(&out), 0));
}

/* Between adiabatic walls, the body force's work is taken out again as heat. */
static bool keeps_work(const Grid *grid)
{
    for (const Patch *patch = grid->patches; patch && patch < grid->patches + grid->patch_count;
         patch++)
        if (patch->values.wall_temperature > 0) return true;
    return false;
}

static void enter_body_force(Ledger *ledger, const Flow *flow, double force)
{
    const Vec3 stream = flow_freestream_velocity(flow);
    double volume = 0, flow_rate = 0;
    FOR_EACH_ROW (flow->mesh, p, first) {
        const Piece *piece = &flow->mesh->pieces[p];
        for (Index cell = first; cell.i < piece->size.i; cell.i++) {
            const Vec3 velocity = metric_vector(&flow->state[p], STATE_VELOCITY, cell);
            volume += piece_cell_volume(piece, cell);
            flow_rate += piece_cell_volume(piece, cell) * vec3_dot(velocity, stream);
        }
    }
    const double work = force * flow_rate;
    enter(ledger, amounts_of(0, vec3_scale(-force * volume, stream), -work));
    if (!keeps_work(flow->mesh->grid)) enter(ledger, amounts_of(0, vec3(0, 0, 0), work));
}

static Ledger keep_ledger(const Watch *watch, const BoundaryFlows *flows, double body_force)
{
    const Flow *flow = watch->flow;
    Ledger ledger = {.loss = flows->loss};
    for (const FaceFlow *face = flows->faces; face < flows->faces + flows->count; face++) {
        if (face->is_open)
            enter_opening(&ledger, numerical_flow(flow, face));
        else
            enter(&ledger, closed_flow(watch, face));
    }
    if (body_force != 0) enter_body_force(&ledger, flow, body_force);
    comm_sum(watch->mesh->comm, (double *)&ledger, sizeof ledger / sizeof(double));
    if (watch->mesh->dims == 2) ledger.out.at[EQUATION_MOMENTUM + 2] = 0;
    return ledger;
}

Balance balance_draw_up(const Watch *watch, const BoundaryFlows *flows, const Storage *storage,
                        double body_force)
{
    Ledger ledger = keep_ledger(watch, flows, body_force);
    Amounts unreported = ledger.out;
    amounts_add(&unreported, -1, ledger.loss);
    if (storage) enter(&ledger, storage->rate);

    /* What the free stream carries through the reference area. */
    const double area = watch->settings->reference.area;
    const double least[BALANCE_COUNT] = {area, 0.5 * area,
                                         area * (watch->flow->gas.enthalpy + 0.5)};
    Balance balance;
    double doubts[BALANCE_COUNT];
    sizes_of(storage ? ledger.out : unreported, balance.open);
    sizes_of(unreported, balance.unreported);
    sizes_of(storage ? storage->doubt : (Amounts){0}, doubts);
    for (int n = 0; n < BALANCE_COUNT; n++) {
        const double scale = fmax(ledger.gross[n], least[n]);
        balance.open[n] /= scale;
        balance.unreported[n] /= scale;
        balance.scale[n] = scale;
        /* In slow flow the enthalpy would hide any work, so the kinetic energy is the measure. */
        balance.allowed[n] = MAX_UNREPORTED * fmax(ledger.gross[n], 0.5 * area) / scale;
        balance.certain[n] = balance.open[n] - doubts[n] / scale;
    }
    return balance;
}

/* Names the closed face that is furthest from what it should pass, if such faces are to blame. */
static void warn_of_unreported(const Watch *watch, const BoundaryFlows *flows,
                               const Balance *balance, int n, const Log *log)
{
    Worst worst = worst_none();
    double on_faces = 0;
    for (const FaceFlow *face = flows->faces; face < flows->faces + flows->count; face++) {
        if (face->is_open) continue;
        Amounts excess = numerical_flow(watch->flow, face);
        amounts_add(&excess, -1, closed_flow(watch, face));
        double sizes[BALANCE_COUNT];
        sizes_of(excess, sizes);
        on_faces += sizes[n];
        worst_note(&worst, worst_on(face->column, sizes[n]));
    }
    comm_sum(watch->mesh->comm, &on_faces, 1);
    const Finding found = worst_find(watch->mesh, worst);
    const bool is_on_faces = on_faces > 0.5 * balance->unreported[n] * balance->scale[n];
    const char *inside = watch->settings->flow.hold_mass_flow
                             ? "the flow does not get the body force or its work as reported"
                             : "it arises inside, as where blocks or periodic faces do not match";
    log_flow_warning(log, names[n], "%s does not balance over the domain, by %.2g %%: %s%s",
                     names[n], 100 * balance->open[n],
                     is_on_faces ? "more passes a wall or a plane of symmetry than is reported, "
                                   "most of all on "
                                 : inside,
                     is_on_faces ? found.place : "");
}

void balance_warn(const Watch *watch, const BoundaryFlows *flows, const Balance *balance,
                  bool is_solved, const Log *log)
{
    const bool is_steady = watch->settings->time.method == METHOD_STEADY;
    const double max_open = is_steady ? MAX_OPEN_STEADY : MAX_OPEN_UNSTEADY;
    for (int n = 0; n < BALANCE_COUNT; n++) {
        if (fmin(balance->unreported[n], balance->open[n]) > balance->allowed[n])
            warn_of_unreported(watch, flows, balance, n, log);
        else if (is_solved && balance->certain[n] > max_open)
            log_flow_warning(log, names[n], "%s does not balance over the domain, by %.2g %%: %s",
                             names[n], 100 * balance->open[n],
                             is_steady ? "the flow is still changing; raise time.residual_drop"
                                       : "the sub-iterations stop too soon; raise "
                                         "time.residual_drop, or lower time.dt");
    }
}
