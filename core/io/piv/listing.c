/* The files of a series, in the order of the numbers in their names. */
#include "io/piv/file.h"

static size_t count_digits(const char *at)
{
    return strspn(at, "0123456789");
}

/* Advances over the number that the text starts with. */
static double take_number(const char **at, bool decimals)
{
    const char *start = *at;
    *at += count_digits(*at);
    if (decimals && **at == '.' && fc_is_digit((*at)[1]))
        *at += 1 + count_digits(*at + 1);
    return piv_value_of((fc_text){start, *at});
}

/* Numbers that differ only beyond the digits of a double are ordered as text. */
static int compare_names(const piv_entry *first, const piv_entry *second, bool decimals)
{
    for (const char *a = first->path, *b = second->path; *a || *b;) {
        const double order = fc_is_digit(*a) && fc_is_digit(*b)
                                 ? take_number(&a, decimals) - take_number(&b, decimals)
                                 : (unsigned char)fc_lower(*a++) - (unsigned char)fc_lower(*b++);
        if (order < 0 || order > 0)
            return order < 0 ? -1 : 1;
    }
    return strcmp(first->path, second->path);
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
static bool has_counter_after_dot(const piv_entry *entries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (const char *at = piv_base_name(entries[i].path); *at; at++) {
            const size_t digits = fc_is_digit(*at) && at[1] == '.' ? count_digits(at + 2) : 0;
            if (digits >= 2 && at[1 + digits] == '0')
                return true;
        }
    return false;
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

typedef struct search {
    const char *folder, *name; /* of the file that was given */
    fc_arena *arena;
    fc_list *listing;
    bool failed;
} search;

static void add_file(search *s, const char *folder, const char *name)
{
    const size_t size = strlen(folder) + strlen(name) + 1;
    char *path = FC_ALLOC(s->arena, size, char);
    piv_entry *entry = path ? FC_APPEND(s->listing, piv_entry) : NULL;
    if (entry) {
        snprintf(path, size, "%s%s", folder, name);
        *entry = (piv_entry){path, .time = NAN};
    }
    s->failed |= !entry;
}

static void add_sibling(void *user, const char *name)
{
    search *s = user;
    if (strcmp(name, s->name) != 0 && differ_only_in_digits(name, s->name))
        add_file(s, s->folder, name);
}

fc_status piv_list_files(const piv_source *source, const char *const *paths, size_t count,
                         fc_arena *arena, fc_list *listing)
{
    const char *name = piv_base_name(source->path);
    char *folder = fc_duplicate(arena, source->path, strlen(source->path) + 1);
    if (!folder)
        return PIV_NO_MEMORY(source);
    folder[name - source->path] = 0;
    search s = {folder, name, arena, listing, false};
    for (size_t i = 0; i < count; i++)
        add_file(&s, "", paths[i]);
    if (count == 1 && source->options->find_series && !piv_list_folder(folder, add_sibling, &s))
        return PIV_FAIL(source, FC_ERROR_FILE, 0,
                        "Its folder cannot be listed. Check the name and the permissions, or turn "
                        "Find Series off.");
    if (s.failed)
        return PIV_NO_MEMORY(source);
    qsort(listing->items, listing->count, sizeof(piv_entry),
          has_counter_after_dot(listing->items, listing->count) ? by_counters : by_decimals);
    return FC_OK;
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
    a += same;
    b += same;
    return take_number(&b, decimals) - take_number(&a, decimals);
}

static size_t find_skip(const piv_entry *entries, size_t count, bool decimals)
{
    double usual = INFINITY;
    for (size_t i = 1; i < count; i++)
        usual = fmin(usual, step_between(&entries[i], decimals));
    for (size_t i = 1; i < count; i++)
        if (step_between(&entries[i], decimals) > 1.25 * usual)
            return i;
    return 0;
}

size_t piv_find_skip(const piv_entry *entries, size_t count)
{
    /* Whole numbers and decimals are both tried, as the names do not say which they are. */
    return find_skip(entries, count, false) ? find_skip(entries, count, true) : 0;
}
