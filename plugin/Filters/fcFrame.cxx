#include "fcFrame.h"

#include "fcRanks.h"

#include <vtkCellData.h>
#include <vtkPointData.h>

#include <cctype>

namespace
{
typedef vtkFCTransport Filter;

struct Candidate {
    fcArrayName Name;
    std::string Key;
    int Components;
    bool ActiveVectors;
};

// "Velocity_X [m/s]" becomes "velocityx".
std::string KeyOf(const std::string &name)
{
    std::string key;
    for (const char c : name.substr(0, name.find_first_of("[(")))
        if (std::isalnum(static_cast<unsigned char>(c)))
            key += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return key;
}

std::vector<Candidate> ListArrays(vtkImageData *image)
{
    std::vector<Candidate> list;
    for (const bool onCells : {false, true}) {
        vtkDataSetAttributes *arrays =
            image->GetAttributes(onCells ? vtkDataSet::CELL : vtkDataSet::POINT);
        for (int i = 0; i < arrays->GetNumberOfArrays(); i++) {
            vtkDataArray *array = arrays->GetArray(i);
            if (array && array->GetName())
                list.push_back({{array->GetName(), onCells},
                                KeyOf(array->GetName()),
                                array->GetNumberOfComponents(),
                                array == arrays->GetVectors()});
        }
    }
    return list;
}

fcArrayName ScalarNamed(const std::vector<Candidate> &list, const std::string &key)
{
    for (const Candidate &candidate : list)
        if (candidate.Components == 1 && candidate.Key == key)
            return candidate.Name;
    return {"", false};
}

// How sure it is that an array is the velocity. 0 is surely not.
int VectorRank(const Candidate &candidate)
{
    const std::string &key = candidate.Key;
    if (candidate.Components != 2 && candidate.Components != 3)
        return 0;
    for (const char *other : {"vort", "curl", "grad", "normal", "color", "rgb", "coord", "force",
                              "stress", "accel", "position"})
        if (key.find(other) != std::string::npos)
            return 0;
    if (key == "velocity" || key == "vel" || key == "u" || key == "v")
        return 4;
    if (key.find("vel") != std::string::npos && key != "transportvelocity")
        return 3;
    return candidate.ActiveVectors ? 2 : 1;
}

bool FindComponents(const std::vector<Candidate> &list, fcArrayNames &names)
{
    static const char *const keys[][3] = {{"u", "v", "w"},
                                          {"vx", "vy", "vz"},
                                          {"ux", "uy", "uz"},
                                          {"velx", "vely", "velz"},
                                          {"velocityx", "velocityy", "velocityz"},
                                          {"xvelocity", "yvelocity", "zvelocity"},
                                          {"uvelocity", "vvelocity", "wvelocity"}};
    int most = 0;
    for (const auto &triple : keys) {
        int found = 0;
        for (const char *key : triple)
            found += !ScalarNamed(list, key).Name.empty();
        for (int c = 0; found > most && c < 3; c++)
            names[Filter::VELOCITY_X + c] = ScalarNamed(list, triple[c]);
        most = found > most ? found : most;
    }
    return most > 0;
}

fcMessage FindVelocity(vtkImageData *image, const std::vector<Candidate> &list, fcArrayNames &names)
{
    const Candidate *best = nullptr, *rival = nullptr;
    for (const Candidate &candidate : list) {
        const int rank = VectorRank(candidate), bestRank = best ? VectorRank(*best) : 0;
        if (rank > bestRank ||
            (rank > 0 && rank == bestRank && candidate.ActiveVectors && !best->ActiveVectors)) {
            best = &candidate;
            rival = nullptr;
        } else if (rank > 0 && rank == bestRank && !best->ActiveVectors &&
                   candidate.Name.Name != best->Name.Name) {
            rival = &candidate;
        }
    }
    fcArrayNames scalars = names;
    if ((!best || VectorRank(*best) == 1) && FindComponents(list, scalars)) {
        int found = 0;
        for (int c = 0; c < 3; c++)
            found += !scalars[Filter::VELOCITY_X + c].Name.empty();
        // A lone "u" or "v" may be anything, unless the grid is a line.
        if (found > 1 || image->GetDataDimension() == 1) {
            names = scalars;
            return "";
        }
    }
    if (!best)
        return "No velocity was found in the input. Set Velocity to a 2- or 3-component array, or "
               "Velocity X, Y and Z to its components.";
    if (rival)
        return "Both \"" + best->Name.Name + "\" and \"" + rival->Name.Name +
               "\" could be the velocity. Set Velocity to one of them.";
    names[Filter::VELOCITY] = best->Name;
    return "";
}

// An array that is just called "mask" may mark the fluid, the solid, or something else.
void FindPlainMask(const fcPiece &piece, double threshold, fcArrayNames &names)
{
    fcArrayNames trial = names;
    const fcArrayName &mask = trial[Filter::FLUID_MASK] =
        ScalarNamed(ListArrays(piece.Image), "mask");
    bool unused = names[Filter::FLUID_MASK].Name.empty() && !mask.Name.empty();
    for (const fcArrayName &name : names)
        unused &= name.Name != mask.Name;
    fcViews views;
    fc_frame frame;
    const fc_ranks ranks = fcGlobalRanks();
    if (fcOnAnyRank(!unused && !piece.IsEmpty()) ||
        !fcOnEachRank([&] { return fcViewFrame(piece, trial, views, frame); }).empty() ||
        fcOnAnyRank(frame.valid.data))
        return;
    if (fc_ranks_mask_marks_flow(&ranks, &piece.Whole, &frame, threshold))
        names = trial;
}

fc_array ViewGhosts(vtkDataSetAttributes *arrays, unsigned hidden, bool onCells, fcViews &views)
{
    vtkDataArray *ghosts = arrays->GetArray(vtkDataSetAttributes::GhostArrayName());
    fc_array view = {nullptr, FC_UINT8, 1, onCells, hidden};
    if (ghosts && ghosts->GetDataType() == VTK_UNSIGNED_CHAR)
        view = views.View(ghosts, 0, onCells);
    view.bits = view.type == FC_UINT8 ? hidden : 0;
    return view;
}

fcMessage FindByName(vtkImageData *image, fcArrayNames &names)
{
    const std::vector<Candidate> list = ListArrays(image);
    bool chosen = false;
    for (int role = Filter::VELOCITY; role <= Filter::VELOCITY_Z; role++)
        chosen |= !names[role].Name.empty();
    if (!chosen)
        FC_CHECK(FindVelocity(image, list, names));

    if (names[Filter::INFLOW_MASK].Name.empty())
        names[Filter::INFLOW_MASK] = ScalarNamed(list, "inflowmask");
    for (const char *key : {"fluidmask", "fluid"})
        if (names[Filter::FLUID_MASK].Name.empty())
            names[Filter::FLUID_MASK] = ScalarNamed(list, key);
    return "";
}
} // namespace

fcMessage fcFindArrays(const fcPiece &piece, double fluidThreshold, fcArrayNames &names)
{
    FC_CHECK(fcOnEachRank([&] { return piece.IsEmpty() ? "" : FindByName(piece.Image, names); }));
    FindPlainMask(piece, fluidThreshold, names);
    return "";
}

fcMessage fcViewFrame(const fcPiece &piece, const fcArrayNames &names, fcViews &views,
                      fc_frame &frame)
{
    vtkImageData *image = piece.Image;
    frame = fc_empty_frame();
    frame.piece = &piece.Place;
    if (piece.IsEmpty())
        return "";
    FC_CHECK(views.Named(image, names[Filter::VELOCITY], "Velocity",
                         image->GetDataDimension() > 1 ? 2 : 1, 3, frame.velocity));
    const bool scalars = names[Filter::VELOCITY].Name.empty();
    const struct {
        int Role;
        const char *Label;
        fc_array *View;
    } roles[] = {{Filter::VELOCITY_X, "Velocity X", scalars ? &frame.velocity[0] : nullptr},
                 {Filter::VELOCITY_Y, "Velocity Y", scalars ? &frame.velocity[1] : nullptr},
                 {Filter::VELOCITY_Z, "Velocity Z", scalars ? &frame.velocity[2] : nullptr},
                 {Filter::FLUID_MASK, "Fluid Mask", &frame.fluid_mask},
                 {Filter::INLET_MASK, "Inlet Mask", &frame.inlet_mask},
                 {Filter::INFLOW_MASK, "Inflow Mask", &frame.inflow_mask},
                 {Filter::REGION_MASK, "Region Mask", &frame.region_mask},
                 {Filter::INITIAL_DYE, "Initial Dye", &frame.initial_dye},
                 {Filter::DIFFUSIVITY_ARRAY, "Diffusivity Array", &frame.diffusivity}};
    for (const auto &role : roles)
        if (role.View)
            FC_CHECK(views.Named(image, names[role.Role], role.Label, 1, 1, role.View));

    fcArrayName valid = {"vtkValidPointMask", false};
    if (fcFindArray(image, valid))
        FC_CHECK(views.Named(image, valid, "The array", 1, 1, &frame.valid));
    frame.hidden_points =
        ViewGhosts(image->GetPointData(), vtkDataSetAttributes::HIDDENPOINT, false, views);
    frame.hidden_cells =
        ViewGhosts(image->GetCellData(), vtkDataSetAttributes::HIDDENCELL, true, views);
    return "";
}
