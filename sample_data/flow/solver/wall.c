#include "solver/wall.h"

#include "solver/fail.h"

#include <math.h>
#include <stdlib.h>

static double element_length(const wall_setup *setup)
{
    return (setup->end - setup->start) / setup->elements;
}

static bool check_setup(const wall_setup *setup, bool tube, double time_step)
{
    if (!(setup->elements >= 2 && setup->end > setup->start && setup->mass > 0 &&
          setup->stretching >= 0 && setup->bending >= 0 && setup->damping >= 0))
        return FLOW_FAIL("An elastic wall needs a length, a mass, two elements or more, and no "
                         "negative stiffness or damping.");
    const double ds = element_length(setup);
    const double stiffness = 4 * setup->stretching / (ds * ds) + 16 * setup->bending / pow(ds, 4) +
                             (tube ? setup->stretching / (setup->y * setup->y) : 0);
    const double limit = 2 * sqrt(setup->mass / stiffness);
    return time_step < limit || FLOW_FAIL("An elastic wall is too stiff for the time step %g. Use "
                                          "fewer elements or a step under %g.",
                                          time_step, limit);
}

wall *wall_new(const wall_setup *setup, bool tube, double time_step)
{
    if (!check_setup(setup, tube, time_step))
        return NULL;
    wall *self = calloc(1, sizeof *self + (setup->elements + 1) * sizeof(wall_point));
    if (!self) {
        (void)FLOW_NO_MEMORY();
        return NULL;
    }
    self->setup = *setup;
    self->tube = tube;
    self->time_step = time_step;
    for (int k = 0; k <= setup->elements; k++)
        self->points[k] = (wall_point){.x = {setup->start + k * element_length(setup), setup->y}};
    return self;
}

static void add_stretching(wall *self, double ds)
{
    for (wall_point *p = self->points; p < self->points + self->setup.elements; p++) {
        const double chord[2] = {p[1].x[0] - p->x[0], p[1].x[1] - p->x[1]};
        const double length = sqrt(chord[0] * chord[0] + chord[1] * chord[1]);
        const double tension = self->setup.stretching * (1 / ds - 1 / length);
        for (int a = 0; a < 2; a++) {
            p[0].force[a] += tension * chord[a];
            p[1].force[a] -= tension * chord[a];
        }
    }
}

/* The gradient of the bending energy. A free end then has no moment and no shear by itself. */
static void add_bending(wall *self, double ds)
{
    const double stiffness = self->setup.bending / (ds * ds * ds);
    wall_point *first = self->points, *last = first + self->setup.elements;
    for (wall_point *p = first + 1; p < last; p++)
        for (int a = 0; a < 2; a++) {
            const double moment = stiffness * (p[-1].x[a] - 2 * p->x[a] + p[1].x[a]);
            p[-1].force[a] -= moment;
            p[0].force[a] += 2 * moment;
            p[1].force[a] -= moment;
        }
    /* A clamp acts as the wall's mirror image would. */
    first[1].force[1] -= 2 * stiffness * (first[1].x[1] - first->x[1]);
    if (!self->setup.free_end)
        last[-1].force[1] -= 2 * stiffness * (last[-1].x[1] - last->x[1]);
}

void wall_step(wall *self, const double drag[2])
{
    const wall_setup *setup = &self->setup;
    const double ds = element_length(setup), dt = self->time_step;
    const double hoop = self->tube ? setup->stretching / (setup->y * setup->y) : 0;
    const double mobility[2] = {dt / (setup->mass + dt * (drag[0] + setup->damping)),
                                dt / (setup->mass + dt * (drag[1] + setup->damping))};
    add_stretching(self, ds);
    add_bending(self, ds);
    for (int k = 0; k <= setup->elements; k++) {
        wall_point *p = &self->points[k];
        const bool clamped = k == 0 || (k == setup->elements && !setup->free_end);
        const double per_length = (k == setup->elements ? 2 : 1) / ds;
        const double spread[2] = {0, setup->load - hoop * (p->x[1] - setup->y)};
        for (int a = 0; a < 2 && !clamped; a++) {
            p->velocity[a] += mobility[a] * (p->force[a] * per_length + spread[a] -
                                             setup->damping * p->velocity[a]);
            p->x[a] += dt * p->velocity[a];
        }
        p->force[0] = p->force[1] = 0;
    }
}

int wall_locate(const wall *self, double x, double *fraction)
{
    const wall_point *p = self->points;
    const int last = self->setup.elements - 1;
    int k = (int)fmax(0, fmin(last, (x - self->setup.start) / element_length(&self->setup)));
    while (k > 0 && x < p[k].x[0])
        k--;
    while (k < last && x > p[k + 1].x[0])
        k++;
    *fraction = fmax(0, fmin(1, (x - p[k].x[0]) / (p[k + 1].x[0] - p[k].x[0])));
    return k;
}

double wall_height(const wall *self, double x)
{
    double fraction;
    const wall_point *p = self->points + wall_locate(self, x, &fraction);
    return p->x[1] + fraction * (p[1].x[1] - p->x[1]);
}

bool wall_rows(const wall *self, double left, double bottom, double spacing, int rows[2])
{
    const double centre = left + spacing / 2;
    if (centre < self->setup.start || centre > self->points[self->setup.elements].x[0])
        return false;
    const double a = wall_height(self, left), b = wall_height(self, left + spacing);
    const double half = fmax(self->setup.thickness, spacing) / 2;
    rows[0] = (int)floor((fmin(a, b) - half - bottom) / spacing + 0.5);
    rows[1] = (int)floor((fmax(a, b) + half - bottom) / spacing - 0.5);
    return true;
}
