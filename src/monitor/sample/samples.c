#include "burble/monitor/sample/samples.h"

#include <stdlib.h>

#include "burble/base/memory.h"
#include "burble/monitor/sample/points.h"
#include "burble/monitor/sample/wall_sample.h"

/* At most one of the two is set. Only rank 0 has the walls. */
typedef struct {
    PointSample *points;
    WallSample *wall;
} Sample;

typedef struct {
    const Watch *watch;
    Sample *list;
    int count;
} Samples;

void sample_add_number(Output *output, const SampleSettings *sample, const char *key, double number)
{
    char *path = output_path("samples", sample->name, key);
    output_add_number(output, path, number);
    free(path);
}

static Status find_sample(Sample *sample, const SampleSettings *settings, const Grid *grid,
                          const Split *split, const Comm *comm, const Log *log, Error *error)
{
    if (settings->kind == SAMPLE_LINE || settings->kind == SAMPLE_PLANE)
        return point_sample_create(&sample->points, settings, grid, split, comm, log, error);
    const Status status = comm_rank(comm) == 0
                              ? wall_sample_create(&sample->wall, settings, grid, log, error)
                              : STATUS_OK;
    return comm_agree(comm, status, error);
}

static Status find_samples(Samples *samples, const Case *settings, const Grid *grid,
                           const Split *split, const Comm *comm, const Log *log, Error *error)
{
    samples->list = NEW(Sample, settings->sample_count);
    samples->count = settings->sample_count;
    for (int n = 0; n < samples->count; n++) {
        const SampleSettings *own = &settings->samples[n];
        const Status status = find_sample(&samples->list[n], own, grid, split, comm, log, error);
        if (status == STATUS_OK) continue;
        error_prepend(error, "%s: sample '%s' ", own->origin, own->name);
        return status;
    }
    return STATUS_OK;
}

static void release(void *self)
{
    Samples *samples = self;
    for (int n = 0; n < samples->count; n++) {
        point_sample_release(samples->list[n].points);
        wall_sample_release(samples->list[n].wall);
    }
    free(samples->list);
    free(samples);
}

Status samples_check(const Case *settings, const Grid *grid, const Log *log, Error *error)
{
    Comm *alone = comm_alone();
    Split whole = split_create(grid, 1);
    Samples *samples = NEW(Samples, 1);
    const Status status = find_samples(samples, settings, grid, &whole, alone, log, error);
    release(samples);
    split_release(&whole);
    comm_finish(alone);
    return status;
}

static Status create(MonitorNeeds *needs, Watch *watch, void *context, Error *error)
{
    (void)context;
    if (watch->settings->sample_count == 0) return STATUS_OK;
    const Mesh *mesh = watch->mesh;
    Samples *samples = needs->self = NEW(Samples, 1);
    samples->watch = watch;
    TRY(find_samples(samples, watch->settings, mesh->grid, watch->split, mesh->comm, watch->log,
                     error));
    for (int n = 0; n < samples->count; n++)
        if (samples->list[n].points) point_sample_attach(samples->list[n].points, watch);
    return STATUS_OK;
}

static void record(void *self, const MonitorStep *step, const double *sums)
{
    (void)sums;
    const Samples *samples = self;
    for (int n = 0; step->share > 0 && n < samples->count; n++)
        if (samples->list[n].points) point_sample_average(samples->list[n].points, step);
}

/* Walls are cut from the surface's table, which an earlier monitor has added. */
static void write_results(void *self, Output *output)
{
    const Samples *samples = self;
    const Watch *watch = samples->watch;
    for (int n = 0; n < samples->count; n++) {
        const Sample *sample = &samples->list[n];
        char *file = memory_printf(SAMPLES_FOLDER "/%s.csv", watch->settings->samples[n].name);
        if (sample->points) point_sample_write(sample->points, file, output);
        if (sample->wall)
            wall_sample_write(sample->wall, &watch->now, output_find_table(output, "surface.csv"),
                              file, output);
        free(file);
    }
}

static void write_summary(void *self, Output *output)
{
    const Samples *samples = self;
    for (int n = 0; n < samples->count; n++) {
        if (samples->list[n].points) point_sample_summarize(samples->list[n].points, output);
        if (samples->list[n].wall) wall_sample_summarize(samples->list[n].wall, output);
    }
}

static void register_state(void *self, SavedState *state)
{
    const Samples *samples = self;
    for (int n = 0; n < samples->count; n++)
        if (samples->list[n].points) point_sample_register_state(samples->list[n].points, state);
}

static void before_save(void *self)
{
    const Samples *samples = self;
    for (int n = 0; n < samples->count; n++)
        if (samples->list[n].points) point_sample_before_save(samples->list[n].points);
}

static void after_load(void *self)
{
    const Samples *samples = self;
    for (int n = 0; n < samples->count; n++)
        if (samples->list[n].points) point_sample_after_load(samples->list[n].points);
}

const MonitorType samples_monitor = {.create = create,
                                     .release = release,
                                     .record = record,
                                     .write_results = write_results,
                                     .write_summary = write_summary,
                                     .register_state = register_state,
                                     .before_save = before_save,
                                     .after_load = after_load};
