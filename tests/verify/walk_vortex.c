/* The mean age in a vortex in a stream, by backward random walks in the exact flow. It shares no
 * code with the library. The stream function is
 *
 *     y + strength exp(−(xx a² + 2 xy a b + yy b²))
 *
 * with a = x − x0 − sway_x s, b = y − y0 − sway_y s and s = sin(2π t / period). Fluid enters at
 * x = 0, and nothing diffuses through the other sides of the box. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/compiler.h"

enum {
    WIDTH,
    HEIGHT,
    STRENGTH,
    X0,
    Y0,
    XX,
    XY,
    YY,
    SWAY_X,
    SWAY_Y,
    PERIOD,
    DURATION,
    D,
    WALKS,
    ALL
};
enum { TOGETHER = 64 };

/* A fifth of a radian in the fastest eddy. RK4 then spirals in by 0.5% over the longest run. */
static const float dt = 0.25F;

typedef struct walks {
    float x[TOGETHER], y[TOGETHER], age[TOGETHER], inside[TOGETHER];
    uint64_t random[TOGETHER];
} walks;

/* exp(−x) for x ≥ 0, to about 1e-6, in a form that vectorises. */
static inline float decay(float x)
{
    const float s = (x < 30 ? x : 30) / 8;
    float e =
        1 +
        s * (1 + s * (0.5F + s * (1.0F / 6 +
                                  s * (1.0F / 24 +
                                       s * (1.0F / 120 + s * (1.0F / 720 + s * (1.0F / 5040)))))));
    e = 1 / e;
    e *= e;
    e *= e;
    return e * e;
}

/* Knuth's generator of MMIX, from 0 to 1. */
static inline float uniform(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return ((float)(int32_t)(*state >> 41) + 0.5F) * 0x1p-23F;
}

/* With a variance of 1. */
static inline float bell(uint64_t *state)
{
    return 2 * (uniform(state) + uniform(state) + uniform(state)) - 3;
}

static inline void velocity(const float *p, float sway, float x, float y, float *u, float *v)
{
    const float a = x - p[X0] - p[SWAY_X] * sway, b = y - p[Y0] - p[SWAY_Y] * sway;
    const float along_x = p[XX] * a + p[XY] * b, along_y = p[XY] * a + p[YY] * b;
    const float e = 2 * p[STRENGTH] * decay(a * along_x + b * along_y);
    *u = 1 - along_y * e;
    *v = along_x * e;
}

/* Returns how many are still inside. */
FC_VECTORIZED static float step_back(const float *restrict p, double time, walks *restrict w)
{
    float sway[3], left = 0;
    for (int i = 0; i < 3; i++)
        sway[i] = (float)sin(2 * acos(-1) * (time - i / 2.0 * dt) / p[PERIOD]);
    const float deviation = sqrtf(2 * p[D] * dt), per_spread = 1 / (p[D] * dt + 1e-20F);
#pragma omp simd reduction(+ : left)
    for (int l = 0; l < TOGETHER; l++) {
        const float x = w->x[l], y = w->y[l];
        float u1, u2, u3, u4, v1, v2, v3, v4;
        velocity(p, sway[0], x, y, &u1, &v1);
        velocity(p, sway[1], x - dt / 2 * u1, y - dt / 2 * v1, &u2, &v2);
        velocity(p, sway[1], x - dt / 2 * u2, y - dt / 2 * v2, &u3, &v3);
        velocity(p, sway[2], x - dt * u3, y - dt * v3, &u4, &v4);
        const float to_x =
            x + (deviation * bell(&w->random[l]) - dt / 6 * (u1 + 2 * (u2 + u3) + u4));
        const float to_y =
            y + (deviation * bell(&w->random[l]) - dt / 6 * (v1 + 2 * (v2 + v3) + v4));
        /* A Brownian bridge between the two places may have touched the inflow. */
        const float stays =
            (float)(uniform(&w->random[l]) > decay((to_x > 0 ? x * to_x : 0) * per_spread));
        w->age[l] += w->inside[l] * dt * (1 + stays) / 2;
        w->inside[l] *= stays;
        w->x[l] = p[WIDTH] - fabsf(p[WIDTH] - fabsf(to_x));
        w->y[l] = p[HEIGHT] - fabsf(p[HEIGHT] - fabsf(to_y));
        left += w->inside[l];
    }
    return left;
}

static void print_age(const float *p, float x, float y, walks *w)
{
    double sum = 0, squares = 0;
    int count = 0;
    for (; count < (int)p[WALKS]; count += TOGETHER) {
        for (int l = 0; l < TOGETHER; l++) {
            w->x[l] = x;
            w->y[l] = y;
            w->age[l] = 0;
            w->inside[l] = 1;
        }
        for (double time = p[DURATION]; time > dt / 2 && step_back(p, time, w) > 0;)
            time -= dt;
        for (int l = 0; l < TOGETHER; l++) {
            sum += w->age[l];
            squares += (double)w->age[l] * w->age[l];
        }
    }
    const double mean = sum / count;
    printf("%.9g %.9g\n", mean, sqrt(fmax(squares / count - mean * mean, 0) / count));
}

/* Reads x and y from each line, and prints the mean age there with its standard error. */
int main(int argc, char **argv)
{
    if (argc != ALL + 1) {
        fputs("Usage: walk_vortex WIDTH HEIGHT STRENGTH X0 Y0 XX XY YY SWAY_X SWAY_Y PERIOD "
              "DURATION D WALKS < PLACES\n",
              stderr);
        return 2;
    }
    float p[ALL];
    for (int i = 0; i < ALL; i++)
        p[i] = strtof(argv[i + 1], NULL);
    walks w;
    for (uint64_t l = 0; l < TOGETHER; l++)
        w.random[l] = (l + 1) * (l + 0x2545f4914f6cdd1dU) * 0x9e3779b97f4a7c15U;
    for (char line[128], *rest; fgets(line, sizeof line, stdin);) {
        const float x = strtof(line, &rest);
        print_age(p, x, strtof(rest, NULL), &w);
    }
    return 0;
}
