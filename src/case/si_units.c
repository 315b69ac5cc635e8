/* From a stream of air in SI units to the solver's Mach and Reynolds numbers. */
#include <math.h>

#include "burble/case/rules.h"
#include "burble/case/stages.h"

/* The gas constant, in J/(kg K), and Sutherland's law of the U.S. Standard Atmosphere, 1976. */
static const double gas_constant = 287.053, viscosity_factor = 1.458e-6, sutherland_kelvin = 110.4;

double freestream_density(const FlowSettings *settings)
{
    return settings->pressure / (gas_constant * settings->temperature);
}

static double viscosity_at(double kelvin)
{
    return viscosity_factor * kelvin * sqrt(kelvin) / (kelvin + sutherland_kelvin);
}

static bool is_override(const Case *self, const char *key)
{
    return slot_given(self, slot_named(key))->is_override;
}

static bool overrides_stream(const Case *self)
{
    return is_override(self, "flow.mach") || is_override(self, "flow.speed") ||
           is_override(self, "flow.temperature") || is_override(self, "flow.gamma") ||
           is_override(self, "flow.pressure") || is_override(self, "flow.length_unit");
}

/* Gives a key the value that follows from the others. A resolved case states both, so a value that
 * agrees stays, and one from the file gives way to an override. */
static Status follow(Case *self, const char *key, double value, const Log *log, Error *error)
{
    const Slot slot = slot_named(key);
    double *member = slot_member(self, slot);
    if (case_has(self, key)) {
        if (fabs(*member - value) <= 1e-9 * value) return STATUS_OK;
        REQUIRE(overrides_stream(self) && !is_override(self, key), error,
                "%s: %s contradicts the free stream in SI units, which gives %.10g; leave it out",
                case_origin(self, key), key, value);
        log_notice(log, "%s: %s follows --set, from %g to %g", case_origin(self, key), key, *member,
                   value);
    }
    const Range range = slot.key->range;
    REQUIRE(value >= range.low && value <= range.high, error,
            "%s: the free stream in SI units gives %s = %g, but it must be from %g to %g",
            slot_origin(self, slot), key, value, range.low, range.high);
    *member = value;
    return STATUS_OK;
}

Status case_scale_stream(Case *self, const Log *log, Error *error)
{
    const FlowSettings *flow = &self->flow;
    if (!when_si.holds(self)) return STATUS_OK;
    const double sound = sqrt(flow->gamma * gas_constant * flow->temperature);
    if (!when_speed.holds(self) || is_override(self, "flow.mach"))
        TRY(follow(self, "flow.speed", flow->mach * sound, log, error));
    else
        TRY(follow(self, "flow.mach", flow->speed / sound, log, error));
    if (!when_viscous.holds(self)) return STATUS_OK;
    const double mass_flux = freestream_density(flow) * flow->speed;
    return follow(self, "flow.reynolds",
                  mass_flux * flow->length_unit / viscosity_at(flow->temperature), log, error);
}
