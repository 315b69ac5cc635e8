#include "burble/flow/source/table.h"

#include "burble/base/memory.h"
#include "burble/flow/source/body_force.h"
#include "burble/flow/source/sealed.h"
#include "burble/flow/source/trips.h"

static const Source *const SOURCES[] = {&trip_source, &body_force_source, &sealed_source};

static void attach(Flow *flow, const Case *settings, const Source *source)
{
    if (!source->is_in(settings)) return;
    const ActiveSource active = {source,
                                 plug_ins_add(&flow->plug_ins, &source->hooks, flow, settings)};
    APPEND(flow->sources, flow->source_count, active);
}

void sources_attach(Flow *flow, const Case *settings, const Source *extra)
{
    for (int n = 0; n < COUNT_OF(SOURCES); n++)
        attach(flow, settings, SOURCES[n]);
    if (extra) attach(flow, settings, extra);
}
