#include "base/governor.h"

#include <time.h>

#include "base/numeric.h"

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The first step also pays for touching fresh memory, so the second is the yardstick. */
bool fc_governor_begin(fc_governor *governor)
{
    governor->together = governor->steps != 1 && governor->rest == 0;
    governor->started = now();
    return governor->together;
}

void fc_governor_end(fc_governor *governor, double work)
{
    const double cost = (now() - governor->started) / work;
    governor->steps += governor->steps < 2;
    if (!governor->together) {
        governor->alone = governor->alone > 0 ? fc_min(cost, 1.05 * governor->alone) : cost;
        governor->rest -= governor->rest > 0;
    } else if (governor->alone > 0) {
        governor->credit = fc_min(governor->credit + 1 - cost / governor->alone, 32);
    }
    /* Resting for twenty times the loss keeps the price of trying again near 5%. */
    if (governor->credit < -4) {
        governor->rest = (int)fc_min(-20 * governor->credit, 1e5);
        governor->credit = 0;
    }
}
