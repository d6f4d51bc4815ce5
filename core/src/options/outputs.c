/* The one table of outputs. Released names and types never change. */
#include "options/outputs.h"

#include <fc/dataset.h>

#include "util/numeric.h"

/* clang-format off */
#define IF(option, value) {option, value, 0}
#define UNLESS(option, value) {option, value, 1}
#define FIELD(row, name, unit, help, when, ...) \
    [FC_ROW_##row] = {name, FC_TRANSPORT, FC_AT_NODES, FC_FLOAT64, 1, unit, help, when},

static const fc_output_info rows[] = {
#include "options/fields.def"
    [FC_ROW_DYE_COLOR] = {"DyeColor", FC_TRANSPORT, FC_AT_NODES, FC_UINT8, 3, NULL,
        "Red, green and blue: the separate dyes, mixed like inks on white.",
        {"SeparateDyes", "1", 0}},
    [FC_ROW_DYE_OVERLAY] = {"DyeOverlay", FC_TRANSPORT, FC_AT_NODES, FC_UINT8, 4, NULL,
        "The same with an opacity, for drawing over the flow. On white it is DyeColor.",
        {"TranslucentDyes", "1", 0}},
    [FC_ROW_EXIT_TIME] = {"ExitTime", FC_TRANSPORT, FC_AT_NODES, FC_FLOAT64, 1, "physical time",
        "How long until the fluid leaves the domain, or the Region Mask. NaN if it stays.",
        {"ComputeExitTime", "1", 0}},
    [FC_ROW_ORIGIN] = {"Origin", FC_TRANSPORT, FC_AT_NODES, FC_FLOAT64, 3, "length",
        "Where the fluid came in, or where it was at the first time.", {"ComputeOrigin", "1", 0}},
    [FC_ROW_FTLE] = {"FTLE", FC_TRANSPORT, FC_AT_NODES, FC_FLOAT64, 1, "1 / physical time",
        "The finite-time Lyapunov exponent, over the FTLE Window.", {"ComputeFTLE", "1", 0}},
    [FC_ROW_VELOCITY] = {"TransportVelocity", FC_TRANSPORT, FC_AT_NODES, FC_FLOAT32, 3,
        "length / physical time",
        "The velocity that was used: filled, scaled, refined and interpolated in time.", {0}},
    [FC_ROW_NODE_KIND] = {"NodeKind", FC_TRANSPORT, FC_AT_NODES, FC_UINT8, 1, NULL,
        "0 solid, 1 fluid, 2 inflow, 3 outflow.", {0}},
    [FC_ROW_FILLED] = {"Filled", FC_TRANSPORT, FC_AT_NODES, FC_UINT8, 1, NULL,
        "0 as given, 1 filled gap, 2 replaced outlier.", {0}},
    [FC_ROW_FLUID] = {FC_VALID_ARRAY, FC_TRANSPORT, FC_AT_NODES, FC_INT8, 1, NULL,
        "1 in the fluid.", {0}},
    [FC_ROW_HIDDEN_NODES] = {FC_GHOST_ARRAY, FC_TRANSPORT, FC_AT_NODES, FC_UINT8, 1, NULL,
        "Hides solid nodes, and marks those of another rank. Absent if there are none.", {0}},
    [FC_ROW_HIDDEN_CELLS] = {FC_GHOST_ARRAY, FC_TRANSPORT, FC_AT_CELLS, FC_UINT8, 1, NULL,
        "The same for cells. One with a solid corner is hidden.", {0}},
    [FC_ROW_SETTINGS] = {"FCTransportSettings", FC_TRANSPORT, FC_AT_DATASET, FC_FLOAT64, 1, NULL,
        "For FC Region Metrics: the six Boundaries, Axisymmetric, and the length of a cycle.", {0}},
    [FC_ROW_DIFFERENCE] = {"PathlineDifference", FC_TRANSPORT, FC_AT_DATASET, FC_FLOAT64, 1, NULL,
        "The mean difference between ResidenceTime and the age of probe particles, over their mean "
        "age. It is 0 where Pathlines gives ResidenceTime, and absent without that.",
        {"CheckResult", "1", 0}},
    [FC_ROW_REPORT] = {"Report", FC_TRANSPORT, FC_AT_DATASET, FC_INT8, 1, NULL,
        "What was used and decided, a line each.", {0}, .is_text = 1},

    [FC_ROW_FIRST_COLUMN] = {"Time", FC_REGION_METRICS, FC_AT_DATASET, FC_FLOAT64, 1, "input time",
        "The row's time.", {0}},
    {"Volume", FC_REGION_METRICS, FC_AT_DATASET, FC_FLOAT64, 1, "length³",
        "Of the region: an area in 2D, and the whole ring if axisymmetric.", {0}},
    {"DyeMass", FC_REGION_METRICS, FC_AT_DATASET, FC_FLOAT64, 1, "length³",
        "The integral of Dye.", {0}},
    {"DyePeak", FC_REGION_METRICS, FC_AT_DATASET, FC_FLOAT64, 1, NULL,
        "The largest value of Dye.", {0}},
    {"MeanResidenceTime", FC_REGION_METRICS, FC_AT_DATASET, FC_FLOAT64, 1, "physical time",
        "The volume mean of ResidenceTime.", {0}},
    {"Inflow", FC_REGION_METRICS, FC_AT_DATASET, FC_FLOAT64, 1, "length³ / physical time",
        "The rate at which fluid enters the region.", {0}},
    {"RT1", FC_REGION_METRICS, FC_AT_DATASET, FC_FLOAT64, 1, "physical time",
        "MeanResidenceTime, averaged over the window.", {0}},
    {"RT2", FC_REGION_METRICS, FC_AT_DATASET, FC_FLOAT64, 1, "physical time",
        "Volume over Inflow, each averaged over the window.", {0}},

    [FC_ROW_PIV_VELOCITY] = {"velocity", FC_PIV_READER, FC_AT_NODES, FC_FLOAT64, 3, NULL,
        "The measured vector, or 0 where it is invalid.", {0}},
    [FC_ROW_PIV_VALID] = {FC_VALID_ARRAY, FC_PIV_READER, FC_AT_NODES, FC_INT8, 1, NULL,
        "1 where the vector is valid.", {0}},
    [FC_ROW_LENGTH_UNIT] = {FC_LENGTH_UNIT_ARRAY, FC_PIV_READER, FC_AT_DATASET, FC_INT8, 1, NULL,
        "The unit of the positions, if it is known. FC Transport passes it on.", {0}, .is_text = 1},
    [FC_ROW_TIME_UNIT] = {FC_TIME_UNIT_ARRAY, FC_PIV_READER, FC_AT_DATASET, FC_INT8, 1, NULL,
        "The unit of time, if it is known. FC Transport passes it on as that of physical time.",
        {0}, .is_text = 1},
    [FC_ROW_VELOCITY_UNIT] = {FC_VELOCITY_UNIT_ARRAY, FC_PIV_READER, FC_AT_DATASET, FC_INT8, 1, NULL,
        "Such as mm/s, if the file states it per second. TimeUnit then outlasts a Time Scale.", {0},
        .is_text = 1},
    [FC_ROW_UNITS_FROM] = {"UnitsFrom", FC_PIV_READER, FC_AT_DATASET, FC_INT8, 1, NULL,
        "Only in ParaView. It marks the units as this reader's, so that a figure of a saved copy, "
        "which may have been rescaled, does not take them.", {0}, .is_text = 1},

    [FC_ROW_SPEED] = {"FlowSpeed", FC_FLOW_VIEW, FC_AT_NODES, FC_FLOAT32, 1,
        "length / physical time",
        "The size of TransportVelocity. In a solid it is NaN, or 0 in a volume.", {0}},
    [FC_ROW_VORTICITY] = {"FlowVorticity", FC_FLOW_VIEW, FC_AT_NODES, FC_FLOAT32, 1,
        "1 / physical time", "The size of its curl, by central differences. The same in solids.",
        {0}},
    [FC_ROW_FLUID_SHARE] = {"FluidShare", FC_FLOW_VIEW, FC_AT_NODES, FC_FLOAT32, 1, NULL,
        "The fluid, smoothed over a node's neighbours. Its contour at 0.5 is the wall.", {0}},
    [FC_ROW_MARKER] = {"NodeMarker", FC_FLOW_VIEW, FC_AT_NODES, FC_UINT8, 1, NULL,
        "1 beside a wall, 2 inflow, 3 outflow, 4 filled or replaced, and 0 elsewhere.", {0}},
};
/* clang-format on */

const fc_output_info *fc_describe_output(int index)
{
    return index >= 0 && (size_t)index < FC_COUNT(rows) ? &rows[index] : NULL;
}
