/* The one table of what names and attributes mean. The filter, the readers and the Python package
 * all use it, so a name that is added here holds for all of them.
 *
 * A list is of words in lower case. A pattern stands for three names: @ is x, y or z; $ is u, v or
 * w; # is 0, 1 or 2; and % is 1, 2 or 3, where there is no 0. Patterns and the names of masks are
 * compared without a name's unit and punctuation, so "velocity@" takes "Velocity_X [m/s]". */
#include "describe/names.h"

const fc_name_table fc_names = {
    /* Velocity in an array for each component. Earlier patterns win. */
    .components = "velocity$ velocity@ $velocity @velocity v@ u@ $ vel$ vel@ $vel @vel velocity% "
                  "velocity# u% v% umean@ umean# u@mean v@mean velocitymean@ meanvelocity@ u# "
                  "$component $mean mean$ $avg avg$ $pix",
    /* Those of them that leave no doubt beside a vector array, in the filter's order. */
    .plain_components = "$ v@ u@ vel@ velocity@ @velocity $velocity",
    /* They stand for the velocity only in a file of vectors. */
    .displacements = "d@ displacement$ displacement@ @displacement $displacement u@1",
    /* The CF conventions: parts of a standard_name or of a name, for x, y and z. Then whole names
       that follow no pattern. */
    .standard_parts = {"eastward x_wind x_velocity", "northward y_wind y_velocity",
                       "upward z_velocity"},
    .short_names = {"uo ua u10 velocity_n", "vo va v10 velocity_s", "wo wa"},
    .other_standard_parts = "stress flux error std derivative transport",

    /* Velocity in one array: its whole name, or a word of it, which may be joined to another. */
    .the_velocity = "velocity vel u v",
    .velocity_words = "u v w uvw vel velo velocity velocities flow",
    .velocity_qualifiers = "mean avg ave average fluid field vec vector vectors",
    /* In a file, the first come before the components, and the second after them. */
    .stored_vectors = {"velocity vel velocities", "u v uv uvw flow vectors displacement piv_data"},
    /* Other quantities, wherever these are in a word. */
    .other_parts = "vort curl grad normal color rgb coord force stress accel position direction "
                   "displac levelset fluct deviat varianc uncertain resid angular transportvel",
    /* What makes a velocity another than the fluid's own. These count only as whole words. */
    .other_words = "std stdev stddev sd dev rms var sigma prime err error diff corr mesh grid wall "
                   "solid body particle particles friction slip",

    /* Masks of the domain */
    .masks = {[FC_NAMES_FLAGS] = ("flag flags flagfield geometry geom celltype nodetype material "
                                  "iblank boundary boundaries bounds"),
              [FC_NAMES_MASK] = "mask masks segmentation domainmask geometrymask",
              [FC_NAMES_SOLID] = ("solid solids issolid solidmask solidfraction obstacle obstacles "
                                  "obst isobstacle obstaclemask wall walls iswall wallmask body "
                                  "isbody bodymask barrier"),
              [FC_NAMES_FLUID] = "isfluid fluidfraction flowmask lumen lumenmask vesselmask",
              [FC_NAMES_FLUID_MASK] = "fluidmask fluid"},
    .inflow_masks = "inflowmask",

    /* Flags of single vectors. What only one program writes is in io/piv/meaning.c. */
    .valid_flags = "chc isvalid vtkvalidpointmask",
    .invalid_flags = "ismasked masked isinvalid invalid isnan",
    .vector_types = "vectortype typevector",
    .doubtful_flags = "valid flag mask status", /* whose sense differs between programs */
    /* A vector that these accept was measured, even if it is zero. */
    .vouching_flags =
        "status flag pivflags valid isvalid isnan vectortype typevector vtkvalidpointmask",
    .flag_parts = "mask flag valid chc", /* of arrays that a reader never leaves out */

    /* Positions in a table's columns, as patterns. Earlier ones win. */
    .positions =
        "@ @pos pos@ @position position@ @coord coord@ @coordinate coordinate@ points# @c x%",
    .frame_counters = "frame framenumber timestep step snapshot",
    /* Arrays of x, y, z and time */
    .coordinates = {"x xc xpos x_coord x_coordinate lon longitude",
                    "y yc ypos y_coord y_coordinate lat latitude", "z zc zpos z_coord z_coordinate",
                    "t time times"},
    /* Words in the name of an array's axis, or in its attribute `axis`. */
    .axes = {"x nx lon longitude width col cols column columns xc xt",
             "y ny lat latitude row rows yc yt", "z nz depth lev level altitude height zc zt",
             "t nt time times frame frames"},
    .angles = "lon longitude lat latitude", /* in degrees, unless they have a unit */
};
