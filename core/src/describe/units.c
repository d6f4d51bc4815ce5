/* Units of length, time and speed, as files spell them. UDUNITS would need its database at run
 * time, and PIV programs write pixels and frames too. */
#include "describe/labels.h"

#include "util/numeric.h"

/* The micro sign, either Greek mu, the byte of Windows and what stands for it once it is decoded,
 * and the byte of DOS as Windows shows it. */
#define MICRO(unit)                                                                  \
    "\xC2\xB5" unit " \xCE\xBC" unit " \xCE\x9C" unit " \xB5" unit " " FC_STRAY unit \
    " \xC3\xA6" unit

static const struct {
    fc_unit_kind kind;
    double size;        /* in metres or seconds */
    const char *symbol; /* of a length */
    const char *names;
} units[] = {{FC_METRIC, 1, "m", "m meter meters metre metres"},
             {FC_METRIC, 1e-3, "mm", "mm millimeter millimeters millimetre millimetres"},
             {FC_METRIC, 1e-2, "cm", "cm centimeter centimeters centimetre centimetres"},
             {FC_METRIC, 1e-6, "\xC2\xB5m",
              "um micron microns micrometer micrometers micrometre " MICRO("m")},
             {FC_METRIC, 1e-1, "dm", "dm"},
             {FC_METRIC, 1e-9, "nm", "nm"},
             {FC_METRIC, 1e3, "km", "km"},
             {FC_METRIC, 0.0254, "in", "in inch inches"},
             {FC_METRIC, 0.3048, "ft", "ft foot feet"},
             {FC_PIXELS, 1, "px", "px pix pixel pixels vox voxel voxels"},
             {FC_DURATION, 1, "", "s sec secs second seconds"},
             {FC_DURATION, 1e-3, "", "ms msec millisecond milliseconds"},
             {FC_DURATION, 1e-6, "", "us usec microsecond microseconds " MICRO("s")},
             {FC_DURATION, 1e-9, "", "ns nanosecond nanoseconds"},
             {FC_DURATION, 60, "", "min minute minutes"},
             {FC_DURATION, 3600, "", "h hr hour hours"},
             {FC_DURATION, 86400, "", "day days"}};
static const char frames[] = "frame frames fr dt deltat pair";
static const fc_unit unknown = {FC_UNKNOWN_UNIT, .length = 1};

static fc_unit look_up(fc_text text)
{
    text = fc_trim(text);
    for (size_t i = 0; i < FC_COUNT(units); i++)
        if (fc_is_among(text, units[i].names))
            return units[i].kind == FC_DURATION
                       ? (fc_unit){FC_DURATION, 1, .seconds = units[i].size}
                       : (fc_unit){units[i].kind, .length = units[i].size};
    return unknown;
}

const char *fc_symbol_of(fc_unit unit)
{
    for (size_t i = 0; i < FC_COUNT(units); i++)
        if (units[i].kind == unit.kind && units[i].size == unit.length)
            return units[i].symbol;
    return "";
}

static bool strip_inverse(fc_text *text)
{
    static const char *const endings[] = {"^{-1}", "**-1", "^-1", "-1", "\xE2\x81\xBB\xC2\xB9"};
    for (size_t i = 0; i < FC_COUNT(endings); i++) {
        const size_t length = strlen(endings[i]);
        if (fc_length(*text) > length && memcmp(text->end - length, endings[i], length) == 0) {
            text->end -= length;
            return true;
        }
    }
    return false;
}

static fc_unit parse(fc_text text)
{
    /* m/s, m_s, mps and "m per s"; or with an inverse, "m s-1", m.s^-1 and ms-1. */
    const bool inverse = strip_inverse(&text);
    for (const char *at = text.begin + 1; at < text.end; at++) {
        fc_text divisor = {at, text.end};
        if (inverse ? strchr(" .*", *at) != NULL : *at == '/' || *at == '_')
            divisor.begin++;
        else if (fc_starts(divisor, " per "))
            divisor.begin += 5;
        else if (!inverse && fc_starts(divisor, "p"))
            divisor.begin += fc_starts(divisor, "per") ? 3 : 1;
        else if (!inverse || !fc_equals(divisor, "s"))
            continue;
        if (fc_starts(divisor, "per_"))
            divisor.begin += 4;
        fc_unit unit = look_up((fc_text){text.begin, at});
        unit.seconds = look_up(divisor).seconds;
        unit.rate = true;
        if (fc_is_known(unit) && (unit.seconds > 0 || fc_is_among(fc_trim(divisor), frames)))
            return unit;
    }
    return inverse ? unknown : look_up(text);
}

fc_unit fc_parse_unit(fc_text text)
{
    text = fc_trim(text);
    if (fc_length(text) >= 2 && *text.begin == '[' && text.end[-1] == ']')
        text = fc_trim((fc_text){text.begin + 1, text.end - 1});
    if (!fc_length(text) || fc_equals(text, "-"))
        return (fc_unit){FC_NO_UNIT, .length = 1};
    fc_unit unit = fc_length(text) < FC_NAME_SIZE ? parse(text) : unknown;
    unit.has_stray = fc_find(text, FC_STRAY);
    return unit;
}
