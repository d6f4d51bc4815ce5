#include "options/check.h"

#include <math.h>
#include <stdint.h>

#include "series/gaps.h"
#include "util/sized.h"

enum { MOST_SEPARATE_DYES = 64 };

void fc_options_init(fc_options *options, size_t size)
{
    const fc_options defaults = {.size = size,
                                 .point_count = FC_AUTOMATIC,
                                 .time_scale = 1,
                                 .velocity_scale = 1,
                                 .cycles = 1,
                                 .output_steps = 100,
                                 .fluid_threshold = 0.5,
                                 .fill_gaps = 1,
                                 .gap_frames = 3,
                                 .outlier_threshold = 2,
                                 .find_openings = 1,
                                 .refinement = 1,
                                 .courant = 0.5,
                                 .maximum_steps = 1e6,
                                 .cache_size = 1024};
    memset(options, 0, size);
    memcpy(options, &defaults, size < sizeof defaults ? size : sizeof defaults);
}

static fc_status check_numbers(const fc_options *o, fc_error *error)
{
    const double any = INFINITY, tiny = 1e-300;
    const char *positive = "a number above 0", *not_negative = "0 or more", *count = "1 or more";
    const struct {
        const char *name;
        double value, least, most;
        const char *cure;
    } rules[] = {
        {"Mode", o->mode, 0, FC_MODE_BOTH, "Dye, Residence Time or Both"},
        {"Dye Source", o->dye_source, 0, FC_SOURCE_NONE, "one of its listed values"},
        {"Scheme", o->scheme, 0, FC_SCHEME_SPECTRAL, "Bounded or Spectral"},
        {"Integrator", o->integrator, 0, FC_INTEGRATOR_AB4, "RK4 or AB4"},
        {"Diffusivity", o->diffusivity, 0, any, "0 or more: it cannot be negative"},
        {"Injection Radius", o->radius, 0, any, not_negative},
        {"Injection Start", o->injection_start, -any, any, "a finite number"},
        {"Injection Duration", o->injection_duration, 0, any, not_negative},
        {"Injection Period", o->injection_period, 0, any, not_negative},
        {"The number of frames", o->frame_count, 0, any, not_negative},
        {"Time Scale", o->time_scale, tiny, any, positive},
        {"Velocity Scale", o->velocity_scale, -any, any, "a finite number"},
        {"Cycles", o->cycles, 1, 1e6, "a number from 1 to 1000000"},
        {"Period", o->period, 0, any, not_negative},
        {"Duration", o->duration, 0, any, not_negative},
        {"Output Steps", o->output_steps, 1, 1e6, "a number from 1 to 1000000"},
        {"Fluid Threshold", o->fluid_threshold, -any, any, "a finite number"},
        {"Gap Frames", o->gap_frames, 1, FC_MOST_GAP_FRAMES, "a number from 1 to 15"},
        {"Outlier Threshold", o->outlier_threshold, tiny, any, positive},
        {"Refinement", o->refinement, 1, any, count},
        {"Courant", o->courant, tiny, 1,
         "a number above 0 and at most 1; both the Bounded and the Spectral scheme are stable up "
         "to 0.9"},
        {"The maximum time step", o->maximum_time_step, 0, any, not_negative},
        {"Maximum Steps", o->maximum_steps, 1, 1e15, "a number from 1 to 1e15"},
        {"Threads", o->threads, 0, any, not_negative},
        {"Cache Size", o->cache_size, 0, any, not_negative},
    };
    for (size_t r = 0; r < sizeof rules / sizeof rules[0]; r++)
        if (!isfinite(rules[r].value) || rules[r].value < rules[r].least ||
            rules[r].value > rules[r].most)
            return FC_FAIL(error, FC_ERROR_ARGUMENT, "%s is %g. Set it to %s.", rules[r].name,
                           rules[r].value, rules[r].cure);
    return FC_OK;
}

static fc_status check_points(const fc_options *o, fc_error *error)
{
    if (!fc_injects(o, FC_SOURCE_POINTS) || o->point_count == FC_AUTOMATIC)
        return FC_OK;
    if (o->point_count < 1 || !o->points)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The dye source is empty: there are no Injection Points. Add a point, or "
                       "choose another Dye Source.");
    if (o->separate_dyes && o->point_count > MOST_SEPARATE_DYES)
        return FC_FAIL(error, FC_ERROR_LIMIT,
                       "Separate Dyes takes up to %d Injection Points, and there are %d. Turn it "
                       "off, or remove points.",
                       MOST_SEPARATE_DYES, o->point_count);
    for (size_t i = 0; i < 3 * (size_t)o->point_count; i++)
        if (!isfinite(o->points[i]))
            return FC_FAIL(
                error, FC_ERROR_ARGUMENT,
                "Injection point %zu has the coordinate %g. Give Injection Points finite "
                "coordinates.",
                i / 3 + 1, o->points[i]);
    return FC_OK;
}

static fc_status check_combinations(const fc_options *o, fc_error *error)
{
    if (o->remove_divergence && (o->axisymmetric || o->scheme == FC_SCHEME_SPECTRAL))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "Remove Divergence cannot be combined with %s. Turn one of them off.",
                       o->axisymmetric ? "Axisymmetric" : "the Spectral Scheme");
    if ((o->source || o->boundary) && !fc_solves_dye(o))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A source or boundary function acts on the dye, and Mode is Residence Time. "
                       "Set it to Dye or Both.");
    if ((o->source || o->boundary) && o->ranks && o->ranks->count > 1)
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "A source or boundary function cannot be used on several ranks. Use one.");
    return FC_OK;
}

fc_status fc_options_accept(const fc_options *given, fc_options *options, fc_error *error)
{
    *options = fc_default_options();
    FC_TRY(fc_copy_sized(options, given, "fc_default_options", error));
    FC_TRY(check_numbers(options, error));
    FC_TRY(check_points(options, error));
    return check_combinations(options, error);
}

/* FNV-1a. */
static uint64_t mix(uint64_t hash, const double *values, size_t count)
{
    for (size_t i = 0; values && i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        for (int byte = 0; byte < 8; byte++)
            hash = (hash ^ (bits >> 8 * byte & 0xff)) * 0x100000001b3U;
    }
    return hash;
}

fc_status fc_options_compare(fc_comm *comm, const fc_grid *grid, const fc_options *o,
                             fc_error *error)
{
    const fc_boundary *b = o->boundaries;
    const double numbers[] = {grid->nodes[0],
                              grid->nodes[1],
                              grid->nodes[2],
                              b[0],
                              b[1],
                              b[2],
                              b[3],
                              b[4],
                              b[5],
                              o->mode,
                              o->diffusivity,
                              o->dye_source,
                              o->point_count,
                              o->radius,
                              o->separate_dyes,
                              o->injection_start,
                              o->injection_duration,
                              o->injection_period,
                              o->frame_count,
                              o->time_scale,
                              o->velocity_scale,
                              o->cycles,
                              o->period,
                              o->duration,
                              o->output_steps,
                              o->fluid_threshold,
                              o->axisymmetric,
                              o->fill_gaps,
                              o->gap_frames,
                              o->replace_outliers,
                              o->outlier_threshold,
                              o->find_openings,
                              o->remove_divergence,
                              o->refinement,
                              o->scheme,
                              o->integrator,
                              o->courant,
                              o->maximum_time_step,
                              o->maximum_steps,
                              o->cache_size};
    uint64_t hash = mix(0xcbf29ce484222325U, numbers, sizeof numbers / sizeof *numbers);
    hash = mix(mix(hash, grid->origin, 3), grid->spacing, 3);
    hash = mix(hash, o->times, (size_t)o->frame_count);
    hash = mix(hash, o->points, o->point_count > 0 ? 3 * (size_t)o->point_count : 0);
    const double own = (double)(hash >> 12);
    if (fc_comm_any(comm, fc_comm_max(comm, own) != own))
        return FC_FAIL(error, FC_ERROR_ARGUMENT,
                       "The ranks differ in their grid, times or settings. Check that every rank "
                       "can read the same input.");
    return FC_OK;
}
