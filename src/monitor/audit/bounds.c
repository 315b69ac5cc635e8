/* In steady, inviscid flow the total temperature is carried unchanged, and the total pressure can
 * only fall. So both lie within what the boundaries supply, but for the allowances below. */
#include "burble/monitor/audit/audit.h"

#include "burble/base/memory.h"
#include "burble/monitor/audit/fluid.h"
#include "burble/monitor/worst.h"

static const Extremes no_extremes = {.coldest = INFINITY};

static void include(Extremes *extremes, Extremes other)
{
    extremes->coldest = fmin(extremes->coldest, other.coldest);
    extremes->hottest = fmax(extremes->hottest, other.hottest);
    extremes->total_pressure = fmax(extremes->total_pressure, other.total_pressure);
    extremes->speed = fmax(extremes->speed, other.speed);
}

static Extremes extremes_of(const Gas *gas, Fluid fluid)
{
    return (Extremes){fluid.total_temperature, fluid.total_temperature,
                      fluid_total_pressure(gas, &fluid), vec3_norm(fluid.velocity)};
}

static Extremes over_ranks(const Comm *comm, Extremes own)
{
    double values[] = {-own.coldest, own.hottest, own.total_pressure, own.speed};
    comm_max(comm, values, COUNT_OF(values));
    return (Extremes){-values[0], values[1], values[2], values[3]};
}

Extremes bounds_extremes(const Flow *flow)
{
    Extremes own = no_extremes;
    FOR_EACH_ROW (flow->mesh, piece, first)
        for (Index cell = first; cell.i < flow->mesh->pieces[piece].size.i; cell.i++)
            include(&own, extremes_of(&flow->gas, fluid_at(flow, piece, cell)));
    return over_ranks(flow->mesh->comm, own);
}

static void include_temperature(Extremes *extremes, double given)
{
    if (given > 0) include(extremes, (Extremes){.coldest = given, .hottest = given});
}

/* The free stream, the patches' values, and the fluid that enters. */
static Extremes find_supply(const Flow *flow, const BoundaryFlows *flows)
{
    Extremes own = extremes_of(&flow->gas, fluid_of_stream(flow));
    for (const FaceFlow *face = flows->faces; face < flows->faces + flows->count; face++) {
        const BoundaryColumn *column = face->column;
        const BoundaryValues *values = &flow->mesh->grid->patches[column->patch].values;
        include_temperature(&own, values->wall_temperature);
        include_temperature(&own, values->total_temperature);
        own.total_pressure = fmax(own.total_pressure, values->total_pressure);
        if (face->is_open && face->out.at[EQUATION_MASS] < 0)
            include(&own, extremes_of(&flow->gas, fluid_at(flow, column->piece, column->inside)));
    }
    return over_ranks(flow->mesh->comm, own);
}

typedef struct {
    Worst cold, hot, pressure, speed;
} Survey;

/* Viscous stress does work on a streamline, so it may raise the total pressure by some times its
 * own size, as on a pitot tube in slow flow (Barker, Proc. R. Soc. A 101, 1922). */
static double viscous_gain(const Flow *flow, int piece, Index cell, double speed)
{
    if (!flow_is_viscous(flow)) return 0;
    const double length = *field_at(&flow->mesh->pieces[piece].metrics, METRIC_LONGEST, cell);
    return 10 * flow->gas.viscosity * speed /
           (fmin(length, flow->reference_length) * flow->gas.pressure);
}

static Survey survey(const Flow *flow, double supplied_speed)
{
    Survey own = {worst_none(), worst_none(), worst_none(), worst_none()};
    FOR_EACH_ROW (flow->mesh, piece, first) {
        for (Index cell = first; cell.i < flow->mesh->pieces[piece].size.i; cell.i++) {
            const Extremes at = extremes_of(&flow->gas, fluid_at(flow, piece, cell));
            const double gain = viscous_gain(flow, piece, cell, supplied_speed);
            worst_note(&own.cold, (Worst){-at.coldest, piece, cell, -1});
            worst_note(&own.hot, (Worst){at.hottest, piece, cell, -1});
            worst_note(&own.pressure, (Worst){at.total_pressure - gain, piece, cell, -1});
            worst_note(&own.speed, (Worst){at.speed, piece, cell, -1});
        }
    }
    return own;
}

/* What a pressure that changes in time can add to the total enthalpy, over the free stream's
 * enthalpy: a piston's work, u (c + u). */
static double unsteady_work(const Watch *watch, Extremes supply)
{
    if (watch->settings->time.method == METHOD_STEADY) return 0;
    const Gas *gas = &watch->flow->gas;
    const double sound = sqrt(gas->gamma * gas->pressure * supply.hottest);
    return supply.speed * (sound + supply.speed) / gas->enthalpy;
}

/* Shocks and coarse cells may misplace the dynamic temperature, but no more than a fifth of the
 * total. A boundary layer recovers about the root of the Prandtl number of it. A twentieth more is
 * for the entropy that a coarse grid leaves in a stagnant cell, at any Mach number. */
static double temperature_allowance(const Watch *watch, Extremes supply)
{
    const double dynamic = 0.5 * supply.speed * supply.speed / watch->flow->gas.enthalpy;
    const double recovery = flow_is_viscous(watch->flow) ? sqrt(watch->settings->flow.prandtl) : 1;
    return fmin(dynamic, 0.2 * supply.hottest) + fabs(recovery - 1) * dynamic +
           0.05 * supply.hottest + unsteady_work(watch, supply);
}

/* The factor by which the total pressure rises with the dynamic temperature, and with unsteady
 * work, at constant entropy. Ahead of a shock, WENO's small undershoot of the temperature is a
 * large overshoot of the total pressure, so this too grows with the Mach number. */
static double pressure_allowance(const Watch *watch, Extremes supply)
{
    const Gas *gas = &watch->flow->gas;
    const double dynamic = 0.5 * supply.speed * supply.speed / gas->enthalpy;
    return pow(1 + (dynamic + unsteady_work(watch, supply)) / supply.hottest,
               gas->gamma * gas->energy_factor);
}

static void warn(const Log *log, const char *topic, const Finding *found, double supplied)
{
    log_flow_warning(
        log, topic,
        "the %s is out of its physical bounds: %.4g in %s, where the boundaries supply "
        "%.4g; the scheme has failed there, most likely at a sharp edge, a skewed cell "
        "or a shock, so refine or smooth the grid, or try another scheme.flux",
        topic, fabs(found->value), found->place, supplied);
}

void bounds_check(const Watch *watch, const BoundaryFlows *flows, const Extremes *initial,
                  const Log *log)
{
    const Mesh *mesh = watch->mesh;
    Extremes supply = find_supply(watch->flow, flows);
    if (initial) include(&supply, *initial);
    const Survey own = survey(watch->flow, supply.speed);
    const Finding cold = worst_find(mesh, own.cold), hot = worst_find(mesh, own.hot);
    const Finding pressure = worst_find(mesh, own.pressure);
    supply.speed = fmax(supply.speed, worst_find(mesh, own.speed).value);
    const double allowance = temperature_allowance(watch, supply);
    const bool is_driven = watch->settings->flow.hold_mass_flow; /* its work has no bound */

    if (!is_driven && hot.value > supply.hottest + allowance)
        warn(log, "total temperature", &hot, supply.hottest);
    else if (-cold.value < supply.coldest - allowance)
        warn(log, "total temperature", &cold, supply.coldest);
    if (!is_driven && pressure.value > supply.total_pressure * pressure_allowance(watch, supply))
        warn(log, "total pressure", &pressure, supply.total_pressure);
}
