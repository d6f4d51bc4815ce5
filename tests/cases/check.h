/* What the flow solver's tests share. */
#ifndef TESTS_CASES_CHECK_H
#define TESTS_CASES_CHECK_H

#include "solver/flow.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Also prints the error, which is where the manual's figures come from. */
static inline void check_error(const char *what, double error, double bound)
{
    print_message("%s: %.2e (bound %.1e)\n", what, error, bound);
    assert_true(fabs(error) < bound);
}

static inline flow *run_until(const flow_setup *setup, double time)
{
    flow *fluid = flow_new(setup);
    assert_non_null(fluid);
    assert_true(flow_advance(fluid, time));
    return fluid;
}

#endif
