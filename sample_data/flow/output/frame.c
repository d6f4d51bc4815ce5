#include "output/frame.h"

#include "solver/fail.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

frame *frame_new(const flow *fluid, int block, const int margin[FLOW_FACES])
{
    const flow_setup *setup = flow_get_setup(fluid);
    frame shape = {.fluid = fluid, .spacing = block * setup->spacing, .count = 1};
    for (int a = 0; a < 3; a++) {
        const bool flat = setup->size[a] == 1;
        shape.block[a] = flat ? 1 : block;
        shape.first[a] = margin ? margin[2 * a] : 0;
        shape.size[a] =
            setup->size[a] / shape.block[a] - shape.first[a] - (margin ? margin[2 * a + 1] : 0);
        shape.origin[a] = flat ? 0 : setup->corner[a] + (shape.first[a] + 0.5) * shape.spacing;
        shape.count *= shape.size[a];
    }
    frame *self = malloc(sizeof *self);
    if (self) {
        *self = shape;
        self->sum = calloc(shape.count, sizeof *self->sum);
        self->sum_squares = calloc(shape.count, sizeof *self->sum_squares);
        self->is_fluid = calloc(shape.count, 1);
    }
    if ((self && self->sum && self->sum_squares && self->is_fluid) || FLOW_NO_MEMORY())
        return self;
    frame_destroy(self);
    return NULL;
}

void frame_destroy(frame *self)
{
    if (!self)
        return;
    free(self->sum);
    free(self->sum_squares);
    free(self->is_fluid);
    free(self);
}

void frame_clear(frame *self)
{
    self->samples = 0;
    memset(self->sum, 0, self->count * sizeof *self->sum);
    memset(self->sum_squares, 0, self->count * sizeof *self->sum_squares);
}

static void block_of_index(const frame *self, size_t index, int at[3])
{
    at[0] = (int)(index % self->size[0]);
    at[1] = (int)(index / self->size[0] % self->size[1]);
    at[2] = (int)(index / self->size[0] / self->size[1]);
}

void frame_position(const frame *self, size_t index, double x[3])
{
    int at[3];
    block_of_index(self, index, at);
    for (int a = 0; a < 3; a++)
        x[a] = self->origin[a] + at[a] * self->spacing;
}

/* The mean by volume keeps the flow rate. Returns whether half the block or more is fluid. */
static bool average_block(const frame *self, size_t index, double velocity[3])
{
    const bool axisymmetric = flow_get_setup(self->fluid)->axisymmetric;
    const int *block = self->block;
    int low[3], fluid_nodes = 0;
    block_of_index(self, index, low);
    for (int a = 0; a < 3; a++) {
        low[a] = (low[a] + self->first[a]) * block[a];
        velocity[a] = 0;
    }
    const int nodes = block[0] * block[1] * block[2];
    for (int k = low[2]; k < low[2] + block[2]; k++)
        for (int j = low[1]; j < low[1] + block[1]; j++)
            for (int i = low[0]; i < low[0] + block[0]; i++) {
                const flow_node node = flow_at(self->fluid, i, j, k);
                const double weight = axisymmetric ? (j + 0.5) / (low[1] + block[1] / 2.0) : 1;
                fluid_nodes += node.fluid;
                for (int a = 0; a < 3; a++)
                    velocity[a] += weight * node.velocity[a] / nodes;
            }
    return 2 * fluid_nodes >= nodes;
}

/* A thin wall can fill under half of every block that it crosses, so it is drawn anew. */
static bool in_elastic_wall(const frame *self, const double x[3])
{
    const double half = self->spacing / 2;
    for (int w = 0; w < flow_get_setup(self->fluid)->wall_count; w++) {
        int rows[2];
        const double bottom = self->origin[1] - half;
        const long row = lround((x[1] - self->origin[1]) / self->spacing);
        if (wall_rows(flow_wall(self->fluid, w), x[0] - half, bottom, self->spacing, rows) &&
            rows[0] <= row && row <= rows[1])
            return true;
    }
    return false;
}

void frame_sample(frame *self)
{
    for (size_t n = 0; n < self->count; n++) {
        double velocity[3], x[3];
        frame_position(self, n, x);
        self->is_fluid[n] = average_block(self, n, velocity) && !in_elastic_wall(self, x) &&
                            !(self->hidden && self->hidden(self->fluid, x));
        for (int a = 0; a < 3; a++) {
            self->sum[n][a] += velocity[a];
            self->sum_squares[n] += velocity[a] * velocity[a];
        }
    }
    self->samples++;
}

double frame_unsteadiness(const frame *self)
{
    double total = 0, steady = 0;
    for (size_t n = 0; n < self->count; n++) {
        total += self->sum_squares[n];
        for (int a = 0; a < 3; a++)
            steady += self->sum[n][a] * self->sum[n][a] / self->samples;
    }
    return sqrt(fmax(0, 1 - steady / total));
}
