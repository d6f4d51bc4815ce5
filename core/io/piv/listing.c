#include "io/piv/listing.h"

#include "io/piv/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "util/system.h"

static size_t count_digits(const char *at)
{
    return strspn(at, "0123456789");
}

static bool starts_fraction(const char *at)
{
    return *at == '.' && fc_is_digit(at[1]);
}

/* These two advance over what they compare. Digits are compared as text, so any length will do. */
static int compare_wholes(const char **a, const char **b)
{
    *a += strspn(*a, "0");
    *b += strspn(*b, "0");
    const size_t m = count_digits(*a), n = count_digits(*b);
    const int order = m == n ? strncmp(*a, *b, n) : m < n ? -1 : 1;
    *a += m;
    *b += n;
    return order;
}

static int compare_fractions(const char **a, const char **b)
{
    *a += starts_fraction(*a);
    *b += starts_fraction(*b);
    while (fc_is_digit(**a) || fc_is_digit(**b)) {
        const int x = fc_is_digit(**a) ? *(*a)++ : '0', y = fc_is_digit(**b) ? *(*b)++ : '0';
        if (x != y)
            return x - y;
    }
    return 0;
}

static int compare_names(const piv_entry *first, const piv_entry *second, bool decimals)
{
    const char *a = first->path, *b = second->path;
    int order = 0;
    while (!order && (*a || *b)) {
        if (fc_is_digit(*a) && fc_is_digit(*b)) {
            order = compare_wholes(&a, &b);
            if (!order && decimals)
                order = compare_fractions(&a, &b);
        } else {
            order = (unsigned char)fc_lower(*a++) - (unsigned char)fc_lower(*b++);
        }
    }
    return order ? order : strcmp(first->path, second->path);
}

static int by_counters(const void *a, const void *b)
{
    return compare_names(a, b, false);
}

static int by_decimals(const void *a, const void *b)
{
    return compare_names(a, b, true);
}

/* t0.25 comes before t0.5, but run1.9 before run1.10. A final zero gives a counter away, or else a
 * fixed number of decimals, for which both orders agree. */
static bool has_counter_after_dot(const piv_listing *listing)
{
    for (size_t i = 0; i < listing->count; i++)
        for (const char *at = fc_base_name(listing->entries[i].path); *at; at++) {
            const size_t digits = fc_is_digit(*at) && at[1] == '.' ? count_digits(at + 2) : 0;
            if (digits >= 2 && at[1 + digits] == '0')
                return true;
        }
    return false;
}

bool piv_add_entry(piv_listing *listing, fc_text folder, const char *name)
{
    if (listing->count == listing->capacity) {
        const size_t capacity = 2 * listing->capacity + 16;
        piv_entry *entries = realloc(listing->entries, capacity * sizeof *entries);
        if (!entries)
            return false;
        listing->entries = entries;
        listing->capacity = capacity;
    }
    const size_t size = strlen(name) + 1;
    char *path = malloc(fc_length(folder) + size);
    if (!path)
        return false;
    memcpy(path, folder.begin, fc_length(folder));
    memcpy(path + fc_length(folder), name, size);
    listing->entries[listing->count++] = (piv_entry){.path = path, .time = NAN};
    return true;
}

static bool differ_only_in_digits(const char *a, const char *b)
{
    while (*a && *b) {
        if (fc_is_digit(*a) && fc_is_digit(*b)) {
            a += count_digits(a);
            b += count_digits(b);
        } else if (*a++ != *b++) {
            return false;
        }
    }
    return *a == *b;
}

typedef struct siblings {
    fc_text folder; /* the start of a path, which the file's name follows */
    piv_listing *listing;
    bool room;
} siblings;

static void add_sibling(void *user, const char *name)
{
    siblings *s = user;
    if (s->room && strcmp(name, s->folder.end) != 0 && differ_only_in_digits(name, s->folder.end))
        s->room = piv_add_entry(s->listing, s->folder, name);
}

static fc_status add_siblings(const piv_source *source, piv_listing *listing)
{
    siblings s = {{source->path, fc_base_name(source->path)}, listing, true};
    char *folder = calloc(fc_length(s.folder) + 1, 1);
    if (!folder)
        return PIV_NO_MEMORY(source);
    memcpy(folder, s.folder.begin, fc_length(s.folder));
    const bool listed = fc_list_folder(folder, add_sibling, &s);
    free(folder);
    if (!listed)
        return PIV_FAIL(source, FC_ERROR_FILE, 0,
                        "Its folder cannot be listed. Check the name and the permissions, or turn "
                        "Find Series off.");
    return s.room ? FC_OK : PIV_NO_MEMORY(source);
}

fc_status piv_list_files(const piv_source *source, const char *const *paths, size_t count,
                         piv_listing *listing)
{
    for (size_t i = 0; i < count; i++)
        if (!piv_add_entry(listing, fc_text_of(""), paths[i]))
            return PIV_NO_MEMORY(source);
    if (count == 1 && source->options->find_series)
        FC_TRY(add_siblings(source, listing));
    qsort(listing->entries, listing->count, sizeof *listing->entries,
          has_counter_after_dot(listing) ? by_counters : by_decimals);
    return FC_OK;
}

void piv_free_listing(piv_listing *listing)
{
    for (size_t i = 0; i < listing->count; i++)
        free(listing->entries[i].path);
    free(listing->entries);
}

static double number_at(const char *at, bool decimals)
{
    const char *end = at + count_digits(at), *mark;
    if (decimals && starts_fraction(end))
        end += 1 + count_digits(end + 1);
    double value;
    return piv_number((fc_text){at, end}, &value, &mark) ? value : NAN;
}

/* The rise of the first number in which two names differ, or NaN. */
static double step_between(const piv_entry *later, bool decimals)
{
    const char *a = later[-1].path, *b = later->path;
    size_t same = 0;
    while (a[same] && fc_lower(a[same]) == fc_lower(b[same]))
        same++;
    while (same && (fc_is_digit(a[same - 1]) ||
                    (decimals && same > 1 && a[same - 1] == '.' && fc_is_digit(a[same - 2]))))
        same--;
    return number_at(b + same, decimals) - number_at(a + same, decimals);
}

static size_t find_skip(const piv_listing *listing, bool decimals)
{
    double usual = INFINITY;
    for (size_t i = 1; i < listing->count; i++)
        usual = fmin(usual, step_between(&listing->entries[i], decimals));
    for (size_t i = 1; i < listing->count; i++)
        if (step_between(&listing->entries[i], decimals) > 1.25 * usual)
            return i;
    return 0;
}

size_t piv_find_skip(const piv_listing *listing)
{
    /* Whole numbers and decimals are both tried, as the names do not say which they are. */
    return find_skip(listing, false) ? find_skip(listing, true) : 0;
}
