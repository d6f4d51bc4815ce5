#include "scenes/scene.h"

#include "solver/fail.h"

#include <math.h>

enum { MEAN_SAMPLES = 200, PERCENT_STEP = 10 };

bool scene_play(const scene *self, const scene_options *options, const char *folder)
{
    if (options->cells % self->cells_multiple != 0)
        return FLOW_FAIL("The %s needs --cells to be a multiple of %d.", self->name,
                         self->cells_multiple);
    if (options->duration < self->shortest_duration)
        return FLOW_FAIL("The %s needs a --duration of %g or more.", self->name,
                         self->shortest_duration);
    int margin[FLOW_FACES] = {0};
    flow_setup setup = self->setup(options, margin);
    setup.collision = options->collision;
    setup.context = options;
    scene_run run = {
        .options = *options,
        .fluid = flow_new(&setup),
        .out = {folder, self->name, self->description, {self->marks[0], self->marks[1]}}};
    run.view = run.fluid ? frame_new(run.fluid, options->refine, margin) : NULL;
    const bool done = run.view && self->record(&run);
    frame_destroy(run.view);
    flow_destroy(run.fluid);
    return done;
}

bool scene_advance(scene_run *run, double time)
{
    while (run->percent < 100) {
        const double next = run->options.duration * (run->percent + PERCENT_STEP) / 100;
        if (next > time)
            break;
        if (!flow_advance(run->fluid, next))
            return false;
        run->percent += PERCENT_STEP;
        fprintf(stderr, "%s flow: %d%%\n", run->out.name, run->percent);
    }
    return flow_advance(run->fluid, time);
}

bool scene_record_mean(scene_run *run, double window)
{
    double through[FLOW_FACES] = {0};
    const flow_setup *setup = flow_get_setup(run->fluid);
    for (int left = MEAN_SAMPLES - 1; left >= 0; left--) {
        if (!scene_advance(run, run->options.duration - window * left / MEAN_SAMPLES))
            return false;
        frame_sample(run->view);
        for (int face = 0; face < FLOW_FACES; face++)
            if (setup->faces[face] == FLOW_INLET || setup->faces[face] == FLOW_OUTLET)
                through[face] += flow_through(run->fluid, face) / MEAN_SAMPLES;
    }
    double inflow = 0, outflow = 0;
    for (int face = 0; face < FLOW_FACES; face++) {
        inflow -= fmin(through[face], 0);
        outflow += fmax(through[face], 0);
    }
    scene_report("inflow", inflow);
    scene_report("outflow", outflow);
    scene_report("unsteadiness", frame_unsteadiness(run->view));
    return vtk_write_frame(&run->out, 0, run->view) && vtk_write_collection(&run->out, 1, 0);
}

bool scene_record_period(scene_run *run, double start, double period)
{
    const double interval = period / run->options.frames;
    for (int n = 0; n < run->options.frames; n++) {
        if (!scene_advance(run, start + n * interval))
            return false;
        frame_clear(run->view);
        frame_sample(run->view);
        if (run->watch)
            run->watch(run, run->state);
        if (!vtk_write_frame(&run->out, n, run->view))
            return false;
    }
    return vtk_write_collection(&run->out, run->options.frames, interval);
}

void scene_report(const char *name, double value)
{
    printf("%s %.8g\n", name, value);
}

double scene_ramp(double share)
{
    return share >= 1 ? 1 : share - sin(2 * M_PI * share) / (2 * M_PI);
}
