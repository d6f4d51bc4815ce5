/* Looking a name and its words up in the table. */
#include "describe/names.h"

#include "util/text.h"

static bool is_lower(char c)
{
    return c >= 'a' && c <= 'z';
}

static bool is_upper(char c)
{
    return c >= 'A' && c <= 'Z';
}

const char *fc_key_of(const char *name, char key[FC_KEY_SIZE])
{
    int length = 0;
    for (const char *c = name; *c && *c != '[' && *c != '(' && length < FC_KEY_SIZE - 1; c++)
        if (is_lower(fc_lower(*c)) || fc_is_digit(*c))
            key[length++] = fc_lower(*c);
    key[length] = '\0';
    return key;
}

bool fc_name_is(const char *name, const char *list)
{
    char key[FC_KEY_SIZE];
    return fc_is_one_of(fc_key_of(name, key), list);
}

/* Reads the next word in lower case: "UPrime2Mean" has u, prime and mean. Returns the rest of the
 * name, or NULL at its end. */
static const char *next_word(const char *name, char word[FC_KEY_SIZE])
{
    while (*name && !is_lower(fc_lower(*name)))
        name++;
    int length = 0;
    for (; is_lower(fc_lower(*name)) && length < FC_KEY_SIZE - 1; name++) {
        if (length > 0 && is_upper(*name) && (is_lower(name[-1]) || is_lower(name[1])))
            break;
        word[length++] = fc_lower(*name);
    }
    word[length] = '\0';
    return length > 0 ? name : NULL;
}

/* Whether a word is one of each list, joined in either order, as "urms" is. */
static bool is_joined(const char *word, const char *list, const char *other)
{
    for (const char *cut = word + 1; *cut; cut++) {
        const fc_text head = {word, cut};
        if ((fc_is_among(head, list) && fc_is_one_of(cut, other)) ||
            (fc_is_among(head, other) && fc_is_one_of(cut, list)))
            return true;
    }
    return false;
}

fc_vector_name fc_vector_name_of(const char *name)
{
    const fc_name_table *t = &fc_names;
    char key[FC_KEY_SIZE], word[FC_KEY_SIZE];
    bool other = fc_has_any(fc_text_of(fc_key_of(name, key)), t->other_parts);
    bool velocity = fc_starts(fc_text_of(key), "vel");
    for (const char *rest = name; (rest = next_word(rest, word));) {
        const bool says_velocity = fc_is_one_of(word, t->velocity_words) ||
                                   strstr(word, "velocit") ||
                                   is_joined(word, t->velocity_words, t->velocity_qualifiers);
        velocity |= says_velocity;
        other |= fc_is_one_of(word, t->other_words) ||
                 fc_has_any(fc_text_of(word), t->other_parts) ||
                 is_joined(word, t->velocity_words, t->other_words) ||
                 (!says_velocity && strstr(word, "evel")) || strstr(word, "avel");
    }
    return other                                ? FC_NAMES_OTHER_QUANTITY
           : fc_is_one_of(key, t->the_velocity) ? FC_NAMES_THE_VELOCITY
           : velocity                           ? FC_NAMES_A_VELOCITY
                                                : FC_NAMES_NOTHING;
}

fc_mask_name fc_mask_name_of(const char *name)
{
    fc_mask_name kind = FC_NAMES_FLUID_MASK;
    while (kind > FC_NAMES_NO_MASK && !fc_name_is(name, fc_names.masks[kind]))
        kind--;
    return kind;
}
