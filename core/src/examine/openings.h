/* Where fluid may enter or leave. All functions are collective. */
#ifndef FC_EXAMINE_OPENINGS_H
#define FC_EXAMINE_OPENINGS_H

#include "examine/sample.h"
#include "util/list.h"

typedef enum fc_opening_source {
    FC_SIDE_OF_BOX,
    FC_EDGE_OF_MASK, /* all of it, for the general equation */
    FC_NAMED_PATCH,  /* of the Inflow Mask */
    FC_FOUND_PATCH
} fc_opening_source;

/* An own fluid node of an opening. One at a corner is in several. */
typedef struct fc_opening_node {
    int32_t point;
    int16_t source; /* an fc_opening_source */
    int16_t kind;   /* an fc_boundary: Inflow or Outflow, or Automatic if its velocity says which */
    double patch;   /* tells it from its source's other openings, alike on all ranks */
    double normal[3]; /* into the fluid, of length 1 in cells; 0 in a slice across a vessel */
} fc_opening_node;

/* Starts as {0}. */
typedef struct fc_openings {
    fc_list nodes;       /* of fc_opening_node, in the order of their sources */
    bool incomplete;     /* there was no memory for one */
    bool in_mask;        /* the search of the mask's edge has found one */
    bool has_seeds;      /* it has found at least a node that flow crosses */
    bool has_weak_inlet; /* which may as well be a wall */
    double weak_inlet[3];
} fc_openings;

static inline void fc_openings_clear(fc_openings *openings)
{
    fc_list_clear(&openings->nodes);
}

/* Judges which stretches of the Automatic sides are walls, by a raw flow. The verdict is not final
 * if this leaves the sample pending. Clear the sides even if it fails. */
fc_status fc_find_side_walls(const fc_lattice *lattice, const fc_flow *flow, fc_sample *sample,
                             fc_warnings *warnings, fc_sides *sides, fc_error *error);

/* For a flow whose walls on the box have been closed. It looks for openings in the mask only if it
 * may `search`. Clear the openings even if it fails. */
fc_status fc_find_openings(const fc_lattice *lattice, const fc_settings *settings,
                           const fc_flow *flow, bool search, fc_openings *openings,
                           fc_error *error);

void fc_warn_of_weak_inlet(const fc_openings *openings, const fc_flow *flow, fc_warnings *warnings);

static inline void fc_add_opening_node(fc_openings *openings, fc_opening_node node)
{
    fc_opening_node *room = FC_APPEND(&openings->nodes, fc_opening_node);
    openings->incomplete |= !room;
    if (room)
        *room = node;
}

#endif
