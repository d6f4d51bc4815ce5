/* Couples an elastic wall to the fluid as a sharp immersed boundary.
 *
 * The wall covers the nodes inside its thickness. Populations bounce off them with the wall's
 * velocity, and the momentum that they exchange loads the wall. A force spread by a smoothed delta
 * function would let the fast flow on one side drag the still fluid on the other, and residence
 * time in a dead end is ruled by just such small velocities. */
#include "solver/fail.h"
#include "solver/lattice.h"

#include <math.h>
#include <stdlib.h>

/* The wall crosses a cell in hundreds of steps, so its cover need not follow at each. */
enum { STEPS_PER_COVER = 8, FACE_DIRECTIONS = 4 };

/* Marks in flow.covered. A node stays FREED until it has populations again. */
enum { OPEN, COVERED, FREED };

typedef struct column {
    int rows[2]; /* covered, both included */
    int element;
    double fraction;
    double velocity[2]; /* in lattice units */
} column;

/* A population that leaves a covered node for an open one. */
typedef struct wall_link {
    int32_t inside, outside;
    int direction, column;
    double radius, per_radius;
    double push[2]; /* what the population gains per unit of radius and of the wall's velocity */
} wall_link;

struct immersed {
    flow *fluid;
    wall *wall;
    column *columns, *previous;
    wall_link *links;
    size_t link_count, link_capacity;
};

static void take_velocities(immersed *self)
{
    const double scale = self->fluid->setup.time_step / self->fluid->setup.spacing;
    for (column *at = self->columns; at < self->columns + self->fluid->setup.size[0]; at++) {
        const wall_point *p = self->wall->points + at->element;
        for (int a = 0; a < 2 && at->rows[0] <= at->rows[1]; a++)
            at->velocity[a] =
                scale * (p->velocity[a] + at->fraction * (p[1].velocity[a] - p->velocity[a]));
    }
}

static int32_t open_neighbour(const flow *fluid, int i, int j, int q)
{
    const int32_t node = lattice_node(fluid, i + DIRECTION[q][0], j + DIRECTION[q][1], 0);
    return node != NO_NODE && fluid->covered[node] == OPEN ? node : NO_NODE;
}

/* A freed node takes the mean state of its neighbours, which are all on its own side of the wall,
 * and a velocity on the line from theirs to the wall's. */
static void refill(immersed *self, int i, int j)
{
    flow *fluid = self->fluid;
    double f[PLANE_DIRECTIONS] = {0};
    int donors = 0;
    for (int side = 1; side <= FACE_DIRECTIONS; side++) {
        const int32_t donor = open_neighbour(fluid, i, j, side);
        donors += donor != NO_NODE;
        for (int q = 0; donor != NO_NODE && q < PLANE_DIRECTIONS; q++)
            f[q] += *population(fluid, q, donor) / fluid->radius[donor];
    }
    double slip[2] = {self->previous[i].velocity[0], self->previous[i].velocity[1]};
    for (int q = 0; donors > 0 && q < PLANE_DIRECTIONS; q++) {
        f[q] /= donors;
        for (int a = 0; a < 2; a++)
            slip[a] -= DIRECTION[q][a] * f[q];
    }
    const int32_t node = lattice_node(fluid, i, j, 0);
    for (int q = 0; q < PLANE_DIRECTIONS; q++) {
        const double along = DIRECTION[q][0] * slip[0] + DIRECTION[q][1] * slip[1];
        *population(fluid, q, node) =
            (float)(fluid->radius[node] * (f[q] + 2 * direction_weight(2, q) * along));
    }
    fluid->covered[node] = OPEN;
}

static bool add_links(immersed *self, int i, int j)
{
    if (self->link_count + PLANE_DIRECTIONS > self->link_capacity) {
        self->link_capacity = 2 * self->link_capacity + 256;
        wall_link *grown = realloc(self->links, self->link_capacity * sizeof *grown);
        if (!grown)
            return FLOW_NO_MEMORY();
        self->links = grown;
    }
    const int32_t inside = lattice_node(self->fluid, i, j, 0);
    for (int q = 1; q < PLANE_DIRECTIONS; q++) {
        const int32_t outside = open_neighbour(self->fluid, i, j, q);
        if (outside == NO_NODE)
            continue;
        const double r = link_radius(self->fluid, q, outside), gain = 6 * direction_weight(2, q);
        self->links[self->link_count++] = (wall_link){
            inside, outside, q, i, r, 1 / r, {gain * DIRECTION[q][0], gain * DIRECTION[q][1]}};
    }
    return true;
}

static bool move_column(immersed *self, int i)
{
    flow *fluid = self->fluid;
    const flow_setup *setup = &fluid->setup;
    const column *old = &self->previous[i];
    for (int j = old->rows[0]; j <= old->rows[1]; j++)
        fluid->covered[lattice_node(fluid, i, j, 0)] = FREED;

    column *now = &self->columns[i];
    const double left = setup->corner[0] + i * setup->spacing;
    *now = (column){.rows = {0, -1}};
    if (!wall_rows(self->wall, left, setup->corner[1], setup->spacing, now->rows))
        return true;
    now->element = wall_locate(self->wall, left + setup->spacing / 2, &now->fraction);
    for (int j = now->rows[0]; j <= now->rows[1]; j++) {
        const int32_t node = lattice_node(fluid, i, j, 0);
        if (node == NO_NODE || fluid->covered[node] == COVERED)
            return FLOW_FAIL("An elastic wall met another wall or the edge of the grid at x = %g, "
                             "t = %g. Make it stiffer or give it more room.",
                             left, flow_time(fluid));
        fluid->covered[node] = COVERED;
    }
    return true;
}

static bool update_cover(immersed *self)
{
    const flow *fluid = self->fluid;
    const int width = fluid->setup.size[0];
    for (int k = 0; k <= self->wall->setup.elements; k++)
        if (!(fabs(self->wall->points[k].x[1] - self->wall->setup.y) <
              fluid->setup.size[1] * fluid->setup.spacing))
            return FLOW_FAIL(FLOW_BLOW_UP, flow_time(fluid));
    column *old = self->columns;
    self->columns = self->previous;
    self->previous = old;
    bool moved = false;
    for (int i = 0; i < width; i++) {
        if (!move_column(self, i))
            return false;
        moved |= self->columns[i].rows[0] != old[i].rows[0] ||
                 self->columns[i].rows[1] != old[i].rows[1];
    }
    take_velocities(self);
    if (!moved)
        return true;
    for (int i = 0; i < width; i++)
        for (int j = old[i].rows[0]; j <= old[i].rows[1]; j++)
            if (fluid->covered[lattice_node(fluid, i, j, 0)] == FREED)
                refill(self, i, j);
    self->link_count = 0;
    for (int i = 0; i < width; i++)
        for (int j = self->columns[i].rows[0]; j <= self->columns[i].rows[1]; j++)
            if (!add_links(self, i, j))
                return false;
    return true;
}

static double push(const immersed *self, const wall_link *link)
{
    const double *velocity = self->columns[link->column].velocity;
    return link->push[0] * velocity[0] + link->push[1] * velocity[1];
}

static void load_wall(immersed *self)
{
    const flow *fluid = self->fluid;
    const double speed = fluid->setup.spacing / fluid->setup.time_step;
    const double unit = speed * speed * fluid->setup.spacing;
    const wall_link *link = self->links, *end = link + self->link_count;
    while (link < end) {
        const int i = link->column;
        double force[2] = {0};
        for (; link < end && link->column == i; link++) {
            const int q = link->direction;
            const double arriving =
                *population(fluid, opposite(q), link->outside) * link->per_radius;
            const double exchange = unit * (2 * arriving + push(self, link));
            force[0] -= exchange * DIRECTION[q][0];
            force[1] -= exchange * DIRECTION[q][1];
        }
        const column *at = &self->columns[i];
        wall_point *p = self->wall->points + at->element;
        for (int a = 0; a < 2; a++) {
            p[0].force[a] += (1 - at->fraction) * force[a];
            p[1].force[a] += at->fraction * force[a];
        }
    }
}

/* Streaming pulls from covered nodes as from any other, so the bounced populations go there. */
static void bounce(immersed *self)
{
    const flow *fluid = self->fluid;
    for (const wall_link *link = self->links; link < self->links + self->link_count; link++) {
        const int q = link->direction;
        *population(fluid, q, link->inside) = *population(fluid, opposite(q), link->outside) +
                                              (float)(link->radius * push(self, link));
    }
}

bool immersed_step(immersed *self)
{
    const flow *fluid = self->fluid;
    if (fluid->steps % STEPS_PER_COVER == 0 && !update_cover(self))
        return false;
    /* The sum of push() over the links on both sides of a flat wall, per unit velocity. */
    const double speed = fluid->setup.spacing / fluid->setup.time_step;
    const double drag[2] = {2 * speed / 3, 2 * speed};
    load_wall(self);
    wall_step(self->wall, drag);
    take_velocities(self);
    bounce(self);
    return true;
}

immersed *immersed_new(flow *fluid, const wall_setup *setup)
{
    immersed *self = calloc(1, sizeof *self);
    const int width = fluid->setup.size[0];
    if (self) {
        self->fluid = fluid;
        self->columns = calloc(width, sizeof(column));
        self->previous = calloc(width, sizeof(column));
    }
    if ((self && self->columns && self->previous) || FLOW_NO_MEMORY()) {
        for (int i = 0; i < width; i++)
            self->columns[i].rows[1] = -1;
        self->wall = wall_new(setup, fluid->setup.axisymmetric, fluid->setup.time_step);
        if (self->wall && update_cover(self))
            return self;
    }
    immersed_destroy(self);
    return NULL;
}

void immersed_destroy(immersed *self)
{
    if (!self)
        return;
    free(self->wall);
    free(self->columns);
    free(self->previous);
    free(self->links);
    free(self);
}

const wall *immersed_wall(const immersed *self)
{
    return self->wall;
}
