#include "fcPiece.h"

#include "fcImage.h"
#include "fcRanks.h"

#include <vtkCellData.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>

namespace
{
// The layers round the box that holds every cell that is not a duplicate.
void FindGhosts(vtkImageData *image, int ghosts[6])
{
    auto *flags = vtkUnsignedCharArray::SafeDownCast(
        image->GetCellData()->GetArray(vtkDataSetAttributes::GhostArrayName()));
    if (!flags || flags->GetNumberOfValues() != image->GetNumberOfCells())
        return;
    int cells[3],
        least[6] = {VTK_INT_MAX, VTK_INT_MAX, VTK_INT_MAX, VTK_INT_MAX, VTK_INT_MAX, VTK_INT_MAX};
    image->GetCellDims(cells);
    const unsigned char *flag = flags->GetPointer(0);
    int at[3];
    for (at[2] = 0; at[2] < cells[2]; at[2]++)
        for (at[1] = 0; at[1] < cells[1]; at[1]++)
            for (at[0] = 0; at[0] < cells[0]; at[0]++, flag++)
                for (int a = 0; a < 3 && !(*flag & vtkDataSetAttributes::DUPLICATECELL); a++) {
                    least[2 * a] = std::min(least[2 * a], at[a]);
                    least[2 * a + 1] = std::min(least[2 * a + 1], cells[a] - 1 - at[a]);
                }
    if (least[0] < VTK_INT_MAX)
        std::copy(least, least + 6, ghosts);
    else
        ghosts[0] = image->GetDimensions()[0];
}
} // namespace

fcMessage fcLocatePiece(fcPiece &piece)
{
    const fc_ranks ranks = fcGlobalRanks();
    const fc_grid own = piece.Image->GetNumberOfPoints() > 0 ? fcGridOf(piece.Image) : fc_grid{};
    if (ranks.count == 1) {
        piece.Whole = own;
        std::copy(own.nodes, own.nodes + 3, piece.Place.nodes);
        return "";
    }
    fc_error error;
    FC_CHECK(fcMessageOf(fc_ranks_join(&ranks, &own, &piece.Whole, &piece.Place, &error), error));
    if (!piece.IsEmpty())
        FindGhosts(piece.Image, piece.Place.ghosts);
    return "";
}

// A piece that was made from points has an origin and indices of its own. Those of the piece in the
// first corner hold for the whole.
vtkSmartPointer<vtkImageData> fcWholeStructure(const fcPiece &piece)
{
    struct {
        int Extent[6];
        double Origin[3];
    } corner = {};
    const int *first = piece.Place.first;
    piece.Image->GetExtent(corner.Extent);
    piece.Image->GetOrigin(corner.Origin);
    fcShareBytes(!piece.IsEmpty() && first[0] + first[1] + first[2] == 0, &corner, sizeof corner);

    auto structure = vtkSmartPointer<vtkImageData>::New();
    for (int a = 0; a < 3; a++)
        corner.Extent[2 * a + 1] = corner.Extent[2 * a] + piece.Whole.nodes[a] - 1;
    structure->SetExtent(corner.Extent);
    structure->SetOrigin(corner.Origin);
    fcSetAxes(piece.Whole, structure);
    return structure;
}
