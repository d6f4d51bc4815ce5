#include "io/piv/units.h"

#include "io/piv/source.h"

#include <string.h>

typedef struct named_size {
    const char *names;
    double size;
} named_size;

/* Micro is the micro sign, either Greek mu, or the byte of the DOS code pages read as Windows. */
static const named_size lengths[] = {
    {"m meter meters metre metres", 1},
    {"mm millimeter millimeters millimetre millimetres", 1e-3},
    {"cm centimeter centimeters centimetre centimetres", 1e-2},
    {"um \xC2\xB5m \xCE\xBCm \xCE\x9Cm \xC3\xA6m micron microns micrometer micrometers micrometre",
     1e-6},
    {"dm", 1e-1},
    {"nm", 1e-9},
    {"km", 1e3},
    {"in inch inches", 0.0254},
    {"ft foot feet", 0.3048}};
static const named_size times[] = {
    {"s sec secs second seconds", 1},
    {"ms msec millisecond milliseconds", 1e-3},
    {"us usec \xC2\xB5s \xCE\xBCs \xCE\x9Cs \xC3\xA6s microsecond microseconds", 1e-6},
    {"ns nanosecond nanoseconds", 1e-9},
    {"min minute minutes", 60},
    {"h hr hour hours", 3600},
    {"day days", 86400}};
static const named_size pixels = {"px pix pixel pixels vox voxel voxels", 1};
static const named_size frames = {"frame frames fr dt deltat pair", 1};

static double look_up(piv_span text, const named_size *table, size_t count)
{
    text = piv_trim(text);
    for (size_t i = 0; i < count; i++)
        if (piv_is_among(text, table[i].names))
            return table[i].size;
    return 0;
}

const char *piv_symbol_of(piv_unit length)
{
    static const char *const symbols[] = {"m",  "mm", "cm", "\xC2\xB5m", "dm",
                                          "nm", "km", "in", "ft"};
    for (size_t i = 0; length.kind == PIV_METRIC && i < PIV_COUNT(symbols); i++)
        if (look_up(piv_span_of(symbols[i]), lengths, PIV_COUNT(lengths)) == length.length)
            return symbols[i];
    return length.kind == PIV_PIXELS ? "px" : "";
}

double piv_seconds(piv_span text)
{
    return look_up(text, times, PIV_COUNT(times));
}

static piv_unit parse_length(piv_span text)
{
    const double metres = look_up(text, lengths, PIV_COUNT(lengths));
    if (metres > 0)
        return (piv_unit){PIV_METRIC, metres, 0, false};
    return (piv_unit){look_up(text, &pixels, 1) > 0 ? PIV_PIXELS : PIV_UNKNOWN_UNIT, 1, 0, false};
}

static bool strip_inverse(piv_span *text)
{
    static const char *const endings[] = {"^{-1}", "**-1", "^-1", "-1", "\xE2\x81\xBB\xC2\xB9"};
    for (size_t i = 0; i < PIV_COUNT(endings); i++) {
        const size_t length = strlen(endings[i]);
        if (piv_length(*text) > length && memcmp(text->end - length, endings[i], length) == 0) {
            text->end -= length;
            return true;
        }
    }
    return false;
}

piv_unit piv_parse_unit(piv_span text)
{
    text = piv_trim(text);
    if (piv_length(text) >= 2 && *text.begin == '[' && text.end[-1] == ']')
        text = piv_trim((piv_span){text.begin + 1, text.end - 1});
    if (!piv_length(text) || piv_equals(text, "-"))
        return (piv_unit){PIV_NO_UNIT, 1, 0, false};
    if (piv_length(text) >= PIV_NAME_SIZE)
        return (piv_unit){PIV_UNKNOWN_UNIT, 1, 0, false};
    /* m/s, m_s, mps and "m per s"; or with an inverse, "m s-1", m.s^-1 and ms-1. */
    const bool inverse = strip_inverse(&text);
    for (const char *at = text.begin + 1; at < text.end; at++) {
        piv_span divisor = {at, text.end};
        if (inverse ? strchr(" .*", *at) != NULL : *at == '/' || *at == '_')
            divisor.begin++;
        else if (piv_starts(divisor, " per "))
            divisor.begin += 5;
        else if (!inverse && piv_starts(divisor, "p"))
            divisor.begin += piv_starts(divisor, "per") ? 3 : 1;
        else if (!inverse || !piv_equals(divisor, "s"))
            continue;
        if (piv_starts(divisor, "per_"))
            divisor.begin += 4;
        piv_unit unit = parse_length((piv_span){text.begin, at});
        unit.seconds = piv_seconds(divisor);
        unit.rate = true;
        if (piv_is_known(unit) && (unit.seconds > 0 || look_up(divisor, &frames, 1) > 0))
            return unit;
    }
    return inverse ? (piv_unit){PIV_UNKNOWN_UNIT, 1, 0, false} : parse_length(text);
}
