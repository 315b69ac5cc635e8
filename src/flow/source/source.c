#include "burble/flow/source/source.h"

const void *source_state(const Flow *flow, const Source *source)
{
    for (int n = 0; n < flow->source_count; n++)
        if (flow->sources[n].source == source) return flow->sources[n].own;
    return NULL;
}

void sources_subtract(const SourceRow *row)
{
    const Flow *flow = row->flow;
    for (int n = 0; n < flow->source_count; n++)
        if (flow->sources[n].source->subtract)
            flow->sources[n].source->subtract(flow->sources[n].own, row);
}

bool sources_are_stiff(const Flow *flow)
{
    for (int n = 0; n < flow->source_count; n++)
        if (flow->sources[n].source->diagonal) return true;
    return false;
}

Pack sources_diagonal(const Flow *flow, int piece, Index cell, int equation)
{
    Pack rate = pack_of(0);
    if (equation >= EQUATION_SCALAR)
        rate = pack_load(field_at(&flow->closure[piece],
                                  closure_source_diagonal(flow, equation - EQUATION_SCALAR), cell));
    for (int n = 0; n < flow->source_count; n++) {
        const ActiveSource active = flow->sources[n];
        if (active.source->diagonal)
            rate += active.source->diagonal(active.own, flow, piece, cell, equation);
    }
    return rate;
}
