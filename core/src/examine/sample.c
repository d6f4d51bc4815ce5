#include "examine/sample.h"

#include "examine/side_walls.h"

/* Their mean has a quarter of one frame's noise. */
enum { MOST_FRAMES = 16 };

int fc_sample_size(int frames)
{
    return frames < MOST_FRAMES ? frames : MOST_FRAMES;
}

/* One from each equal part of the series. Its place in that follows the golden ratio, so that a
 * periodic flow is not always caught in one phase. */
int fc_sample_frame(int frames, int number)
{
    const long long parts = fc_sample_size(frames), first = number * (long long)frames / parts;
    const long long length = (number + 1) * (long long)frames / parts - first;
    return (int)(first + (long long)(fmod(number * 0.6180339887, 1) * (double)length));
}

void fc_sample_reset(fc_sample *sample, int frames)
{
    fc_sides_clear(&sample->sides);
    fc_flow_destroy(sample->fastest);
    *sample = (fc_sample){.frames = frames};
}

static fc_status add_sides(fc_sample *sample, const fc_lattice *lattice, const fc_flow *flow,
                           fc_error *error)
{
    FC_CLEARED_BY(fc_sides_clear) fc_sides own = {0};
    FC_TRY(fc_sides_read(&own, lattice, flow, error));
    FC_TRY(fc_judge_sides(&own, sample->frames, error));
    for (int face = 0; face < 6; face++) {
        fc_side *sum = &sample->sides.sides[face];
        const fc_side *s = &own.sides[face];
        sum->evidence += s->evidence;
        sum->at_rest = fc_max(sum->at_rest, s->at_rest);
        for (size_t i = 0; i < s->count; i++) {
            sum->open[i] |= s->open[i];
            sum->fluid[i] += s->fluid[i];
            for (int layer = 0; layer < FC_LAYERS; layer++)
                sum->inward[layer][i] += s->fluid[i] * s->inward[layer][i];
        }
    }
    return FC_OK;
}

/* A node that was seldom measured would be noisier than the rest, and so is drawn towards 0. */
static void take_means(fc_sides *sides)
{
    for (fc_side *s = sides->sides; s < sides->sides + 6; s++) {
        double most = 0;
        for (size_t i = 0; i < s->count; i++)
            most = fc_max(most, s->fluid[i]);
        for (size_t i = 0; i < s->count; i++)
            for (int layer = 0; s->fluid[i] > 0 && layer < FC_LAYERS; layer++)
                s->inward[layer][i] /= sqrt(s->fluid[i] * most);
    }
}

static double total_speed(const fc_lattice *lattice, const fc_flow *flow)
{
    double total = 0, v[3];
    for (size_t point = lattice->begin; point < lattice->end; point++) {
        fc_velocity_at(flow, point, v);
        total += fc_is_wild(flow, point) ? 0 : fc_norm(v);
    }
    return fc_comm_sum(lattice->comm, total);
}

static fc_status keep_fastest(fc_sample *sample, const fc_lattice *lattice, const fc_flow *flow,
                              fc_error *error)
{
    if (!sample->fastest)
        FC_TRY(fc_flow_new(lattice, 0, (fc_contents){0}, &sample->fastest, error));
    /* By a margin, so that rounding does not choose between frames that are alike. */
    const double speed = total_speed(lattice, flow);
    const bool faster = speed > 1.001 * sample->most_speed;
    sample->most_speed = faster ? speed : sample->most_speed;
    for (size_t point = 0; point < lattice->count; point++)
        if (fc_is_fluid(flow, point) && !fc_is_wild(flow, point) &&
            (faster || !fc_is_fluid(sample->fastest, point))) {
            sample->fastest->tags[point] = FC_TAG_FLUID;
            for (int d = 0; d < lattice->dims; d++)
                sample->fastest->velocity[lattice->axis[d]][point] =
                    flow->velocity[lattice->axis[d]][point];
        }
    return FC_OK;
}

fc_status fc_sample_add(fc_sample *sample, const fc_lattice *lattice, const fc_flow *flow,
                        fc_error *error)
{
    if (sample->added == 0)
        FC_TRY(fc_sides_init(&sample->sides, lattice, error));
    if (sample->keeps_fastest)
        FC_TRY(keep_fastest(sample, lattice, flow, error));
    FC_TRY(add_sides(sample, lattice, flow, error));
    if (++sample->added < fc_sample_size(sample->frames))
        return FC_OK;
    take_means(&sample->sides);
    return fc_judge_sides(&sample->sides, 1, error);
}
