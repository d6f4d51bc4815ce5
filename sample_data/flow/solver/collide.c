/* One step of the fluid: pull each node's populations, then relax them.
 *
 * The collision is written in moments, where BGK with the forcing of Guo, Zheng and Shi (2002), its
 * regularised form and the axisymmetric terms differ by a few lines. */
#include "solver/lattice.h"

#include <math.h>

/* One binary runs everywhere and still uses wide vectors where the processor has them. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define FC_VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define FC_VECTORIZED
#endif

/* With the number of dimensions a constant, every small loop unrolls and nodes fill the vectors. */
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 19") for

enum { BLOCK = 128 };

typedef struct moments {
    float sum;
    float first[3];
    float second[3][3]; /* without the pressure; only the lower triangle is used */
    float third[2];     /* xyy and xxy, in the plane */
} moments;

INLINE float component(int q, int a)
{
    return (float)DIRECTION[q][a];
}

INLINE float hermite(int q, int a, int b)
{
    return component(q, a) * component(q, b) - (a == b ? 1.0F / 3 : 0);
}

INLINE void add_population(int dimensions, int q, float f, moments *m)
{
    m->sum += f;
    UNROLLED (int a = 0; a < dimensions; a++) {
        m->first[a] += component(q, a) * f;
        UNROLLED (int b = 0; b <= a; b++)
            m->second[a][b] += component(q, a) * component(q, b) * f;
    }
}

INLINE float population_of(int dimensions, int q, const moments *m)
{
    float f = m->sum;
    UNROLLED (int a = 0; a < dimensions; a++) {
        f += 3 * component(q, a) * m->first[a];
        UNROLLED (int b = 0; b <= a; b++)
            f += (a == b ? 4.5F : 9) * hermite(q, a, b) * m->second[a][b];
    }
    UNROLLED (int a = 0; a < 2; a++)
        if (dimensions == 2)
            f += 13.5F * component(q, a) * hermite(q, 1 - a, 1 - a) * m->third[a];
    return (float)direction_weight(dimensions, q) * f;
}

/* The switches are 0 or 1, as factors, so that the loop over nodes has no branch. */
typedef struct rules {
    float radial, bgk, acceleration;
} rules;

/* Replaces the moments by what the collision adds to `*kept` times the old populations.
 * Returns the shear rate. */
INLINE float relax(bool plane, rules rule, float r, float viscosity, moments *m, float *kept)
{
    const int dimensions = plane ? 2 : 3;
    const float rate = 1 / (3 * viscosity + 0.5F), per_r = 1 / r;
    const float body[3] = {r * rule.acceleration, 0, 0};
    float force[3] = {body[0], 0, 0};
    if (plane) {
        /* Pressure and viscous hoop stress. The latter is stiff near the axis, so is implicit. */
        const float pressure = m->sum * per_r / 3;
        const float hoop = hoop_viscosity(viscosity, 1 - rule.bgk, per_r);
        const float outward = (m->first[1] + pressure / 2) / (r + hoop * per_r);
        force[1] = rule.radial * (pressure - 2 * hoop * outward * per_r);
    }
    float u[3] = {0};
    UNROLLED (int a = 0; a < dimensions; a++)
        u[a] = (m->first[a] + force[a] / 2) * per_r;

    /* The lattice sees the gradient of r u. Its part u grad(r) is no strain, and is taken out. */
    const float grad_r[3] = {0, plane ? rule.radial : 0, 0};
    float strain[3][3] = {{0}}, after[3][3], trace = 0;
    UNROLLED (int a = 0; a < dimensions; a++) {
        m->second[a][a] -= m->sum / 3;
        UNROLLED (int b = 0; b <= a; b++) {
            const float shift =
                (u[a] * body[b] + u[b] * body[a]) / 2 + (u[a] * grad_r[b] + u[b] * grad_r[a]) / 6;
            strain[a][b] = m->second[a][b] - r * u[a] * u[b] + shift;
            after[a][b] = r * u[a] * u[b] + shift + (1 - rate) * strain[a][b];
        }
        trace += strain[a][a];
    }
    const float spreading = u[1] * grad_r[1];
    const float sound = (1 - rate) * trace + (1.0F / 3 - 2 * viscosity) * spreading;

    *kept = rule.bgk * (1 - rate);
    m->sum *= 1 - *kept;
    float squares = 0;
    UNROLLED (int a = 0; a < dimensions; a++) {
        after[a][a] -= (1 - rule.bgk) * sound / (float)dimensions;
        strain[a][a] -= trace / (float)dimensions;
        m->first[a] = (1 - *kept) * m->first[a] + force[a];
        UNROLLED (int b = 0; b <= a; b++) {
            m->second[a][b] = after[a][b] - *kept * m->second[a][b];
            squares += (a == b ? 1.0F : 2.0F) * strain[a][b] * strain[a][b];
        }
    }
    /* Fast flow along the axis is unstable without the third moments, which follow from the lower
     * ones (Malaspinas 2015). */
    UNROLLED (int a = 0; a < 2; a++) {
        const int b = 1 - a;
        m->third[a] =
            rule.radial * (1 - rule.bgk) *
            (r * u[a] * u[b] * u[b] + (1 - rate) * (2 * u[b] * strain[1][0] + u[a] * strain[b][b]));
    }
    return per_r * sqrtf(4.5F * rate * rate * squares + 3 * spreading * spreading);
}

INLINE void step_block(int dimensions, int directions, flow *self, size_t start)
{
    const size_t stride = self->stride;
    const int count = self->count - start < BLOCK ? (int)(self->count - start) : BLOCK;
    float f[SPACE_DIRECTIONS][BLOCK];
    for (int q = 0; q < directions; q++) {
        const int32_t *source = self->source + q * stride + start;
        UNROLLED (int n = 0; n < count; n++)
            f[q][n] = self->populations[source[n]];
    }
    const rules rule = {self->setup.axisymmetric, (float)(self->setup.collision == FLOW_BGK),
                        (float)self->acceleration};
    const float *radius = self->radius + start, *viscosity = self->viscosity + start;
    float *shear_rate = self->shear_rate + start, *result = self->spare + start;
#pragma GCC ivdep
    for (int n = 0; n < count; n++) {
        moments m = {0};
        UNROLLED (int q = 0; q < directions; q++)
            add_population(dimensions, q, f[q][n], &m);
        float kept;
        shear_rate[n] =
            relax(dimensions == 2, rule, dimensions == 2 ? radius[n] : 1, viscosity[n], &m, &kept);
        UNROLLED (int q = 0; q < directions; q++)
            result[q * stride + n] = kept * f[q][n] + population_of(dimensions, q, &m);
    }
}

FC_VECTORIZED static void step_plane_block(flow *self, size_t start)
{
    step_block(2, PLANE_DIRECTIONS, self, start);
}

FC_VECTORIZED static void step_space_block(flow *self, size_t start)
{
    step_block(3, SPACE_DIRECTIONS, self, start);
}

void stream_and_collide(flow *self)
{
#pragma omp parallel for schedule(static) if (self->count >= NODES_WORTH_THREADS)
    for (size_t start = 0; start < self->count; start += BLOCK)
        (self->dimensions == 2 ? step_plane_block : step_space_block)(self, start);
    float *old = self->populations;
    self->populations = self->spare;
    self->spare = old;
}
