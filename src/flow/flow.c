#include "burble/flow/state.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/flow/boundary/boundary.h"
#include "burble/flow/gradient.h"
#include "burble/flow/initial/initial.h"
#include "burble/flow/low_mach.h"
#include "burble/flow/motion.h"
#include "burble/flow/residual/upwinding.h"
#include "burble/flow/turbulence/model.h"
#include "burble/flow/turbulence/turbulence.h"

#define SUTHERLAND_KELVIN (198.6 / 1.8) /* from degrees Rankine */

static Gas gas_of(const FlowSettings *settings)
{
    const double gamma = settings->gamma, sound_squared = 1 / (settings->mach * settings->mach);
    const bool sutherland = settings->viscosity == VISCOSITY_SUTHERLAND;
    return (Gas){.gamma = gamma,
                 .energy_factor = 1 / (gamma - 1),
                 .inverse_prandtl = 1 / settings->prandtl,
                 .pressure = sound_squared / gamma,
                 .enthalpy = sound_squared / (gamma - 1),
                 .viscosity = settings->viscosity == VISCOSITY_NONE ? 0 : 1 / settings->reynolds,
                 .sutherland = sutherland ? SUTHERLAND_KELVIN / settings->temperature : 0};
}

Vec3 freestream_direction(const FlowSettings *settings)
{
    const double alpha = settings->alpha * (M_PI / 180), beta = settings->beta * (M_PI / 180);
    const double along = cos(alpha) * cos(beta), up = sin(alpha) * cos(beta);
    /* The two conventions differ by a quarter turn about x. */
    return settings->up_axis == UP_Y ? vec3(along, up, sin(beta)) : vec3(along, -sin(beta), up);
}

void flow_set_stream(Flow *flow, const FlowSettings *settings)
{
    const Vec3 velocity = mesh_from_user(flow->mesh, freestream_direction(settings));
    flow->freestream[EQUATION_MASS] = 1;
    for (int d = 0; d < flow->mesh->dims; d++)
        flow->freestream[EQUATION_MOMENTUM + d] = velocity.at[d];
    flow->freestream[EQUATION_ENERGY] = flow->gas.pressure;
}

Flow *flow_create(const Mesh *mesh, const Case *settings)
{
    return flow_create_with(mesh, settings, (FlowParts){0});
}

Flow *flow_create_with(const Mesh *mesh, const Case *settings, FlowParts extra)
{
    Flow *flow = NEW(Flow, 1);
    *flow = (Flow){.mesh = mesh,
                   .gas = gas_of(&settings->flow),
                   .scheme = settings->scheme,
                   .damping = low_mach_scaling_of(settings),
                   .turbulence = settings->turbulence,
                   .model = extra.model ? extra.model : model_of(settings->turbulence.model),
                   .equations = EQUATION_TURBULENCE,
                   .reference_length = settings->reference.length,
                   .motion = motion_create(mesh, settings),
                   .holds_mass_flow = settings->flow.hold_mass_flow};
    flow_set_stream(flow, &settings->flow);
    flow->gradient_metrics = gradient_metrics_create(flow);
    turbulence_attach(flow, settings);
    flow->state = NEW(Field, mesh->piece_count + 1); /* a rank may have no piece */
    for (int p = 0; p < mesh->piece_count; p++)
        flow->state[p] = mesh_create_window_field(
            mesh, &mesh->pieces[p], state_upwinding(flow) + flow_is_central(flow), false);
    initial_field_set(flow, settings);
    turbulence_start(flow, settings);
    flow_refresh(flow);
    return flow;
}

void flow_release(Flow *flow)
{
    if (!flow) return;
    mesh_release_fields(flow->mesh, flow->state);
    turbulence_release(flow);
    mesh_release_fields(flow->mesh, flow->gradient_metrics);
    motion_release(flow->motion, flow->mesh);
    free(flow);
}

bool flow_has(const Flow *flow, Quantity unknown)
{
    for (int equation = 0; equation < flow->equations; equation++)
        if (flow_quantity_of(flow, equation) == unknown) return true;
    return false;
}

double flow_body_force(const Flow *flow)
{
    return flow->body_force;
}

Quantity flow_quantity_of(const Flow *flow, int equation)
{
    if (equation >= EQUATION_TURBULENCE)
        return flow->model->unknowns[equation - EQUATION_TURBULENCE];
    if (equation == EQUATION_MASS || equation == EQUATION_ENERGY) return (Quantity)equation;
    return (Quantity)(QUANTITY_VELOCITY_X + (equation - EQUATION_MOMENTUM + flow->mesh->frame) % 3);
}

CellArray flow_unknown(const Flow *flow, Quantity unknown)
{
    int equation = 0;
    while (flow_quantity_of(flow, equation) != unknown)
        equation++;
    return (CellArray){quantity_name(unknown), flow->state, state_unknown(equation)};
}

void flow_derive_row(const Flow *flow, int piece, Index first)
{
    const Gas gas = flow->gas;
    const ptrdiff_t pitch = flow->state[piece].pitch;
    const int count = flow->mesh->pieces[piece].size.i;
    double *row = field_at(&flow->state[piece], 0, first);
    for (int i = 0; i < count && gas.viscosity > 0; i += PACK) {
        const Pack enthalpy =
            gas_enthalpy(&gas, pack_load(row + i), pack_load(row + STATE_PRESSURE * pitch + i));
        const Pack viscosity = gas_viscosity(&gas, enthalpy);
        pack_store(row + STATE_ENTHALPY * pitch + i, enthalpy);
        pack_store(row + STATE_VISCOSITY * pitch + i, viscosity);
        pack_store(row + STATE_CONDUCTIVITY * pitch + i, viscosity * gas.inverse_prandtl);
    }
    if (flow->model) flow->model->derive_row(flow, piece, first);
}

void flow_fill_ghosts(const Flow *flow)
{
    halo_exchange(flow->mesh->ghosts->halo, flow->state);
    boundaries_fill(flow);
}

void flow_end_step(const Flow *flow)
{
    turbulence_end_step(flow);
    upwinding_update(flow);
}

static void derive_all(const Flow *flow)
{
    FOR_EACH_ROW (flow->mesh, piece, first)
        flow_derive_row(flow, piece, first);
    flow_fill_ghosts(flow);
}

void flow_resume(const Flow *flow)
{
    derive_all(flow);
    flow_end_step(flow);
    flow_fill_ghosts(flow);
}

void flow_refresh(Flow *flow)
{
    turbulence_keep_positive(flow);
    derive_all(flow);
    turbulence_end_step(flow);
    if (turbulence_lags(flow)) {
        turbulence_catch_up(flow);
        derive_all(flow);
    }
    upwinding_update(flow);
    if (flow_is_central(flow)) flow_fill_ghosts(flow);
}

void flow_register_state(Flow *flow, SavedState *state)
{
    for (int equation = 0; equation < flow->equations; equation++)
        saved_state_add_array(state, flow_unknown(flow, flow_quantity_of(flow, equation)));
    if (flow->hybrid)
        saved_state_add_optional_array(state,
                                       (CellArray){"LesShare", flow->closure, CLOSURE_LES_SHARE});
    if (flow->turbulence.model != MODEL_SST) return;
    saved_state_add_array(state, (CellArray){"SSTBlending", flow->closure, CLOSURE_F1});
    saved_state_add_array(state,
                          (CellArray){"SSTStressLimit", flow->closure, CLOSURE_STRESS_LIMIT});
}
