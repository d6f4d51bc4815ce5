#include "describe/names.h"

#include <string.h>

#include "util/ascii.h"

enum { KEY_SIZE = 256 };

static bool is_lower(char c)
{
    return c >= 'a' && c <= 'z';
}

static bool is_upper(char c)
{
    return c >= 'A' && c <= 'Z';
}

static const char *key_of(const char *name, char key[KEY_SIZE])
{
    int length = 0;
    for (const char *c = name; *c && *c != '[' && *c != '(' && length < KEY_SIZE - 1; c++)
        if (is_lower(fc_lower(*c)) || (*c >= '0' && *c <= '9'))
            key[length++] = fc_lower(*c);
    key[length] = '\0';
    return key;
}

bool fc_name_is(const char *name, const char *key)
{
    char its[KEY_SIZE];
    return strcmp(key_of(name, its), key) == 0;
}

/* Lists are of words with a space after each. */
static bool is_listed(const char *list, const char *word, size_t length)
{
    for (const char *end; (end = strchr(list, ' ')); list = end + 1)
        if ((size_t)(end - list) == length && strncmp(list, word, length) == 0)
            return true;
    return false;
}

static bool has_listed_part(const char *list, const char *word)
{
    for (const char *end; (end = strchr(list, ' ')); list = end + 1)
        for (const char *at = word; *at; at++)
            if (strncmp(at, list, (size_t)(end - list)) == 0)
                return true;
    return false;
}

/* Reads the next word in lower case: "UPrime2Mean" has u, prime and mean. Returns the rest of the
 * name, or NULL at its end. */
static const char *next_word(const char *name, char word[KEY_SIZE])
{
    while (*name && !is_lower(fc_lower(*name)))
        name++;
    int length = 0;
    for (; is_lower(fc_lower(*name)) && length < KEY_SIZE - 1; name++) {
        if (length > 0 && is_upper(*name) && (is_lower(name[-1]) || is_lower(name[1])))
            break;
        word[length++] = fc_lower(*name);
    }
    word[length] = '\0';
    return length > 0 ? name : NULL;
}

static const char velocity_words[] = "u v w uvw vel velo velocity velocities flow ";
static const char velocity_qualifiers[] = "mean avg ave average fluid field vec vector vectors ";
/* Other quantities, wherever these are in a word. */
static const char other_parts[] =
    "vort curl grad normal color rgb coord force stress accel position direction displac levelset "
    "fluct deviat varianc uncertain resid angular transportvel ";
/* What makes a velocity another than the fluid's own. These count only as whole words. */
static const char other_words[] = "std stdev stddev sd dev rms var sigma prime err error diff corr "
                                  "mesh grid wall solid body particle particles friction slip ";

/* Whether a word is one of each list, joined in either order, as "urms" is. */
static bool is_joined(const char *word, const char *list, const char *other)
{
    const size_t length = strlen(word);
    for (size_t cut = 1; cut < length; cut++)
        if ((is_listed(list, word, cut) && is_listed(other, word + cut, length - cut)) ||
            (is_listed(other, word, cut) && is_listed(list, word + cut, length - cut)))
            return true;
    return false;
}

fc_vector_name fc_vector_name_of(const char *name)
{
    char word[KEY_SIZE];
    if (has_listed_part(other_parts, key_of(name, word)))
        return FC_NAMES_OTHER_QUANTITY;
    bool velocity = false, other = false;
    for (const char *rest = name; (rest = next_word(rest, word));) {
        const bool says_velocity = is_listed(velocity_words, word, strlen(word)) ||
                                   strstr(word, "velocit") ||
                                   is_joined(word, velocity_words, velocity_qualifiers);
        velocity |= says_velocity;
        other |= is_listed(other_words, word, strlen(word)) || has_listed_part(other_parts, word) ||
                 is_joined(word, velocity_words, other_words) ||
                 (!says_velocity && strstr(word, "evel")) || strstr(word, "avel");
    }
    key_of(name, word);
    return other                                                ? FC_NAMES_OTHER_QUANTITY
           : is_listed("velocity vel u v ", word, strlen(word)) ? FC_NAMES_THE_VELOCITY
           : velocity || strncmp(word, "vel", 3) == 0           ? FC_NAMES_A_VELOCITY
                                                                : FC_NAMES_NOTHING;
}

fc_mask_name fc_mask_name_of(const char *name)
{
    static const char *const lists[] = {
        [FC_NAMES_FLAGS] = "flag flags flagfield geometry geom celltype nodetype material iblank "
                           "boundary boundaries bounds ",
        [FC_NAMES_MASK] = "mask masks segmentation domainmask geometrymask ",
        [FC_NAMES_SOLID] =
            "solid solids issolid solidmask solidfraction obstacle obstacles obst "
            "isobstacle obstaclemask wall walls iswall wallmask body isbody bodymask "
            "barrier ",
        [FC_NAMES_FLUID] = "isfluid fluidfraction flowmask lumen lumenmask vesselmask ",
        [FC_NAMES_FLUID_MASK] = "fluidmask fluid "};
    char key[KEY_SIZE];
    key_of(name, key);
    fc_mask_name kind = FC_NAMES_FLUID_MASK;
    while (kind > FC_NAMES_NO_MASK && !is_listed(lists[kind], key, strlen(key)))
        kind--;
    return kind;
}
