/* Loops on several threads. */
#include <stdatomic.h>

#include "support.h"
#include "util/system.h"
#include "util/threads.h"

enum { ITEMS = 5003, PATIENCE_IN_SECONDS = 20 };

static atomic_int visits[ITEMS], done, done_by_first, highest_thread;

static void visit(const void *context, int thread, size_t begin, size_t end)
{
    (void)context;
    for (size_t i = begin; i < end; i++)
        visits[i]++;
    for (int seen = highest_thread; thread > seen;)
        atomic_compare_exchange_weak(&highest_thread, &seen, thread);
}

static void every_item_is_done_once(void **state)
{
    (void)state;
    const int threads[] = {1, 2, 3, 7, 150};
    const size_t counts[] = {0, 1, 31, ITEMS};
    for (const int *t = threads; t < threads + sizeof threads / sizeof *t; t++)
        for (const size_t *n = counts; n < counts + sizeof counts / sizeof *n; n++) {
            fc_parallel_for(*t, *n, visit, NULL);
            for (size_t i = 0; i < ITEMS; i++)
                assert_int_equal(atomic_exchange(&visits[i], 0), i < *n);
            assert_in_range(atomic_exchange(&highest_thread, 0), 0, *t - 1);
        }
}

/* The first thread does not go on until the other has done all that it can get. */
static void hold_up_first(const void *context, int thread, size_t begin, size_t end)
{
    const double *deadline = context;
    done += (int)(end - begin);
    if (thread > 0)
        return;
    done_by_first += (int)(end - begin);
    while (done < ITEMS && fc_seconds() < *deadline)
        ;
}

static void a_thread_that_is_held_up_leaves_its_items_to_the_other(void **state)
{
    (void)state;
    if (fc_thread_count(2, 1000000) < 2)
        skip();
    const double deadline = fc_seconds() + PATIENCE_IN_SECONDS;
    fc_parallel_for(2, ITEMS, hold_up_first, &deadline);
    assert_int_equal(done, ITEMS);
    assert_in_range(done_by_first, 0, ITEMS / 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_item_is_done_once),
        cmocka_unit_test(a_thread_that_is_held_up_leaves_its_items_to_the_other)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
